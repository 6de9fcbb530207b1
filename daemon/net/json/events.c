#include "daemon/net/json/events.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/input/keys.h"
#include "daemon/loop.h"
#include "daemon/net/json/report.h"
#include "daemon/screens/value.h"

const char *const event_names[] = { "visible", "hidden", "expired", "removed", "key",
	                            "frame",   "panel",  "press",   NULL };

struct events {
	struct hub *hub;
	struct display_watcher watcher;
	LIST_HEAD(, subscriber) subscribers;
	int viewers;     /* subscribers to frames */
	uint64_t serial; /* of the present frame, from 1 */
	struct event *tick;
	int64_t last_tick;
	struct {
		char *line;
		size_t size;
	} frames[2]; /* the present frame's event, without and with dots, once someone needs it */
};

void sink_send(const struct sink *sink, json_t *message)
{
	size_t size;
	char *line = json_to_line(message, &size);

	sink->send(sink->context, line, size);
	free(line);
	json_decref(message);
}

static bool subscriber_wants(const struct subscriber *subscriber, unsigned kind)
{
	return subscriber->kinds & 1U << kind;
}

static void events_forget_frame(struct events *events)
{
	for (size_t i = 0; i < COUNT(events->frames); i++) {
		free(events->frames[i].line);
		events->frames[i].line = NULL;
	}
}

void events_catch_up(struct events *events, struct subscriber *subscriber)
{
	bool dots = subscriber->dots;

	if (!subscriber->owed || peer_backlog(subscriber->peer))
		return;
	display_refresh(events->hub->display);
	if (!events->frames[dots].line) {
		json_t *event = json_pack("{ss}", "event", event_names[EVENT_FRAME]);

		report_picture(events->hub, dots, event);
		events->frames[dots].line = json_to_line(event, &events->frames[dots].size);
		json_decref(event);
	}
	subscriber->owed = false;
	subscriber->seen = events->serial;
	subscriber->sink.send(subscriber->sink.context, events->frames[dots].line,
	                      events->frames[dots].size);
}

static void on_tick(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct events *events = context;
	struct subscriber *subscriber;

	display_refresh(events->hub->display);
	event_del(events->tick);
	events->last_tick = clock_now();
	LIST_FOREACH(subscriber, &events->subscribers, link) {
		subscriber->owed = subscriber_wants(subscriber, EVENT_FRAME) &&
		                   subscriber->seen != events->serial;
		events_catch_up(events, subscriber);
	}
}

/* Subscribers get no more frames than the glass does. */
static void events_schedule(struct events *events)
{
	if (!evtimer_pending(events->tick, NULL))
		timer_arm(events->tick,
		          events->last_tick + SECOND / events->hub->config->hardware.panel.max_fps -
		                  clock_now());
}

static void on_frame(void *context)
{
	struct events *events = context;

	events_forget_frame(events);
	events->serial++;
	if (events->viewers)
		events_schedule(events);
}

/* Sends an event to all who want its kind, and releases it. True if there were any. */
static bool events_broadcast(struct events *events, unsigned kind, json_t *event)
{
	struct subscriber *subscriber;
	bool any = false;

	LIST_FOREACH(subscriber, &events->subscribers, link) {
		if (subscriber_wants(subscriber, kind)) {
			sink_send(&subscriber->sink, json_incref(event));
			any = true;
		}
	}
	json_decref(event);
	return any;
}

static bool on_press(void *context, const char *key)
{
	return events_broadcast(context, EVENT_PRESS,
	                        json_pack("{ss so}", "event", event_names[EVENT_PRESS], "key",
	                                  json_lossy_string(key)));
}

static void on_panel(void *context)
{
	struct events *events = context;
	json_t *event = json_pack("{ss}", "event", event_names[EVENT_PANEL]);

	report_panel(events->hub, event);
	events_broadcast(events, EVENT_PANEL, event);
}

struct events *events_new(struct hub *hub)
{
	struct events *events = ALLOC(struct events);

	events->hub = hub;
	events->serial = 1;
	events->tick = alloc_check(evtimer_new(hub->base, on_tick, events));
	events->watcher =
		(struct display_watcher){ .frame = on_frame, .panel = on_panel, .context = events };
	display_watch(hub->display, &events->watcher);
	keys_set_listener(hub->keys, on_press, events);
	return events;
}

void events_free(struct events *events)
{
	display_unwatch(&events->watcher);
	events_forget_frame(events);
	event_free(events->tick);
	free(events);
}

void events_subscribe(struct events *events, struct subscriber *subscriber, unsigned kinds,
                      bool dots)
{
	if (subscriber->kinds)
		LIST_REMOVE(subscriber, link);
	if (subscriber_wants(subscriber, EVENT_FRAME))
		events->viewers--;
	subscriber->kinds = kinds;
	subscriber->dots = dots;
	subscriber->seen = 0;
	subscriber->owed = subscriber_wants(subscriber, EVENT_FRAME);

	if (kinds)
		LIST_INSERT_HEAD(&events->subscribers, subscriber, link);
	if (subscriber->owed) {
		events->viewers++;
		events_schedule(events);
	}
}

static char *screen_event_line(const struct stored_screen *stored, enum store_event kind,
                               const char *key, size_t *size)
{
	json_auto_t *event = json_pack("{ss}", "event", event_names[kind]);

	if (key)
		json_object_set_new(event, "key", json_lossy_string(key));
	json_object_set_new(event, "screen", json_string(stored->screen.name));
	if (kind == STORE_REMOVED)
		json_object_set_new(event, "keep", json_boolean(stored->set->kept));
	return json_to_line(event, size);
}

bool events_emit(struct events *events, const struct stored_screen *stored, enum store_event kind,
                 const char *key)
{
	struct subscriber *subscriber;
	char *line = NULL;
	size_t size = 0;

	LIST_FOREACH(subscriber, &events->subscribers, link) {
		if (!subscriber_wants(subscriber, kind) ||
		    (stored->set != subscriber->screens && stored->set != subscriber->kept))
			continue;
		if (!line)
			line = screen_event_line(stored, kind, key, &size);
		subscriber->sink.send(subscriber->sink.context, line, size);
	}
	free(line);
	return size > 0;
}
