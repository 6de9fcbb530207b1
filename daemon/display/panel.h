/* All that is done to the panel, and when: one short job at a time, on the caller's clock. */
#pragma once

#include "daemon/display/counters.h"
#include "daemon/display/frame.h"
#include "daemon/display/settings.h"
#include "daemon/drivers/hd44780/bus/bus.h"

enum { PANEL_KEYS = 16 };

struct panel_report {
	bool online;
	struct reason why; /* it is offline */
	uint64_t drawn;    /* the serial of the frame that is on the glass */
	struct panel_counters counters;
	struct key_name keys[PANEL_KEYS]; /* pressed during the last job */
	int key_count;
};

struct panel;

/* Claims the panel for `first`, whose serial is 1. NULL if it is another's. The bus is borrowed. */
struct panel *panel_new(const struct panel_settings *settings, struct bus *bus,
                        const struct frame *first, int64_t now, struct reason *why);
void panel_free(struct panel *panel);

/* Replaces the frame that is wanted. */
void panel_show(struct panel *panel, const struct frame *frame, uint64_t serial);

/* When the next job is due, or NEVER. */
int64_t panel_due(const struct panel *panel);

/* Does one job, if any is due. */
void panel_work(struct panel *panel, int64_t now);

/* Draws the wanted frame without waiting for its turn, if the panel is there. */
void panel_finish(struct panel *panel, int64_t now);

void panel_report(const struct panel *panel, struct panel_report *report);

/* What a virtual panel shows. False on real hardware. */
bool panel_glass(const struct panel *panel, struct glass *glass);
