/*
 * Libraries that few boards need, and that would cost all of them memory and start-up time. Such a
 * library is not linked. Its user calls library_load() first, and redirects each of its functions:
 *
 *   #define png_free LOADED(png_free)
 *
 * `configure` supplies each SONAME_*. debian/rules lists the libraries too, for the dependencies.
 */
#pragma once

#include "common/reason.h"

/* It stays loaded. On failure, adds to `why` that `purpose` needs it. */
bool library_load(const char *soname, const char *purpose, struct reason *why);

/* A soname promises its functions, so this cannot fail once the library is loaded. */
void *library_symbol(const char *name);

#define LOADED(function) ((__typeof__(function) *)library_symbol(#function))
