#include "common/alloc.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *alloc_check(void *result)
{
	if (!result) {
		fprintf(stderr, "%s: out of memory\n", program_invocation_short_name);
		_Exit(EXIT_FAILURE);
	}
	return result;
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
