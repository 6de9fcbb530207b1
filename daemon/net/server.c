#include "daemon/net/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/input/keys.h"
#include "daemon/net/json/events.h"
#include "daemon/screens/persist.h"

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

struct hub *server_new(struct event_base *base, const struct config *config, struct scene *scene,
                       struct display *display)
{
	struct hub *hub = ALLOC(struct hub);

	*hub = (struct hub){ .base = base,
		             .config = config,
		             .scene = scene,
		             .display = display,
		             .budget.limit = LIMIT_TOTAL_BYTES,
		             .started = clock_now() };
	TAILQ_INIT(&hub->peers);
	hub->menu = menu_new(scene);
	hub->keys = keys_new(hub);
	hub->events = events_new(hub);
	hub->store = store_new(hub, persist_save);
	persist_restore(hub);
	claim_descriptors(config->listen.connections);
	return hub;
}

void server_free(struct hub *hub)
{
	for (struct peer *peer; (peer = TAILQ_FIRST(&hub->peers));)
		peer->drop(peer);
	store_free(hub->store);
	events_free(hub->events);
	keys_free(hub->keys);
	menu_free(hub->menu);
	free(hub);
}

void server_configure(struct hub *hub, const struct config *config)
{
	bool moved = strcmp(hub->config->state, config->state) != 0;

	hub->config = config;
	if (moved)
		store_touch(hub->store);
	peers_review(hub);
	menu_redraw(hub->menu);
	claim_descriptors(config->listen.connections);
}
