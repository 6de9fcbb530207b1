#include "common/alloc.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

void *alloc_check(void *result)
{
	if (!result) {
		fprintf(stderr, "%s: out of memory\n", program_invocation_short_name);
		_Exit(EXIT_FAILURE);
	}
	return result;
}

void *alloc_bytes(size_t size)
{
	return alloc_check(malloc(size ? size : 1));
}

void *alloc_zeroed(size_t count, size_t size)
{
	return alloc_check(calloc(count ? count : 1, size));
}

void *alloc_resize(void *array, size_t count, size_t size)
{
	return alloc_check(reallocarray(array, count, size));
}

char *alloc_string(const char *text)
{
	return alloc_check(strdup(text));
}

/* As in glibc's malloc on 64 bits. On 32 bits this is a little too much. */
size_t alloc_cost(size_t size)
{
	const size_t header = 8, alignment = 16, smallest = 32;

	if (!size)
		return 0;
	return MAX((size + header + alignment - 1) / alignment * alignment, smallest);
}

size_t alloc_string_cost(const char *text)
{
	return text ? alloc_cost(strlen(text) + 1) : 0;
}
