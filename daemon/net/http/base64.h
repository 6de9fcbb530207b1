#pragma once

#include <stddef.h>

/* Returns a string to free(), or NULL if these `size` bytes are not base64 or hide a NUL. */
char *base64_decode(const char *text, size_t size);
