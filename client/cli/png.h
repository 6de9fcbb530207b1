/* The glass as a PNG that looks like a real module: board, bezel, backlight and dots. */
#pragma once

#include <stdio.h>

#include "common/glass.h"

/* False with errno set if it cannot. */
bool png_save(FILE *out, const struct glass *glass);
