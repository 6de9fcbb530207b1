/* The thread that owns the panel, so that the bus never blocks the event loop. */
#pragma once

#include "daemon/display/counters.h"
#include "daemon/display/frame.h"
#include "daemon/display/settings.h"
#include "daemon/drivers/hd44780/bus/bus.h"

struct writer_status {
	bool online;        /* true from the start, until the panel fails to answer */
	struct reason why;  /* it is offline */
	uint64_t drawn;     /* the serial of the frame that is on the glass */
	int64_t busy_since; /* when the job in hand began, or NEVER while the thread is at rest */
	struct panel_counters counters;
};

struct writer;

/*
 * Claims the panel and starts on `first`, whose serial is 1. NULL if the panel is another's; one
 * that is merely absent is offline until it comes. The writer logs each change of that state.
 */
struct writer *writer_start(const struct panel_settings *settings, const struct frame *first,
                            struct reason *why);

/* Draws the newest frame, if the panel is there, then ends the thread and frees all. */
void writer_stop(struct writer *writer);

/* Hands over a copy, which replaces any frame still waiting. Returns its serial. */
uint64_t writer_submit(struct writer *writer, const struct frame *frame);

/*
 * Becomes readable when the panel goes offline or online, a key on it is pressed, or a watched
 * frame is drawn; never otherwise. writer_poll() clears it.
 */
int writer_fd(const struct writer *writer);

/* Asks for news of every frame drawn up to `serial`, at once if that one is drawn already. */
void writer_watch(struct writer *writer, uint64_t serial);

/* Clears the descriptor, stores the keys pressed since the last call, and returns their number. */
int writer_poll(struct writer *writer, struct key_name *keys, int room);

void writer_status(struct writer *writer, struct writer_status *status);

/* What a virtual panel's model shows, as of the last frame drawn. False on real hardware. */
bool writer_glass(struct writer *writer, struct glass *glass);
