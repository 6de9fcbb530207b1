/* cmocka with the headers that it needs, and seeded numbers for property tests. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* The next number in 0..limit-1. The same seed gives the same sequence on every machine. */
static inline int random_below(uint64_t *seed, int limit)
{
	*seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (int)((*seed >> 33) % (uint64_t)limit);
}
