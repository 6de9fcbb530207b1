/* Reading a file or a pipe. */
#pragma once

#include <stddef.h>

#include "common/decode.h"

/* What is there, or 0 at the end. Waits if need be; an error ends the program and names `name`. */
size_t input_read(int fd, const char *name, void *bytes, size_t size);

/* As decoder_feed(), but warns once if it has to guess the encoding, unless `name` is NULL. */
void input_decode(struct decoder *decoder, const char *name, const void *bytes, size_t size);
