/* --import-lcdd: our configuration for an LCDd.conf. */
#pragma once

#include <stdio.h>

#include "daemon/config/document.h"

/* Prints it, with each setting that is not carried over named in a comment. */
bool import_file(const char *path, FILE *out, struct reason *why);
bool import_document(const struct document *document, FILE *out, struct reason *why);
