#include "daemon/net/hub.h"

bool hub_defer(struct hub *hub, struct deferral *deferral)
{
	if (hub->unsaved && !deferral->waiting) {
		deferral->waiting = true;
		LIST_INSERT_HEAD(&hub->deferrals, deferral, link);
	}
	return hub->unsaved;
}

void hub_cancel(struct deferral *deferral)
{
	if (deferral->waiting)
		LIST_REMOVE(deferral, link);
	deferral->waiting = false;
}

void hub_saved(struct hub *hub)
{
	hub->unsaved = false;
	for (struct deferral *deferral; (deferral = LIST_FIRST(&hub->deferrals));) {
		hub_cancel(deferral);
		deferral->run(deferral->context);
	}
}
