/* Reading a file or a pipe. */
#pragma once

#include <stddef.h>

#include "common/decode.h"

/* As a blocking read(). An error ends the program, with a message that calls the input `name`. */
size_t input_read(int fd, const char *name, void *bytes, size_t size);

/* As decoder_feed(), but warns once if it has to guess the encoding, unless `name` is NULL. */
void input_decode(struct decoder *decoder, const char *name, const void *bytes, size_t size);

void input_warn_of_guess(const char *name);
