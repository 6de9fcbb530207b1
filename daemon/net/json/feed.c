#include "daemon/net/json/feed.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/alloc.h"
#include "daemon/clock.h"
#include "daemon/net/json/report.h"
#include "daemon/net/json/value.h"

const char *const event_names[] = { "visible", "hidden", "expired", "key", "frame", "panel", NULL };

struct feed {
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

void outlet_send(const struct outlet *outlet, json_t *message)
{
	size_t size;
	char *line = json_to_line(message, &size);

	outlet->send(outlet->context, line, size);
	free(line);
	json_decref(message);
}

static bool subscriber_wants(const struct subscriber *subscriber, enum event_kind kind)
{
	return subscriber->events & 1U << kind;
}

static void feed_forget_frame(struct feed *feed)
{
	for (size_t i = 0; i < COUNT(feed->frames); i++) {
		free(feed->frames[i].line);
		feed->frames[i].line = NULL;
	}
}

void feed_catch_up(struct feed *feed, struct subscriber *subscriber)
{
	bool dots = subscriber->dots;

	if (!subscriber->owed || peer_backlog(subscriber->peer))
		return;
	display_refresh(feed->hub->display);
	if (!feed->frames[dots].line) {
		json_t *event = json_pack("{ss}", "event", event_names[EVENT_FRAME]);

		report_picture(feed->hub, dots, event);
		feed->frames[dots].line = json_to_line(event, &feed->frames[dots].size);
		json_decref(event);
	}
	subscriber->owed = false;
	subscriber->seen = feed->serial;
	subscriber->outlet.send(subscriber->outlet.context, feed->frames[dots].line,
	                        feed->frames[dots].size);
}

static void on_tick(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct feed *feed = context;
	struct subscriber *subscriber;

	display_refresh(feed->hub->display);
	event_del(feed->tick);
	feed->last_tick = clock_now();
	LIST_FOREACH(subscriber, &feed->subscribers, link) {
		subscriber->owed = subscriber_wants(subscriber, EVENT_FRAME) &&
		                   subscriber->seen != feed->serial;
		feed_catch_up(feed, subscriber);
	}
}

/* Subscribers get no more frames than the glass does. */
static void feed_schedule(struct feed *feed)
{
	if (!evtimer_pending(feed->tick, NULL))
		clock_arm(feed->tick, feed->last_tick + SECOND / feed->hub->config->panel.max_fps -
		                              clock_now());
}

static void on_frame(void *context)
{
	struct feed *feed = context;

	feed_forget_frame(feed);
	feed->serial++;
	if (feed->viewers)
		feed_schedule(feed);
}

static void on_panel(void *context)
{
	struct feed *feed = context;
	struct subscriber *subscriber;
	json_t *event = json_pack("{ss}", "event", event_names[EVENT_PANEL]);

	report_panel(feed->hub, event);
	LIST_FOREACH(subscriber, &feed->subscribers, link)
		if (subscriber_wants(subscriber, EVENT_PANEL))
			outlet_send(&subscriber->outlet, json_incref(event));
	json_decref(event);
}

struct feed *feed_new(struct hub *hub)
{
	struct feed *feed = ALLOC(struct feed);

	feed->hub = hub;
	feed->serial = 1;
	feed->tick = alloc_check(evtimer_new(hub->base, on_tick, feed));
	feed->watcher =
		(struct display_watcher){ .frame = on_frame, .panel = on_panel, .context = feed };
	display_watch(hub->display, &feed->watcher);
	return feed;
}

void feed_free(struct feed *feed)
{
	display_unwatch(&feed->watcher);
	feed_forget_frame(feed);
	event_free(feed->tick);
	free(feed);
}

void feed_subscribe(struct feed *feed, struct subscriber *subscriber, unsigned events, bool dots)
{
	if (subscriber->events)
		LIST_REMOVE(subscriber, link);
	feed->viewers -= subscriber_wants(subscriber, EVENT_FRAME);
	subscriber->events = events;
	subscriber->dots = dots;
	subscriber->seen = 0;
	subscriber->owed = subscriber_wants(subscriber, EVENT_FRAME);
	feed->viewers += subscriber->owed;
	if (events)
		LIST_INSERT_HEAD(&feed->subscribers, subscriber, link);
	if (subscriber->owed)
		feed_schedule(feed);
}

bool feed_tell(struct feed *feed, const struct record *record, enum event_kind kind,
               const char *key)
{
	const struct shelf *shelf = record->shelf;
	struct subscriber *subscriber;
	bool told = false;

	LIST_FOREACH(subscriber, &feed->subscribers, link) {
		if (!subscriber_wants(subscriber, kind) ||
		    (shelf->kept ? strcmp(shelf->owner, subscriber->peer->identity.sender) != 0
		                 : shelf != subscriber->shelf))
			continue;
		outlet_send(&subscriber->outlet,
		            json_pack("{ss so* ss}", "event", event_names[kind], "key",
		                      key ? json_lossy_string(key) : NULL, "screen",
		                      record->screen.name));
		told = true;
	}
	return told;
}
