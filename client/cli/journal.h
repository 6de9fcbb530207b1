/* What a connection has set up, remembered so that a new connection can be given the same. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

struct journal {
	json_t *settings; /* the last request of each command that has a lasting effect */
	json_t *screens;  /* by name: { request, expires, shortened } */
};

void journal_init(struct journal *journal);
void journal_clear(struct journal *journal);

/* Notes a request that the daemon accepted, and may keep and change it. */
void journal_note(struct journal *journal, json_t *request, int64_t now);

/* A screen that was put back has only the rest of its ttl: a `set` must give it the whole again. */
void journal_amend(const struct journal *journal, json_t *request);

bool journal_is_kept(const struct journal *journal, const char *name);

/* For a screen that someone removed. A kept screen and a private one may share a name. */
void journal_forget(struct journal *journal, const char *name, bool kept);

/* A new request that puts one screen back, or NULL if there is none of this name. */
json_t *journal_screen(struct journal *journal, const char *name, int64_t now);

/*
 * A new array of the `screen` requests to repeat. Kept screens that are in `listed`, the daemon's
 * list, have survived and are left alone.
 */
json_t *journal_missing(struct journal *journal, const json_t *listed, int64_t now);

/* Whether any screen will end with the connection. */
bool journal_has_private(const struct journal *journal);
