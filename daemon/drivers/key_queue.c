#include "daemon/drivers/key_queue.h"

#include <stdio.h>
#include <string.h>

void key_queue_add(struct key_queue *queue, const char *name)
{
	if (queue->count < QUEUED_KEYS)
		snprintf(queue->keys[queue->count++].text, sizeof queue->keys->text, "%s", name);
}

void key_queue_add_letter(struct key_queue *queue, const struct key_map *map,
                          const char *const usual[KEY_LETTERS], int index)
{
	const char *name = map->given ? map->names[index].text : usual[index];
	char letter[] = { (char)('A' + index), '\0' };

	key_queue_add(queue, name && *name ? name : letter);
}

int key_queue_take(struct key_queue *queue, struct key_name *keys, int room)
{
	int count = MIN(queue->count, room);

	memcpy(keys, queue->keys, (size_t)count * sizeof *keys);
	queue->count = 0;
	return count;
}
