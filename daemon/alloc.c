#include "daemon/alloc.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"

void *alloc_check(void *result)
{
	if (!result) {
		log_error("out of memory");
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
