/* The glass drawn with characters, as finely as there is room for. */
#pragma once

#include <stdio.h>

#include "common/glass.h"

enum dot { DOT_GAP, DOT_OFF, DOT_ON };

/*
 * The dot at (x, y) from the first cell's corner, with one dot's gap after each column of cells
 * and `row_pitch` dots from row to row. A still picture shows a blinking cursor in reverse.
 */
enum dot picture_dot(const struct glass *glass, int x, int y, int row_pitch);

/* Prints one character a cell, in a box. */
void picture_print(FILE *out, const struct glass *glass);

/* Paints a whole terminal of the given size, with the panel in the middle and a caption below. */
void picture_paint(FILE *out, const struct glass *glass, const char *caption, int width, int height,
                   bool colour);
