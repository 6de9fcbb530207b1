/* A whole daemon but its listeners, on a clock that the fuzzer moves. */
#pragma once

#include "daemon/net/connection.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { WORLD_CONFIGS = 8 };

/* Configurations that differ in size, ROM, tokens and memory. */
const struct config *world_config(size_t choice);

/* With no state file, and a display that renders but is not open, so that no thread runs. */
struct hub *world_new(const struct config *config);

/* Drops all clients and screens, and checks that nothing stays charged or queued. */
void world_empty(struct hub *hub);

void world_free(struct hub *hub);

/* Moves the clock on, and renders. */
void world_wait(struct hub *hub, int64_t time);

/* Returns the client's end of a new connection, which has a Unix socket whatever its kind. */
int world_connect(struct hub *hub, enum listen_kind kind, const struct line_protocol *protocol);

/* Has the daemon serve these bytes, and discards its replies. */
void world_send(struct hub *hub, int fd, const uint8_t *data, size_t size);

/* The size of the first line, with its end. */
size_t world_line_size(const uint8_t *data, size_t size);

/* For a line such as "!Enter". */
void world_press(struct hub *hub, const uint8_t *line, size_t size);

/* Sends the input over one connection. A line that starts with '!' is a key press instead. */
void world_converse(const struct line_protocol *protocol, const uint8_t *data, size_t size);

/* Decodes and parses an INI file. Call ini_free() either way. */
bool world_parse(struct ini *ini, const uint8_t *data, size_t size);
