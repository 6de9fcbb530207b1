/* Text as people save it, turned into UTF-8 with LF line ends. */
#pragma once

#include <stddef.h>

/*
 * Reads a whole file: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else
 * Windows-1252; with LF, CRLF or CR. Returns a string to free(), or NULL and the cause in `why`,
 * which does not repeat the path.
 */
char *decode_file(const char *path, char *why, size_t why_size);

/* The same for bytes in memory. */
char *decode_bytes(const void *bytes, size_t size, char *why, size_t why_size);
