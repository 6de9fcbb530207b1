/* A whole daemon but its listeners, made anew for each input. */
#pragma once

#include "daemon/net/connection.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Restores kept screens from the file `state`, unless that is empty. `choice` picks the size. */
struct hub *world_new(const char *state, size_t choice);

/* Draws a stretch of the future first, so that rotation and scrolling run too. */
void world_free(struct hub *hub);

/* Sends the input over a connection. A line that starts with '!' is a key press instead. */
void world_converse(const struct line_protocol *protocol, const uint8_t *data, size_t size);

/* Decodes and parses an INI file. Free the ini either way. */
bool world_parse(struct ini *ini, const uint8_t *data, size_t size);
