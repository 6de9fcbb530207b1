#include "client/mqtt/topic.h"

#include <stdio.h>
#include <string.h>

#include "common/alloc.h"

char *topic_new(const char *board, const char *leaf)
{
	char *topic;

	return alloc_check(asprintf(&topic, "lcdmux/%s/%s", board, leaf) < 0 ? NULL : topic);
}

const char *topic_leaf(const char *topic)
{
	const char *board = strchr(topic, '/');
	const char *leaf = board ? strchr(board + 1, '/') : NULL;

	return leaf ? leaf + 1 : "";
}

const char *topic_screen(const char *topic)
{
	const char *leaf = topic_leaf(topic);

	if (strncmp(leaf, TOPIC_SCREENS, strlen(TOPIC_SCREENS)) != 0)
		return NULL;
	return leaf + strlen(TOPIC_SCREENS);
}
