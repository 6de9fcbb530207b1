/* An LCD has a gap around each cell. A pixel display has only the gaps that are drawn on it. */
#pragma once

#include "daemon/display/frame.h"

/* Joins up blocks, lines and big digits, and parts bars that lie on each other. Every cell must be
 * a bitmap. */
void gaps_draw(struct frame *frame);
