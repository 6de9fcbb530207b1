/* --import-lcdd: our configuration for an LCDd.conf. */
#pragma once

#include <stdio.h>

#include "common/ini.h"

/* Prints it, with each setting that is not carried over named in a comment. */
bool import_file(const char *path, FILE *out, struct reason *why);
bool import_ini(const struct ini *ini, FILE *out, struct reason *why);
