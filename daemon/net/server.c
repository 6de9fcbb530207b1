#include "daemon/net/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/input/keys.h"
#include "daemon/net/http/linger.h"
#include "daemon/net/json/events.h"
#include "daemon/net/rights.h"
#include "daemon/net/shedder.h"
#include "daemon/screens/page_timer.h"
#include "daemon/screens/saver.h"

/*
 * How `memory` is spent. The program and the request in hand take a fixed part. Of the rest, in
 * thirteenths, screens get four, and all buffers six, of which output gets four. What remains is
 * for unpacked screens, a running save, and the allocator's gaps.
 */
enum {
	FIXED_MEMORY = 12 << 20,
	SHARES = 13,
	SCREEN_SHARES = 4,
	BUFFER_SHARES = 6,
	OUTPUT_SHARES = 4
};

/* Of the fixed part, what libevent and OpenSSL take with no peers. */
enum { IDLE_BUFFERS = 1 << 20 };

/* The usual soft limit of 1,024 descriptors is just short of the usual number of connections. */
static void claim_descriptors(int connections)
{
	const rlim_t spare = 64;
	struct rlimit limit;

	if (!getrlimit(RLIMIT_NOFILE, &limit) && limit.rlim_cur < (rlim_t)connections + spare) {
		limit.rlim_cur = MIN((rlim_t)connections + spare, limit.rlim_max);
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

static void server_set_limits(struct hub *hub)
{
	size_t share = (hub->config->listen.memory - FIXED_MEMORY) / SHARES;

	hub->budget.limit = SCREEN_SHARES * share;
	hub->queue_limit = OUTPUT_SHARES * share;
	shedder_set_limit(hub->shedder, IDLE_BUFFERS + BUFFER_SHARES * share);
	claim_descriptors(hub->config->listen.connections);
}

static bool on_store_event(void *context, const struct stored_screen *stored,
                           enum store_event event, const char *key)
{
	const struct hub *hub = context;

	return events_emit(hub->events, stored, event, key);
}

static void on_store_change(void *context)
{
	const struct hub *hub = context;

	if (hub->saver) /* what is being restored is saved already */
		saver_schedule(hub->saver);
}

static void on_page_turned(void *context)
{
	const struct hub *hub = context;

	page_timer_restart(hub->page_timer);
}

struct hub *server_new(struct event_base *base, const struct config *config, struct scene *scene,
                       struct display *display)
{
	struct hub *hub = ALLOC(struct hub);
	struct store_hooks hooks = { on_store_event, on_store_change, on_page_turned, hub };

	*hub = (struct hub){ .base = base,
		             .config = config,
		             .scene = scene,
		             .display = display,
		             .started = clock_now() };
	TAILQ_INIT(&hub->peers);
	hub->shedder = shedder_new(hub);
	server_set_limits(hub);
	hub->menu = menu_new(scene);
	hub->keys = keys_new(scene, hub->menu, display, &hub->budget);
	keys_set_roles(hub->keys, &config->keys);
	hub->events = events_new(hub);
	hub->page_timer = page_timer_new(base, scene, display);
	hub->store = store_new(scene, &hub->budget, hooks);
	hub->saver = saver_new(base, hub->store, config->state);

	rights_apply(hub, NULL);
	return hub;
}

void server_free(struct hub *hub)
{
	while (!TAILQ_EMPTY(&hub->peers))
		TAILQ_FIRST(&hub->peers)->handlers->drop(TAILQ_FIRST(&hub->peers), DROP_QUIETLY);
	linger_stop_all(hub);

	saver_free(hub->saver);
	store_free(hub->store);
	page_timer_free(hub->page_timer);
	events_free(hub->events);
	keys_free(hub->keys);
	menu_free(hub->menu);
	shedder_free(hub->shedder);
	free(hub);
}

void server_configure(struct hub *hub, const struct config *config)
{
	const struct config *old = hub->config;

	hub->config = config;
	server_set_limits(hub);
	saver_set_path(hub->saver, config->state);
	keys_set_roles(hub->keys, &config->keys);
	rights_apply(hub, &old->tokens);
	menu_redraw(hub->menu);
}
