/* What every connection shares, whatever it speaks. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/display/display.h"
#include "daemon/scene/menu/menu.h"
#include "daemon/scene/scene.h"
#include "daemon/screens/budget.h"

/* Something that must not happen before the kept screens are saved: an acknowledgement. */
struct deferral {
	void (*run)(void *context);
	void *context;
	bool waiting;
	LIST_ENTRY(deferral) link;
};

struct hub {
	struct event_base *base;
	const struct config *config;
	struct scene *scene;
	struct display *display;
	struct menu *menu;
	struct keys *keys;
	struct store *store;   /* the JSON screens */
	struct events *events; /* and the events about them */

	TAILQ_HEAD(, peer) peers;
	int peer_count;
	struct budget budget;
	size_t queued; /* bytes of everyone's output */

	bool unsaved, save_failed;
	LIST_HEAD(, deferral) deferrals;

	int64_t started;
	uint64_t accepted, refused, requests, errors;
};

/* False, with nothing deferred, if all is saved already. */
bool hub_defer(struct hub *hub, struct deferral *deferral);
void hub_cancel(struct deferral *deferral);
void hub_saved(struct hub *hub);
