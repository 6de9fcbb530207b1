#include "client/cli/pages/turns.h"

#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/message.h"
#include "common/alloc.h"

#define REMOVAL_ID "/" /* the id of any other request is the name of its screen */

static bool is_turn_of(const char *screen, const struct page *page)
{
	size_t length = strcspn(screen, "/");

	return !strncmp(screen, page->name, length) && !page->name[length];
}

/* NULL if the page has left the file. */
static const struct page *page_of(const struct turns *turns, const char *screen)
{
	const struct pages_file *file = turns->board->file;

	for (size_t i = 0; screen && i < file->count; i++)
		if (is_turn_of(screen, &file->pages[i]))
			return &file->pages[i];
	return NULL;
}

static void take_refusal(struct turns *turns, const json_t *reply)
{
	const json_t *error = json_object_get(reply, "error");
	const struct page *page = page_of(turns, message_text(reply, "id"));
	struct reason why;

	if (message_is_unknown_member(reply, "color")) {
		turns->without_color = turns->outdated = true;
		json_object_del(turns->sent, message_text(reply, "id"));
		return;
	}
	if (!page)
		return;
	reason_set(&why, "line %d: page %s: %s", page->line, page->name,
	           message_text(error, "message"));
	if (!json_object_get(turns->refusals, why.text))
		error_print("%s", why.text);
	json_object_set_new(turns->refusals, why.text, json_true());
}

static void take_removal(struct turns *turns, const json_t *event)
{
	const struct page *page = page_of(turns, message_text(event, "screen"));

	if (page && !turns->removals && !message_flag(event, "keep"))
		json_object_set_new(turns->dismissed, page->name, json_true());
}

static void take_message(void *context, json_t *message)
{
	struct turns *turns = context;
	const char *event = message_text(message, "event");

	if (message_has(message, "id", REMOVAL_ID)) {
		turns->removals--;
	} else if (json_is_false(json_object_get(message, "ok"))) {
		take_refusal(turns, message);
	} else if (!strcmp(event, "visible")) {
		free(turns->visible);
		turns->visible = alloc_string(message_text(message, "screen"));
	} else if (!strcmp(event, "hidden")) {
		free(turns->visible);
		turns->visible = NULL;
	} else if (!strcmp(event, "removed") || !strcmp(event, "expired")) {
		take_removal(turns, message);
	}
}

void turns_init(struct turns *turns, struct session *session, struct board *board)
{
	*turns = (struct turns){ session, board, .sent = json_object(), .dismissed = json_object(),
		                 .refusals = json_object() };
	session->on_message = take_message;
	session->context = turns;
}

void turns_free(struct turns *turns)
{
	json_decref(turns->sent);
	json_decref(turns->dismissed);
	json_decref(turns->refusals);
	free(turns->visible);
}

void turns_forget(struct turns *turns)
{
	json_object_clear(turns->sent);
	free(turns->visible);
	turns->visible = NULL;
	turns->removals = 0;
	turns->without_color = false;
}

void turns_resize(struct turns *turns)
{
	turns->outdated = true;
}

void turns_reload(struct turns *turns)
{
	json_object_clear(turns->dismissed);
	json_object_clear(turns->refusals);
	turns->outdated = true;
}

/* The screen that follows the visible one in the rotation of its priority. */
static const char *next_screen(const struct turns *turns)
{
	const json_t *visible =
		turns->visible ? json_object_get(turns->sent, turns->visible) : NULL;
	const char *name, *first = NULL;
	json_t *request;
	bool passed = false;

	json_object_foreach(turns->sent, name, request) {
		if (!message_has(request, "priority", message_text(visible, "priority")))
			continue;
		if (passed)
			return name;
		first = first ? first : name;
		passed = request == visible;
	}
	return first;
}

static void add_screens(const struct turns *turns, const struct page *page, int64_t now,
                        json_t *screens)
{
	struct layout layout = { turns->board->values, now, turns->session->cols,
		                 turns->session->rows };

	board_read_sensors(turns->board, page, now);

	json_auto_t *all = layout_turns(&layout, page);

	for (size_t i = 0; i < json_array_size(all); i++) {
		json_auto_t *name =
			i ? json_sprintf("%s/%zu", page->name, i + 1) : json_string(page->name);
		json_t *request = json_pack(
			"{ss,sO,sO,ss,sO,ss*}", "cmd", "screen", "id", name, "name", name,
			"priority", priority_names[page->priority], "widgets",
			json_array_get(all, i), "color", turns->without_color ? NULL : page->color);

		if (page->duration >= 0)
			json_object_set_new(request, "duration",
			                    json_real((double)page->duration / SECOND));
		json_object_set_new(screens, json_string_value(name), request);
	}
}

static void keep_screens(const struct turns *turns, const struct page *page, json_t *screens)
{
	const char *name;
	json_t *request;

	json_object_foreach(turns->sent, name, request)
		if (is_turn_of(name, page))
			json_object_set(screens, name, request);
}

/* The screens that the daemon should have. Pages that nobody is about to see are not drawn anew. */
static json_t *wanted_screens(struct turns *turns, const struct page *shown,
                              const struct page *next, int64_t now)
{
	const struct pages_file *file = turns->board->file;
	json_t *screens = json_object();

	for (const struct page *page = file->pages; page < file->pages + file->count; page++) {
		if (!board_shows(turns->board, page, now)) {
			/* The next time that its `when` holds, it is shown again. */
			json_object_del(turns->dismissed, page->name);
			continue;
		}
		if (json_object_get(turns->dismissed, page->name))
			continue;
		if (turns->outdated || page == shown || page == next ||
		    !json_object_get(turns->sent, page->name))
			add_screens(turns, page, now, screens);
		else
			keep_screens(turns, page, screens);
	}
	return screens;
}

/*
 * Screens take turns in the order in which they came. To put that in step with the file again,
 * this also removes all from the first one that is out of place, for them to be sent anew.
 */
static void remove_unwanted(struct turns *turns, json_t *screens)
{
	void *expected = json_object_iter(screens), *next;
	const char *name;
	json_t *request;
	bool in_order = true;

	json_object_foreach_safe(turns->sent, next, name, request) {
		const json_t *wanted = json_object_get(screens, name);

		if (wanted && turns->outdated && in_order) {
			in_order =
				wanted == json_object_iter_value(expected) &&
				message_has(request, "priority", message_text(wanted, "priority"));
			expected = json_object_iter_next(screens, expected);
		}
		if (wanted && in_order)
			continue;
		session_send(turns->session, json_pack("{ss,ss,ss}", "cmd", "remove", "id",
		                                       REMOVAL_ID, "name", name));
		turns->removals++;
		json_object_del(turns->sent, name);
	}
}

static void send_changed(struct turns *turns, json_t *screens)
{
	const char *name;
	json_t *request;

	json_object_foreach(screens, name, request) {
		if (!turns->outdated && json_equal(request, json_object_get(turns->sent, name)))
			continue;
		json_object_set(turns->sent, name, request);
		session_send(turns->session, json_incref(request));
	}
}

int64_t turns_update(struct turns *turns, int64_t now)
{
	const struct page *shown = page_of(turns, turns->visible),
			  *next = page_of(turns, next_screen(turns));

	if (shown)
		board_want(turns->board, shown);
	if (next)
		board_want(turns->board, next);

	int64_t due = board_update(turns->board, now);

	if (!turns->session->connected)
		return due;

	json_auto_t *screens = wanted_screens(turns, shown, next, now);

	remove_unwanted(turns, screens);
	send_changed(turns, screens);
	turns->outdated = false;
	return due;
}
