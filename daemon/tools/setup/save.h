/* Putting a draft into the configuration file, with everything else in it kept. */
#pragma once

#include <limits.h>

#include "daemon/tools/setup/draft.h"

/* Whether the file can be read, if it is there, and replaced. Makes its folder if need be. */
bool save_is_possible(const char *path, struct reason *why);

/* `backup` becomes the name under which the old file is kept, or "" if there was none. */
bool save_draft(const char *path, const struct draft *draft, char backup[PATH_MAX],
                struct reason *why);
