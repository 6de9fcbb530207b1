/* The glass as a PNG that looks like a real module: board, bezel, backlight and dots. */
#pragma once

#include <stdio.h>

#include "common/glass.h"
#include "common/reason.h"

/* Must succeed first. Adds to `why`. */
bool png_prepare(struct reason *why);

/* False with errno set if it cannot. */
bool png_save(FILE *out, const struct glass *glass);
