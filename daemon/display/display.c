#include "daemon/display/display.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/display/fit.h"
#include "daemon/display/writer.h"
#include "daemon/loop.h"
#include "protocol/limits.h"

/* Requests that arrive together make one frame, but a flood must not hold it back for longer. */
#define LONGEST_BATCH (5 * MILLISECOND)
/* If the calendar's clock gains or loses this much between two readings, it has been set. */
#define CLOCK_STEP (10 * MILLISECOND)

enum { LEAST_RENDER_RATE = 20 };

struct display {
	display_renderer *render;
	void *context;
	struct panel_settings settings;
	struct fit *fit;
	struct writer *writer;
	struct event *notify;     /* from the writer */
	struct event *idle_event; /* runs when the loop has nothing else to do */
	struct event *timer;

	bool stale;
	int64_t wall_offset; /* the calendar's clock less the monotonic one, at the last render */
	struct frame wanted;
	struct frame fitted; /* what the panel makes of it */
	int64_t refit_at;    /* when the same frame could be fitted better, or NEVER */
	char screen[LIMIT_NAME + 1];
	uint64_t serial; /* of the last frame that the writer was given */

	bool paused;
	struct backlight paused_light;
	struct panel_settings opened; /* display_open()'s result, for display_resume() */

	void (*reshape)(void *context);
	void *reshape_context;

	struct writer_status status; /* as the watchers last heard it */
	LIST_HEAD(, display_watcher) watchers;
	LIST_HEAD(, display_waiter) waiters;
};

static void schedule_render(struct display *display, int64_t next, int64_t now)
{
	/* Between renders that no request caused. The glass would not show any more. */
	int64_t min_interval = SECOND / MAX(display->settings.max_fps, LEAST_RENDER_RATE);

	event_del(display->idle_event);
	if (next == NEVER)
		event_del(display->timer);
	else if (next <= now) /* the renderer has left work for the loop's next turn */
		timer_arm(display->timer, 0);
	else
		timer_arm(display->timer, MAX(next - now, min_interval));
}

/* Takes in a rendered frame. True if the wanted picture or the fitted one has changed. */
static bool take_frame(struct display *display, const struct frame *wanted, int64_t now)
{
	bool changed = !frame_equal(wanted, &display->wanted);
	struct frame fitted;

	if (!changed && now < display->refit_at)
		return false;
	display->wanted = *wanted;
	display->refit_at = fit_frame(display->fit, wanted, now, &fitted);
	if (!changed && frame_equal(&fitted, &display->fitted))
		return false;
	display->fitted = fitted;
	if (!display->paused)
		display->serial = writer_submit(display->writer, &fitted);
	return true;
}

static void display_render(struct display *display)
{
	int64_t now = clock_now(), wall = clock_read(CLOCK_REALTIME);
	struct display_watcher *watcher;
	const char *screen;
	struct frame frame;

	display->stale = true; /* what the renderer itself changes is in this frame */
	int64_t next = display->render(display->context, now, wall, &frame, &screen);
	display->stale = false;
	display->wall_offset = wall - now;

	bool changed = take_frame(display, &frame, now);

	schedule_render(display, MIN(next, display->refit_at), now);
	if (!changed && !strncmp(screen, display->screen, LIMIT_NAME))
		return;
	snprintf(display->screen, sizeof display->screen, "%s", screen);
	LIST_FOREACH(watcher, &display->watchers, link)
		if (watcher->frame)
			watcher->frame(watcher->context);
}

void display_refresh(struct display *display)
{
	int64_t wall_offset = clock_read(CLOCK_REALTIME) - clock_now();

	if (display->stale || llabs(wall_offset - display->wall_offset) >= CLOCK_STEP)
		display_render(display);
}

static void on_due(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	display_render(context);
}

void display_invalidate(struct display *display)
{
	if (display->stale)
		return;
	display->stale = true;
	event_active(display->idle_event, 0, 0);
	timer_arm(display->timer, LONGEST_BATCH);
}

/* Tells the watchers if the panel has come or gone, or else if it is `different` in other ways. */
static void update_status(struct display *display, bool different)
{
	struct display_watcher *watcher;
	bool was_online = display->status.online;

	writer_status(display->writer, &display->status);
	if (!different && display->status.online == was_online)
		return;
	LIST_FOREACH(watcher, &display->watchers, link)
		if (watcher->panel)
			watcher->panel(watcher->context);
}

static void finish_waiters(struct display *display)
{
	struct display_waiter *next;

	for (struct display_waiter *waiter = LIST_FIRST(&display->waiters); waiter; waiter = next) {
		next = LIST_NEXT(waiter, link);
		if (waiter->serial <= display->status.drawn || !display->status.online) {
			display_cancel(waiter);
			waiter->done(waiter->context);
		}
	}
}

static void use_settings(struct display *display, const struct panel_settings *settings)
{
	/* Made before the old one is freed, so that it gets fresh pages. Few are ever touched. */
	struct fit *fit = fit_new(settings->rom, settings->driver->glyph_limits(settings));

	fit_free(display->fit);
	display->fit = fit;
	display->settings = *settings;
	display->wanted = (struct frame){ .cols = 0 }; /* so that the next frame counts as new */
}

/* Puts the shape that the device has into `opened`. True if that had another. */
static bool learn_shape(struct display *display)
{
	struct shape old = display_shape(display);
	struct writer_status status;

	writer_status(display->writer, &status);
	shape_apply(&display->opened, status.shape);
	return !shape_equal(old, status.shape);
}

static void follow_panel(struct display *display)
{
	bool reshaped = learn_shape(display);

	if (reshaped) {
		use_settings(display, &display->opened);
		if (display->reshape)
			display->reshape(display->reshape_context);
		display_render(display);
	}
	update_status(display, reshaped);
}

static void on_notify(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct display *display = context;
	struct display_watcher *watcher;
	struct key_name keys[PANEL_KEYS];
	int count = writer_poll(display->writer, keys);

	if (!display->paused)
		follow_panel(display);
	LIST_FOREACH(watcher, &display->watchers, link)
		for (int i = 0; watcher->press && i < count; i++)
			watcher->press(watcher->context, keys[i].text);
	if (!display->paused)
		finish_waiters(display);
}

struct display *display_new(struct event_base *base, const struct panel_settings *settings,
                            display_renderer *render, void *context)
{
	struct display *display = ALLOC(struct display);

	display->render = render;
	display->context = context;
	display->opened = *settings;
	use_settings(display, settings);
	display->paused = true;
	display->status.online = true;
	display->writer = writer_new();
	display->notify = alloc_check(event_new(base, writer_fd(display->writer),
	                                        EV_READ | EV_PERSIST, on_notify, display));
	event_add(display->notify, NULL);
	display->timer = alloc_check(evtimer_new(base, on_due, display));
	display->idle_event = alloc_check(evtimer_new(base, on_due, display));
	event_priority_set(display->idle_event, LOOP_IDLE);
	display_invalidate(display);
	return display;
}

void display_free(struct display *display, const struct frame *farewell)
{
	use_settings(display, &display->opened); /* forgets any scrolling */
	take_frame(display, farewell, clock_now());
	event_free(display->notify);
	event_free(display->timer);
	event_free(display->idle_event);
	writer_free(display->writer);
	fit_free(display->fit);
	free(display);
}

void display_pause(struct display *display)
{
	display->paused = true;
	display_refresh(display);
	display->paused_light = display->wanted.light;
}

bool display_open(struct display *display, const struct panel_settings *settings,
                  struct reason *why)
{
	if (!writer_open(display->writer, settings, display->paused_light, why))
		return false;
	display->opened = *settings;
	learn_shape(display);
	return true;
}

struct shape display_shape(const struct display *display)
{
	return shape_of(&display->opened);
}

void display_on_shape(struct display *display, void (*reshape)(void *context), void *context)
{
	display->reshape = reshape;
	display->reshape_context = context;
}

static void watch_serial(struct display *display, struct display_waiter *waiter)
{
	waiter->serial = MAX(display->serial, 1);
	/* Even while offline: the panel may be back by the time that on_notify() looks. */
	writer_watch(display->writer, waiter->serial);
	if (!display->status.online)
		event_active(display->notify, EV_READ, 0);
}

void display_resume(struct display *display)
{
	bool different = !shape_equal(shape_of(&display->settings), display_shape(display));
	struct display_waiter *waiter;

	use_settings(display, &display->opened);
	display->paused = false;
	display_render(display);
	update_status(display, different);
	LIST_FOREACH(waiter, &display->waiters, link)
		watch_serial(display, waiter);
}

const struct frame *display_wanted(const struct display *display)
{
	return &display->wanted;
}

const struct frame *display_fitted(const struct display *display)
{
	return &display->fitted;
}

void display_picture(const struct display *display, struct glass *glass)
{
	const struct frame *frame = &display->fitted;

	*glass = (struct glass){ .kind = display->settings.glass,
		                 .cols = frame->cols,
		                 .rows = frame->rows,
		                 .light = frame->light,
		                 .cursor = frame->cursor };
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];
			struct glass_cell *shown = &glass->cells[row][col];

			shown->ch = cell->ch;
			shown->gap = cell->gap;
			if (cell->bitmap)
				memcpy(shown->dots, cell->dots, DOT_ROWS);
			else
				rom_draw(display->settings.rom, cell->ch, shown->dots);
		}
	}
}

bool display_read_back(const struct display *display, struct glass *glass)
{
	return writer_read_back(display->writer, glass);
}

void display_watch(struct display *display, struct display_watcher *watcher)
{
	LIST_INSERT_HEAD(&display->watchers, watcher, link);
}

void display_unwatch(struct display_watcher *watcher)
{
	LIST_REMOVE(watcher, link);
}

void display_await(struct display *display, struct display_waiter *waiter)
{
	display_refresh(display);
	display_cancel(waiter);
	LIST_INSERT_HEAD(&display->waiters, waiter, link);
	watch_serial(display, waiter);
}

void display_cancel(struct display_waiter *waiter)
{
	if (waiter->serial)
		LIST_REMOVE(waiter, link);
	waiter->serial = 0;
}

const char *display_fault(const struct display *display)
{
	return display->status.online ? NULL : display->status.why.text;
}

bool display_light_works(const struct display *display, struct reason *why)
{
	struct writer_status status;

	writer_status(display->writer, &status);
	*why = status.light_fault;
	return !*why->text;
}

bool display_is_stuck(const struct display *display, int64_t timeout)
{
	struct writer_status status;

	writer_status(display->writer, &status);
	return status.busy_since < clock_now() - timeout;
}

enum glass_kind display_kind(const struct display *display)
{
	return display->settings.glass;
}

const char *display_rom(const struct display *display)
{
	return rom_names[display->settings.rom];
}

void display_count(const struct display *display,
                   void (*each)(void *context, const char *name, uint64_t value), void *context)
{
	struct writer_status status;

	writer_status(display->writer, &status);
	each(context, "frames", status.counters.frames);
	each(context, "frames_skipped", status.counters.frames_skipped);
	each(context, "commands", status.counters.commands);
	each(context, "writes", status.counters.writes);
	each(context, "glyph_writes", status.counters.glyph_writes);
	each(context, "clears", status.counters.clears);
	each(context, "shifts", status.counters.shifts);
	each(context, "heals", status.counters.heals);
	each(context, "bus_errors", status.counters.bus_errors);
}
