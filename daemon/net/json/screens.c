/* The requests that change screens, and who may change which. */
#include "daemon/net/json/session.h"

static struct screen_set *session_kept(const struct session *session)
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

/* The screen that a `set` or `remove` means: the sender's own before anyone else's. */
static struct stored_screen *find_target(const struct session *session, const struct node *request)
{
	const char *name = "", *owner = NULL;
	struct stored_screen *stored = NULL;

	if (!read_name(request, &name) || !node_string(request, "owner", &owner))
		return NULL;
	if (!owner && ((stored = screen_set_find(&session->screens, name)) ||
	               (stored = screen_set_find(session_kept(session), name))))
		return stored;
	stored = store_find(session->hub->store, owner, name);
	if (stored && (session->peer->identity.admin || session_owns(session, stored)))
		return stored;
	if (stored)
		node_fail_member(request, "name", ERROR_FORBIDDEN, "screen \"%s\" belongs to %s",
		                 name, stored->screen.owner);
	else
		node_fail_member(request, "name", ERROR_NOT_FOUND, "there is no screen \"%s\"",
		                 name);
	return NULL;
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
	struct stored_screen *namesake =
		stored && stored->set == set ? stored : screen_set_find(set, name);
	if (!session_may(session, draft->content.priority, &priority) ||
	    !screen_set_has_room(set, namesake, draft, request))
		return false;
	if (namesake && namesake != stored)
		stored_screen_remove(namesake);
	screen_set_put(set, stored, name, draft)->writer = session->peer->number;
	return true;
}

bool request_screen(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	const char *name = "";
	struct draft draft;

	if (!read_name(request, &name))
		return false;
	bool ok = draft_read(&draft, request, NULL, scene_settings(session->hub->scene));
	struct stored_screen *stored = screen_set_find(&session->screens, name),
			     *kept = screen_set_find(session_kept(session), name);

	/* A private screen must not displace one that another program of the same sender keeps. */
	if (!stored && kept && (draft.keep || kept->writer == session->peer->number))
		stored = kept;
	ok = ok && session_commit(session, request, stored, &draft);
	draft_release(&draft);
	return ok;
}

bool request_set(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	struct stored_screen *stored = find_target(session, request);
	struct draft draft;

	if (!stored)
		return false;
	bool ok =
		draft_read(&draft, request, &stored->source, scene_settings(session->hub->scene)) &&
		session_commit(session, request, stored, &draft);
	draft_release(&draft);
	return ok;
}

bool request_remove(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	struct stored_screen *stored = find_target(session, request);

	if (stored)
		stored_screen_remove(stored);
	return stored;
}
