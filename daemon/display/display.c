#include "daemon/display/display.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/display/writer.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/scene/builtin_screens.h"

/* Requests that arrive together make one frame, but a flood must not hold it back for longer. */
#define LONGEST_BATCH (5 * MILLISECOND)

struct display {
	struct event_base *base;
	struct scene *scene;
	struct panel_settings settings;
	struct writer *writer;
	struct event *news; /* from the writer */
	struct event *dry;  /* runs when the loop has nothing else to do */
	struct event *due;
	bool stale;
	int64_t rest; /* between renders that no request caused: the glass shows no more anyway */
	struct frame frame;
	char screen[LIMIT_NAME + 1];
	uint64_t serial;
	struct writer_status status; /* as the watchers last heard it */
	LIST_HEAD(, display_watcher) watchers;
	LIST_HEAD(, display_waiter) waiters;
};

static void display_render(struct display *display)
{
	struct moment moment = { clock_now(), clock_read(CLOCK_REALTIME) };
	struct display_watcher *watcher;
	struct frame frame;

	display->stale = true; /* what the owners change meanwhile is in this frame */
	int64_t next = scene_render(display->scene, moment, &frame);
	display->stale = false;
	event_del(display->dry);
	if (next == NEVER)
		event_del(display->due);
	else
		timer_arm(display->due, MAX(next - moment.now, display->rest));

	const struct screen *shown = scene_shown(display->scene);
	const char *name = shown ? shown->name : "";
	bool same =
		frame_same_content(&frame, &display->frame) && frame.light == display->frame.light;
	if (same && !strncmp(name, display->screen, LIMIT_NAME))
		return;
	display->frame = frame;
	snprintf(display->screen, sizeof display->screen, "%s", name);
	if (!same && display->writer)
		display->serial = writer_submit(display->writer, &frame);
	LIST_FOREACH(watcher, &display->watchers, link)
		if (watcher->frame)
			watcher->frame(watcher->context);
}

void display_refresh(struct display *display)
{
	if (display->stale)
		display_render(display);
}

static void on_due(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	display_render(context);
}

static void on_change(void *context)
{
	struct display *display = context;

	if (display->stale)
		return;
	display->stale = true;
	event_active(display->dry, 0, 0);
	timer_arm(display->due, LONGEST_BATCH);
}

static void on_news(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct display *display = context;
	struct display_watcher *watcher;
	struct key_name keys[16];
	int count = writer_poll(display->writer, keys, COUNT(keys));
	bool was_online = display->status.online;

	writer_status(display->writer, &display->status);
	LIST_FOREACH(watcher, &display->watchers, link) {
		if (watcher->panel && display->status.online != was_online)
			watcher->panel(watcher->context);
		for (int i = 0; watcher->press && i < count; i++)
			watcher->press(watcher->context, keys[i].text);
	}
	for (struct display_waiter *waiter = LIST_FIRST(&display->waiters), *next; waiter;
	     waiter = next) {
		next = LIST_NEXT(waiter, link);
		if (waiter->serial <= display->status.drawn || !display->status.online) {
			display_cancel(waiter);
			waiter->done(waiter->context);
		}
	}
}

struct display *display_new(struct event_base *base, struct scene *scene)
{
	struct display *display = ALLOC(struct display);

	display->base = base;
	display->scene = scene;
	display->status.online = true;
	display->due = alloc_check(evtimer_new(base, on_due, display));
	display->dry = alloc_check(evtimer_new(base, on_due, display));
	event_priority_set(display->dry, LOOP_IDLE);
	scene_on_change(scene, on_change, display);
	return display;
}

static void display_stop(struct display *display)
{
	if (!display->writer)
		return;
	event_free(display->news);
	writer_stop(display->writer);
	display->writer = NULL;
}

static bool display_start(struct display *display, const struct panel_settings *panel,
                          const struct scene_settings *scene, struct reason *why)
{
	struct display_waiter *waiter;

	display->rest = SECOND / MAX(panel->max_fps, 20);
	scene_configure(display->scene, scene);
	display_render(display);
	if (!(display->writer = writer_start(panel, &display->frame, why)))
		return false;
	memmove(&display->settings, panel, sizeof *panel);
	display->serial = 1;
	display->news = alloc_check(event_new(display->base, writer_fd(display->writer),
	                                      EV_READ | EV_PERSIST, on_news, display));
	event_add(display->news, NULL);
	event_active(display->news, EV_READ, 0);
	LIST_FOREACH(waiter, &display->waiters, link)
		writer_watch(display->writer, waiter->serial = display->serial);
	return true;
}

bool display_configure(struct display *display, const struct config *config, struct reason *why)
{
	struct scene_settings old = *scene_settings(display->scene);
	bool running = display->writer;
	struct reason again;

	if (running && SAME_BYTES(display->settings, config->hardware.panel)) {
		scene_configure(display->scene, &config->scene);
		return true;
	}
	display_stop(display);
	if (display_start(display, &config->hardware.panel, &config->scene, why))
		return true;
	if (running && !display_start(display, &display->settings, &old, &again)) {
		log_error("%s", again.text);
		_Exit(EXIT_FAILURE); /* another program took the panel in between */
	}
	return false;
}

void display_free(struct display *display, const char *farewell)
{
	if (display->writer) {
		bool light = display->frame.light;

		builtin_message(scene_settings(display->scene), farewell, &display->frame);
		display->frame.light = light;
		writer_submit(display->writer, &display->frame);
	}
	display_stop(display);
	scene_on_change(display->scene, NULL, NULL);
	event_free(display->due);
	event_free(display->dry);
	free(display);
}

void display_picture(const struct display *display, struct glass *glass)
{
	const struct frame *frame = &display->frame;

	*glass = (struct glass){ .cols = frame->cols,
		                 .rows = frame->rows,
		                 .light = frame->light,
		                 .cursor = frame->cursor };
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];

			glass->cells[row][col].ch = cell->ch;
			memcpy(glass->cells[row][col].dots,
			       cell->bitmap ? cell->dots : font_draw(cell->ch), DOT_ROWS);
		}
	}
}

bool display_glass(const struct display *display, struct glass *glass)
{
	return writer_glass(display->writer, glass);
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
	waiter->serial = display->serial;
	LIST_INSERT_HEAD(&display->waiters, waiter, link);
	if (display->status.online)
		writer_watch(display->writer, waiter->serial);
	else
		event_active(display->news, EV_READ, 0);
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

bool display_is_stuck(const struct display *display, int64_t patience)
{
	struct writer_status status;

	writer_status(display->writer, &status);
	return status.busy_since < clock_now() - patience;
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
