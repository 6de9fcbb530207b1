/* Keys that a display has reported, until read_keys() hands them on. */
#pragma once

#include "daemon/display/driver.h"

enum { QUEUED_KEYS = 16 };

/* All zeros is empty. */
struct key_queue {
	struct key_name keys[QUEUED_KEYS];
	int count;
};

/* A key that finds the queue full is lost. */
void key_queue_add(struct key_queue *queue, const char *name);

/*
 * Adds the key that the display calls 'A' + `index`. Its name is the configuration's or, if that
 * names no key at all, the display's usual one. A key without a name goes by its letter.
 */
void key_queue_add_letter(struct key_queue *queue, const struct key_map *map,
                          const char *const usual[KEY_LETTERS], int index);

/* Empties the queue into `keys`, and returns their number. */
int key_queue_take(struct key_queue *queue, struct key_name *keys, int room);
