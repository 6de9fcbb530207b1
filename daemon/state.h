/* The state file: one JSON object with a version, replaced atomically. */
#pragma once

#include <event2/buffer.h>
#include <jansson.h>

#include "daemon/log.h"

/* The file's object, or NULL if there is none. One that cannot be used is set aside. */
json_t *state_load(const char *path);

/* Keeps a file that turned out to be damaged under another name, and logs it. */
void state_set_aside(const char *path, const char *cause);

/* Writes an object with the version and `members`, which is JSON text and is drained. */
bool state_save(const char *path, struct evbuffer *members, struct reason *why);

/* Makes the folder that `path` is in, if need be. Any failure shows when the path is used. */
void state_make_folder(const char *path);
