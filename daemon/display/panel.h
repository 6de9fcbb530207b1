/* When the driver is called, and for what: one short job at a time, on the caller's clock. */
#pragma once

#include "daemon/display/driver.h"

enum { PANEL_KEYS = 16 };

struct panel_report {
	bool online;               /* true from the start, until the panel fails to answer */
	struct reason why;         /* it is offline */
	uint64_t drawn;            /* the serial of the frame that is on the glass */
	struct shape shape;        /* as of the last time that the device was opened */
	struct reason light_fault; /* of a separate light; empty while that works */
	struct panel_counters counters;
	struct key_name keys[PANEL_KEYS]; /* pressed during the last job */
	int key_count;
};

struct panel;

/*
 * Claims the device. NULL if it is another's; one that is merely absent is offline until it comes.
 * The serials and the counters go on from `before`.
 */
struct panel *panel_new(const struct panel_settings *settings, struct backlight light,
                        const struct panel_report *before, int64_t now, struct reason *why);
void panel_free(struct panel *panel);

/* Lets go of the device. The next job, if there is one, claims it again. */
void panel_release(struct panel *panel);

/* Replaces the frame that is wanted, which has been fitted to the driver's limits. */
void panel_show(struct panel *panel, const struct frame *frame, uint64_t serial);

/* When the next job is due, or NEVER. */
int64_t panel_due(const struct panel *panel);

/* A descriptor to watch, or -1. When it is readable, call panel_keys_ready(). */
int panel_key_fd(const struct panel *panel);
void panel_keys_ready(struct panel *panel, int64_t now);

/* Does one job, if any is due. */
void panel_work(struct panel *panel, int64_t now);

/* Draws the wanted frame without waiting for its turn, if the panel is there. */
void panel_finish(struct panel *panel, int64_t now);

const struct panel_report *panel_report(const struct panel *panel);

/* What a virtual panel shows. False on real hardware. */
bool panel_read_back(const struct panel *panel, struct glass *glass);
