/* What has been asked of the panel since the start. */
#pragma once

#include <stdint.h>

struct panel_counters {
	uint64_t frames;         /* drawn */
	uint64_t frames_skipped; /* overtaken by a newer one */
	uint64_t commands, writes, glyph_writes, clears, shifts, heals, bus_errors;
};
