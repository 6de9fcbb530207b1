/* The thread that owns the panel, so that no device ever blocks the event loop. */
#pragma once

#include "daemon/display/panel.h"

struct writer_status {
	bool online;        /* true from the start, until the panel fails to answer */
	struct reason why;  /* it is offline */
	uint64_t drawn;     /* the serial of the frame that is on the glass */
	int64_t busy_since; /* when the job in hand began, or NEVER while the thread is idle */
	struct panel_counters counters;
	struct shape shape;
	struct reason light_fault;
};

struct writer;

/* It has no panel, and no thread, until writer_open(). */
struct writer *writer_new(void);

/* Draws the newest frame, if the panel is there, and releases the panel. Waits on the device. */
void writer_free(struct writer *writer);

/*
 * Claims a panel in place of any that it has, and leaves it blank until the next frame. If the new
 * one is another's, this fails and the old one goes on. Waits on the devices. Another thread may
 * use the calls below meanwhile, except writer_submit().
 */
bool writer_open(struct writer *writer, const struct panel_settings *settings,
                 struct backlight light, struct reason *why);

/* Hands over a copy, which replaces any frame still waiting. Returns its serial, from 1. */
uint64_t writer_submit(struct writer *writer, const struct frame *frame);

/*
 * Becomes readable when the panel goes offline or online, turns out to have another shape, has a
 * key pressed, or draws a watched frame; never otherwise. writer_poll() clears it.
 */
int writer_fd(const struct writer *writer);

/* Asks to be notified of every frame drawn up to `serial`; at once if that is drawn already. */
void writer_watch(struct writer *writer, uint64_t serial);

/* Clears the descriptor, stores the keys pressed since the last call, and returns their number. */
int writer_poll(struct writer *writer, struct key_name keys[PANEL_KEYS]);

void writer_status(struct writer *writer, struct writer_status *status);

/* What a virtual panel shows, as of the last frame drawn. False on real hardware. */
bool writer_read_back(struct writer *writer, struct glass *glass);
