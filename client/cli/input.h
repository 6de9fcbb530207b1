/* Reading a file or a pipe. */
#pragma once

#include <stddef.h>

/* What is there, or 0 at the end. Waits if need be; an error ends the program and names `name`. */
size_t input_read(int fd, const char *name, void *bytes, size_t size);
