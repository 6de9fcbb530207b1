/* The requests about screens and notifications, and who may change which. */
#include "common/clock.h"
#include "daemon/net/json/listing.h"
#include "daemon/net/json/session.h"
#include "daemon/screens/notification.h"
#include "daemon/screens/screen_cache.h"

struct screen_set *session_kept(const struct session *session)
{
	return store_kept_set(session->hub->store, session->peer->identity.sender);
}

static bool read_name(const struct node *request, const char **name)
{
	return node_has(request, "name") && node_name(request, "name", name);
}

static bool session_owns(const struct session *session, const struct stored_screen *stored)
{
	return stored->set == &session->screens || stored->set == session_kept(session);
}

static struct stored_screen *find_own(const struct session *session, const char *name)
{
	struct stored_screen *stored = screen_set_find(&session->screens, name);

	if (!stored)
		stored = screen_set_find(session_kept(session), name);
	if (!stored)
		stored = notification_find(session_kept(session), name);
	return stored;
}

/* The screen that a request names: the sender's own before anyone else's. */
static struct stored_screen *find_target(const struct session *session, const struct node *request)
{
	const char *name = "", *owner = NULL;

	if (!read_name(request, &name) || !node_string(request, "owner", &owner))
		return NULL;

	struct stored_screen *stored = owner ? NULL : find_own(session, name);

	if (stored)
		return stored;
	stored = store_find(session->hub->store, owner, name);
	if (!stored) {
		node_fail_member(request, "name", ERROR_NOT_FOUND, "there is no screen \"%s\"",
		                 name);
		return NULL;
	}
	if (!session->peer->identity.admin && !session_owns(session, stored)) {
		node_fail_member(request, "name", ERROR_FORBIDDEN, "screen \"%s\" belongs to %s",
		                 name, stored->screen.owner);
		return NULL;
	}
	return stored;
}

/* The settings to check a screen against. A client cannot be expected to know of a new size yet. */
static struct scene_settings session_bounds(struct session *session)
{
	struct scene_settings settings = *scene_settings(session->hub->scene);

	session->cols = MAX(session->cols, settings.cols);
	session->rows = MAX(session->rows, settings.rows);
	settings.cols = session->cols;
	settings.rows = session->rows;
	return settings;
}

/* A kept alert that now says something else is a new one to its reader. */
static bool raises_alert(const struct stored_screen *stored, const struct draft *draft)
{
	return stored && draft->keep && draft->content.priority == PRIORITY_ALERT &&
	       draft_changes_picture(draft, &stored->source);
}

static bool session_commit(struct session *session, const struct node *request,
                           struct stored_screen *stored, struct draft *draft)
{
	const char *name = json_string_value(json_object_get(request->value, "name"));
	struct screen_set *set = draft->keep ? session_kept(session) : &session->screens;
	struct node priority = node_member(request, "priority");

	if (stored && !session_owns(session, stored)) {
		if (draft->keep != stored->set->kept)
			return node_fail_member(request, "keep", ERROR_FORBIDDEN,
			                        "only a screen's owner changes this");
		set = stored->set;
	}

	/* A screen that changes sets displaces the one of its name that is there. */
	struct stored_screen *displaced =
		stored && stored->set == set ? stored : screen_set_find(set, name);
	bool raises = raises_alert(stored, draft);

	if (!session_may(session, draft_priority(draft, stored ? &stored->screen.content : NULL),
	                 &priority) ||
	    !screen_set_has_room(set, displaced, name, draft->weight, request))
		return false;
	if (displaced && displaced != stored)
		stored_screen_free(displaced);
	stored = screen_set_put(set, stored, name, draft);
	stored->writer = session->peer->number;
	if (raises)
		scene_raise(session->hub->scene, &stored->screen, clock_now());
	return true;
}

bool request_screen(struct session *session, const struct node *request, struct reply *reply UNUSED)
{
	struct scene_settings bounds = session_bounds(session);
	const char *name = "";
	struct draft draft;

	if (!read_name(request, &name))
		return false;

	bool ok = draft_read(&draft, request, NULL, &bounds);
	struct stored_screen *stored = screen_set_find(&session->screens, name);
	struct stored_screen *kept = screen_set_find(session_kept(session), name);

	/* A private screen must not displace one that another program of the same sender keeps. */
	if (!stored && kept && (draft.keep || kept->writer == session->peer->number))
		stored = kept;
	if (ok && stored && draft.content.priority == PRIORITY_ALERT)
		stored_screen_unpack(stored); /* to compare the two */
	if (ok)
		ok = session_commit(session, request, stored, &draft);
	draft_release(&draft);
	return ok;
}

bool request_set(struct session *session, const struct node *request, struct reply *reply UNUSED)
{
	struct stored_screen *stored = find_target(session, request);
	struct scene_settings bounds = session_bounds(session);
	struct draft draft;

	if (!stored)
		return false;
	if (stored->notification)
		return node_fail_member(request, "name", ERROR_BAD_VALUE,
		                        "\"%s\" is a notification, which `notify` replaces by name",
		                        stored->screen.name);
	stored_screen_unpack(stored);
	content_widen_bounds(&stored->screen.content,
	                     &bounds); /* it may be from a larger display */

	bool ok = draft_read(&draft, request, &stored->source, &bounds);

	if (ok)
		ok = session_commit(session, request, stored, &draft);
	draft_release(&draft);
	return ok;
}

bool request_remove(struct session *session, const struct node *request, struct reply *reply UNUSED)
{
	struct stored_screen *stored = find_target(session, request);

	if (!stored)
		return false;
	stored_screen_remove(stored);
	return true;
}

bool request_notify(struct session *session, const struct node *request, struct reply *reply)
{
	if (!session_may(session, PRIORITY_ALERT, request))
		return false;
	if (notification_was_dismissed(session_kept(session), request->value)) {
		json_object_set(reply->members, "name", json_object_get(request->value, "name"));
		return true;
	}

	const struct stored_screen *stored = notification_add(session_kept(session), request);

	if (!stored)
		return false;
	json_object_set_new(reply->members, "name", json_string(stored->screen.name));
	return true;
}

bool request_resolve(struct session *session, const struct node *request,
                     struct reply *reply UNUSED)
{
	const char *name = "";

	if (!read_name(request, &name))
		return false;
	notification_resolve(session_kept(session), name);
	return true;
}

bool request_get(struct session *session, const struct node *request, struct reply *reply)
{
	display_refresh(session->hub->display);

	struct stored_screen *stored = find_target(session, request);

	if (!stored)
		return false;
	stored_screen_pack(stored);
	json_object_update_new(reply->members, stored_screen_members(stored));
	json_object_update_new(reply->members, listing_entry(session->hub, &stored->screen));
	json_object_del(reply->members, "count");
	json_object_del(reply->members, "read");
	return true;
}

bool request_clear(struct session *session, const struct node *request UNUSED,
                   struct reply *reply UNUSED)
{
	struct screen_set *set = session_kept(session);

	while (screen_set_any(set))
		stored_screen_remove(screen_set_any(set));
	return true;
}

bool request_list(struct session *session, const struct node *request, struct reply *reply)
{
	bool removed = false;

	if (!node_flag(request, "removed", &removed))
		return false;
	reply->screens = listing_new(session->hub);
	if (!reply->screens)
		return node_fail(request, ERROR_LIMIT,
		                 "there is no room for so long a reply while others go unread");
	if (removed)
		json_object_set_new(reply->members, "removed",
		                    screen_set_removed(session_kept(session)));
	return true;
}
