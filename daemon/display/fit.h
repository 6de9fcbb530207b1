/*
 * Fits a frame to what a display can draw: chooses which glyphs get its slots, and respells the
 * rest. It is pure and quick, so the loop knows what the glass will show before it is drawn.
 */
#pragma once

#include "daemon/display/driver.h"

struct fit;

struct fit *fit_new(enum rom rom, struct glyph_limits limits);
void fit_free(struct fit *fit);

/*
 * Each cell of `fitted` is a bitmap or a character of the ROM, and is marked `moving` if it may be
 * scrolling. Scrolling text keeps its spelling. Returns when to fit the same frame again, because
 * it can be drawn better once it stands still, or NEVER.
 */
int64_t fit_frame(struct fit *fit, const struct frame *wanted, int64_t now, struct frame *fitted);
