#pragma once

#include "common/reason.h"

/* The one line of a token file, however it was saved, to free(). `why` never quotes it. */
char *secret_read(const char *path, struct reason *why);
