/* The state file: one JSON object with a version and a few lists, replaced atomically. */
#pragma once

#include <jansson.h>

#include "common/reason.h"

enum state_list { STATE_SCREENS, STATE_NOTIFICATIONS, STATE_REMOVED, STATE_LIGHT, STATE_LISTS };

/* Their keys in the file, ending in NULL. */
extern const char *const state_list_names[];

struct state_entry {
	enum state_list list;
	json_t *text; /* a string: a JSON object without its last '}' */
	/* The deadline in milliseconds, since the boot and since 1970. Both 0 for none. */
	int64_t boot_ms, unix_ms;
	bool by_calendar; /* `unix_ms` is the true one, and was not worked out from `boot_ms` */
};

/* All that is to be written. Nothing in it changes, so another thread can write it. */
struct state_snapshot {
	char path[512];
	const char *boot;
	struct state_entry *entries;
	size_t count;
};

/* The kernel's id for this boot, or "" if it has none. */
const char *state_file_boot_id(void);

void state_file_write(const struct state_snapshot *snapshot, FILE *out);

/* Replaces the file with that text. May wait for the disk. */
bool state_file_save(const struct state_snapshot *snapshot, struct reason *why);

/* Is lent one element of a list. */
typedef void state_taker(void *context, enum state_list list, size_t index, json_t *entry);

/* Takes nothing unless the whole text is a state file of this version. */
bool state_file_parse(const char *text, size_t size, state_taker *take, void *context,
                      struct reason *why);

struct state_text {
	char *bytes;
	size_t size;
};

/* False if there is no file. One that cannot be read is set aside. */
bool state_file_map(const char *path, struct state_text *text);
void state_file_unmap(struct state_text *text);

/* Keeps a file that turned out to be damaged under another name, and logs it. */
void state_file_set_aside(const char *path, const char *cause);

/* Makes the folder that `path` is in, if need be. Any failure shows when the path is used. */
void state_file_make_folder(const char *path);
