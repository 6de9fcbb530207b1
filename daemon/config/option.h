/* A key of the configuration as one table row: its type, its default and where it is stored. */
#pragma once

#include "common/ini.h"

struct config_option {
	const char *section, *key;
	bool (*parse)(const struct config_option *option, const char *value, void *field,
	              struct reason *why);
	size_t offset, size;
	const char *fallback; /* the default, as it would be written; NULL leaves the field zero */
	int min, max;
	const char *const *names;
};

/* Fills in `offset` and `size`. Each table of options has a struct of its own. */
#define OPTION_FIELD(type, member) offsetof(type, member), sizeof(((type *)NULL)->member)

typedef bool option_parser(const struct config_option *option, const char *value, void *field,
                           struct reason *why);

option_parser option_flag;     /* bool: yes, on, true or 1, and their opposites */
option_parser option_number;   /* int from `min` to `max`, in decimal or with 0x */
option_parser option_choice;   /* int or enum: the index in `names` */
option_parser option_duration; /* int64_t nanoseconds; "off" is 0 */
option_parser option_text;     /* char array */
option_parser option_place;    /* char array: a path or an address; "off" is empty */

/* Copies the next item of a list separated by commas or blanks, and moves on. False at its end. */
bool config_next_item(const char **list, char *item, size_t size);
