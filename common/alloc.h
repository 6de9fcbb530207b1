/* Allocation that cannot fail: out of memory, the program exits. Not for the library. */
#pragma once

#include <stddef.h>

/* Passes on the result of a call that fails only for want of memory. */
void *alloc_check(void *result) __attribute__((returns_nonnull));

void *alloc_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *alloc_resize(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *alloc_string(const char *text) __attribute__((returns_nonnull));

#define ALLOC(type) ((type *)alloc_zeroed(1, sizeof(type)))
