/* The event loop's view of the display: renders the scene when due, and feeds the writer. */
#pragma once

#include <event2/event.h>

#include "daemon/config/config.h"
#include "daemon/scene/scene.h"

/* Any of the functions may be NULL. */
struct display_watcher {
	void (*frame)(void *context); /* the wanted picture, or its screen, changed */
	void (*panel)(void *context); /* it went offline or came back */
	void (*press)(void *context, const char *key);
	void *context;
	LIST_ENTRY(display_watcher) link;
};

struct display_waiter {
	void (*done)(void *context); /* the frame is on the glass, or the panel is offline */
	void *context;
	uint64_t serial; /* 0 unless waiting */
	LIST_ENTRY(display_waiter) link;
};

struct display;

struct display *display_new(struct event_base *base, struct scene *scene);

/* Claims the panel, or changes to other settings. On failure any old ones stay in force. */
bool display_configure(struct display *display, const struct config *config, struct reason *why);

/* Leaves the farewell on the glass. */
void display_free(struct display *display, const char *farewell);

/* Takes in any change to the scene now, rather than when the loop runs dry. */
void display_refresh(struct display *display);

/* The wanted picture, with text drawn in the built-in font. */
void display_picture(const struct display *display, struct glass *glass);

/* What a virtual panel really shows. False on hardware. */
bool display_glass(const struct display *display, struct glass *glass);

void display_watch(struct display *display, struct display_watcher *watcher);
void display_unwatch(struct display_watcher *watcher);

/* Waits for the present picture. `done` is called from the loop, never from here. */
void display_await(struct display *display, struct display_waiter *waiter);
void display_cancel(struct display_waiter *waiter);

/* Why the panel is offline, or NULL. */
const char *display_fault(const struct display *display);

/* Whether the writer has been at one job for longer than `patience`. */
bool display_is_stuck(const struct display *display, int64_t patience);

const char *display_rom(const struct display *display);
void display_count(const struct display *display,
                   void (*each)(void *context, const char *name, uint64_t value), void *context);
