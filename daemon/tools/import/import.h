/* --import-lcdd: our configuration for an LCDd.conf. */
#pragma once

#include <stdio.h>

#include "common/reason.h"

/*
 * Prints it, with each setting that is not carried over named in a comment. Those that change what
 * is seen are logged as warnings too.
 */
bool import_file(const char *path, FILE *out, struct reason *why);

/* The same for the file's text, as UTF-8. */
bool import_text(const char *path, const char *text, FILE *out, struct reason *why);
