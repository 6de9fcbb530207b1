/* The requests that change screens, and who may change which. */
#include "daemon/net/json/session.h"

static struct shelf *session_kept(const struct session *session)
{
	return store_shelf(session->hub->store, session->peer->identity.sender);
}

static bool read_name(const struct node *request, const char **name)
{
	return node_has(request, "name") && node_name(request, "name", name);
}

static bool session_owns(const struct session *session, const struct record *record)
{
	return record->shelf == &session->shelf || record->shelf == session_kept(session);
}

/* The screen that a `set` or `remove` means: the sender's own before anyone else's. */
static struct record *find_target(const struct session *session, const struct node *request)
{
	const char *name = "", *owner = NULL;
	struct record *record = NULL;

	if (!read_name(request, &name) || !node_string(request, "owner", &owner))
		return NULL;
	if (!owner && ((record = shelf_find(&session->shelf, name)) ||
	               (record = shelf_find(session_kept(session), name))))
		return record;
	record = store_find(session->hub->store, owner, name);
	if (record && (session->peer->identity.admin || session_owns(session, record)))
		return record;
	if (record)
		node_fail_member(request, "name", ERROR_FORBIDDEN, "screen \"%s\" belongs to %s",
		                 name, record->screen.owner);
	else
		node_fail_member(request, "name", ERROR_NOT_FOUND, "there is no screen \"%s\"",
		                 name);
	return NULL;
}

static bool session_commit(struct session *session, const struct node *request,
                           struct record *record, struct draft *draft)
{
	const char *name = json_string_value(json_object_get(request->value, "name"));
	struct shelf *shelf = draft->keep ? session_kept(session) : &session->shelf;
	struct node priority = node_member(request, "priority");

	if (record && !session_owns(session, record)) {
		if (draft->keep != record->shelf->kept)
			return node_fail_member(request, "keep", ERROR_FORBIDDEN,
			                        "only a screen's owner changes this");
		shelf = record->shelf;
	}
	struct record *namesake =
		record && record->shelf == shelf ? record : shelf_find(shelf, name);
	if (!session_may(session, draft->content.priority, &priority) ||
	    !shelf_has_room(shelf, namesake, draft, request))
		return false;
	if (namesake && namesake != record)
		record_remove(namesake);
	shelf_put(shelf, record, name, draft)->writer = session->peer->number;
	return true;
}

bool request_screen(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	const char *name = "";
	struct draft draft;

	if (!read_name(request, &name))
		return false;
	bool ok = draft_read(&draft, request, NULL, scene_settings(session->hub->scene));
	struct record *record = shelf_find(&session->shelf, name),
		      *kept = shelf_find(session_kept(session), name);

	/* A private screen must not displace one that another program of the same sender keeps. */
	if (!record && kept && (draft.keep || kept->writer == session->peer->number))
		record = kept;
	ok = ok && session_commit(session, request, record, &draft);
	draft_release(&draft);
	return ok;
}

bool request_set(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	struct record *record = find_target(session, request);
	struct draft draft;

	if (!record)
		return false;
	bool ok =
		draft_read(&draft, request, &record->source, scene_settings(session->hub->scene)) &&
		session_commit(session, request, record, &draft);
	draft_release(&draft);
	return ok;
}

bool request_remove(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	struct record *record = find_target(session, request);

	if (record)
		record_remove(record);
	return record;
}
