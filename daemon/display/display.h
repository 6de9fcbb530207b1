/* The event loop's side of the display: renders a frame when one is due, and feeds the writer. */
#pragma once

#include <event2/event.h>
#include <sys/queue.h>

#include "daemon/display/frame.h"
#include "daemon/display/settings.h"

/*
 * Draws what should be seen at `now`, when the calendar's time is `wall`, and names the screen that
 * it shows. Returns when to call it again, or NEVER.
 */
typedef int64_t display_renderer(void *context, int64_t now, int64_t wall, struct frame *frame,
                                 const char **screen);

/* Any of the functions may be NULL. */
struct display_watcher {
	void (*frame)(void *context); /* the wanted picture, the glass or the screen changed */
	void (*panel)(void *context); /* it went offline, came back, or has another size or ROM */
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

struct display *display_new(struct event_base *base, const struct panel_settings *settings,
                            display_renderer *render, void *context);

/* Leaves `farewell` on the glass. Waits on the device. */
void display_free(struct display *display, const struct frame *farewell);

/*
 * A panel is claimed, or changed for another, in three steps. Only display_open() waits on devices,
 * and it may run on another thread while the loop goes on. If the panel is another's, it fails and
 * any old one stays. Until display_resume(), frames are rendered but not drawn, and waiters wait.
 */
void display_pause(struct display *display);
bool display_open(struct display *display, const struct panel_settings *settings,
                  struct reason *why);
void display_resume(struct display *display);

/* The size and the ROM of the panel that is open. The device may have corrected the settings. */
struct shape display_shape(const struct display *display);

/* Calls this when a device comes online with another shape, before anything is rendered for it. */
void display_on_shape(struct display *display, void (*reshape)(void *context), void *context);

/* The renderer has something new. It is called when the loop is next idle, or soon if it never is.
 */
void display_invalidate(struct display *display);

/* Renders now, if the last frame is out of date. */
void display_refresh(struct display *display);

/* The last frame as it was rendered, and as it was fitted to the panel's ROM and slots. */
const struct frame *display_wanted(const struct display *display);
const struct frame *display_fitted(const struct display *display);

/* The fitted frame dot by dot, with the built-in font standing in for the ROM's. */
void display_picture(const struct display *display, struct glass *glass);

/* What a virtual panel's model shows, as of the last frame drawn. False on real hardware. */
bool display_read_back(const struct display *display, struct glass *glass);

void display_watch(struct display *display, struct display_watcher *watcher);
void display_unwatch(struct display_watcher *watcher);

/* Waits for the present picture. `done` is called from the loop, never from here. */
void display_await(struct display *display, struct display_waiter *waiter);
void display_cancel(struct display_waiter *waiter);

/* Why the panel is offline, or NULL. */
const char *display_fault(const struct display *display);

/* False, with the reason, while a separate light does not work. */
bool display_light_works(const struct display *display, struct reason *why);

/* Whether the writer has been at one job for longer than `timeout`. */
bool display_is_stuck(const struct display *display, int64_t timeout);

const char *display_rom(const struct display *display);
enum glass_kind display_kind(const struct display *display);
void display_count(const struct display *display,
                   void (*each)(void *context, const char *name, uint64_t value), void *context);
