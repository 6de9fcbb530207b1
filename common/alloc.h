/* Allocation that cannot fail: out of memory, the program exits. Not for the library. */
#pragma once

#include <stddef.h>

/* Passes on the result of a call that fails only for want of memory. */
void *alloc_check(void *result) __attribute__((returns_nonnull));

void *alloc_bytes(size_t size) __attribute__((returns_nonnull));
void *alloc_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *alloc_resize(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *alloc_string(const char *text) __attribute__((returns_nonnull));

/* What a block of this size takes on the heap, with the allocator's header and rounding. */
size_t alloc_cost(size_t size);

/* The same for a copy of a string. NULL costs nothing. */
size_t alloc_string_cost(const char *text);

#define ALLOC(type) ((type *)alloc_zeroed(1, sizeof(type)))
