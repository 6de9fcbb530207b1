/* The state file: one JSON object with a version, replaced atomically. */
#pragma once

#include <event2/buffer.h>
#include <jansson.h>

#include "common/reason.h"

/* The file's object, or NULL if there is none. One that cannot be used is set aside. */
json_t *state_file_load(const char *path);

/* Keeps a file that turned out to be damaged under another name, and logs it. */
void state_file_set_aside(const char *path, const char *cause);

/* Writes an object with the version and `members`, which is JSON text and is drained. */
bool state_file_save(const char *path, struct evbuffer *members, struct reason *why);

/* Makes the folder that `path` is in, if need be. Any failure shows when the path is used. */
void state_file_make_folder(const char *path);
