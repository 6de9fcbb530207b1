/* The topics, which are lcdmux/BOARD/LEAF. Those that come in may have "all" for the board. */
#pragma once

#define TOPIC_EVERYONE "all"

#define TOPIC_SCREENS "screens/"
#define TOPIC_NOTIFY "notify"
#define TOPIC_LIGHT_SET "light/set"
#define TOPIC_LIGHT "light"
#define TOPIC_STATUS "status"
#define TOPIC_KEY "key"

/* To free(). */
char *topic_new(const char *board, const char *leaf);

/* What follows the board, within `topic`. It is empty if nothing does. */
const char *topic_leaf(const char *topic);

/* The NAME of screens/NAME, or NULL for any other topic. */
const char *topic_screen(const char *topic);
