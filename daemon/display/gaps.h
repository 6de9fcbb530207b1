/* A pixel display has a column of dots between two cells, which it can light to join them up. */
#pragma once

#include "daemon/display/frame.h"

/* The dots to the right of a cell, with bit 0 on top. All of the frame's cells must be bitmaps. */
uint8_t gap_after(const struct frame *frame, int row, int col);
