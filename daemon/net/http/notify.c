#include "daemon/net/http/notify.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/icons.h"
#include "common/webhook.h"
#include "daemon/loop.h"
#include "daemon/net/http/base64.h"
#include "daemon/net/http/form.h"
#include "daemon/screens/notification.h"

/* RFC 2047's Q is a URL's escapes, with other signs. */
static char *decode_quoted(const char *text, size_t size)
{
	char *escaped = alloc_check(strndup(text, size));

	for (char *at = strpbrk(escaped, "=_"); at; at = strpbrk(at, "=_"))
		*at = *at == '=' ? '%' : ' ';

	char *decoded = alloc_check(evhttp_uridecode(escaped, false, NULL));
	char *result = alloc_string(decoded);

	loop_free(decoded); /* libevent allocated it */
	free(escaped);
	return result;
}

/* A client that can send only ASCII in a header writes "=?UTF-8?B?...?=". Returns it to free(). */
static char *decode_header(const char *value)
{
	const size_t start = strlen("=?UTF-8?B?"), size = strlen(value);
	bool is_word = size >= start + 2 && !strcmp(value + size - 2, "?=");
	char *decoded = NULL;

	if (is_word && !strncasecmp(value, "=?UTF-8?B?", start))
		decoded = base64_decode(value + start, size - start - 2);
	if (is_word && !strncasecmp(value, "=?UTF-8?Q?", start))
		decoded = decode_quoted(value + start, size - start - 2);
	return decoded ? decoded : alloc_string(value);
}

/* One of ntfy's parameters, under any of its names, as a header or in the query. NULL if absent. */
static const json_t *find_parameter(struct evkeyvalq *headers, json_t *query,
                                    const char *const *names)
{
	for (; *names; names++) {
		const char *header = evhttp_find_header(headers, *names);

		if (header) {
			char *value = decode_header(header);

			form_add(query, *names, value, strlen(value));
			free(value);
		}
		if (json_object_get(query, *names))
			return json_object_get(query, *names);
	}
	return NULL;
}

static void add_icon(json_t *members, const char *tags)
{
	while (tags && *tags) {
		size_t size = strcspn(tags, ", ");
		json_auto_t *tag = json_stringn(tags, size);

		if (icons_find(json_string_value(tag)) >= 0)
			json_object_set(members, "icon", tag);
		tags += size + strspn(tags + size, ", ");
	}
}

/* A new object of the members of `notify` that come from outside the body. */
static json_t *read_parameters(struct evkeyvalq *headers, json_t *query)
{
	const json_t *priority =
		find_parameter(headers, query, NAMES("x-priority", "priority", "prio", "p"));
	const json_t *tags = find_parameter(headers, query, NAMES("x-tags", "tags", "tag", "ta"));
	json_t *members = json_pack(
		"{sO* sO* ss*}", "title",
		find_parameter(headers, query, NAMES("x-title", "title", "ti", "t")), "text",
		find_parameter(headers, query, NAMES("x-message", "message", "m")), "level",
		webhook_ntfy_level(priority));

	add_icon(members, json_string_value(tags));
	/* Not `icon`, which ntfy's clients use for a URL. */
	webhook_copy_options(members, query);
	if (json_object_get(query, "text"))
		json_object_set(members, "text", json_object_get(query, "text"));
	return members;
}

/* A group that does not fit is refused whole, and so its sender tries it again. */
static bool check_room(struct session *session, const json_t *requests, const struct node *body)
{
	const struct screen_set *set = session_kept(session);
	json_t *request;
	size_t index;
	int count = 0;

	json_array_foreach(requests, index, request) {
		if (!json_object_get(request, "incident"))
			continue;
		if (!session_may(session, PRIORITY_ALERT, body))
			return false;

		const char *name = json_string_value(json_object_get(request, "name"));

		if (name && !notification_find(set, name) &&
		    !notification_was_dismissed(set, request))
			count++;
	}
	return notifications_have_room(set, count, body);
}

/* The parameters are the same for each, so if they are wrong it is the first `notify` that fails.
 */
static bool run_requests(struct session *session, json_t *requests, json_t *parameters,
                         const struct node *body, struct reply *reply)
{
	struct node request = { .fault = body->fault };
	size_t index;

	json_array_foreach(requests, index, request.value) {
		if (!webhook_is_notify(request.value))
			continue;
		json_object_update_missing(request.value, parameters);
		if (!session_request(session, &request, reply))
			return false;
	}
	json_array_foreach(requests, index, request.value)
		if (!webhook_is_notify(request.value) && !session_request(session, &request, reply))
			return false;
	if (json_array_size(requests) > 1)
		json_object_del(reply->members, "name");
	return true;
}

bool notify_run(struct session *session, const struct node *body, struct evkeyvalq *headers,
                const char *query, struct reply *reply)
{
	json_auto_t *fields = form_parse(query ? query : "");
	struct reason why;

	if (!fields)
		return node_fail(body, ERROR_BAD_VALUE,
		                 "the query does not parse: expected NAME=VALUE, joined by '&'");
	if (query && !form_check_whole(query, body))
		return false;

	json_auto_t *parameters = read_parameters(headers, fields);
	json_auto_t *requests =
		webhook_requests(json_object_size(body->value) ? body->value : parameters, &why);

	if (!requests)
		return node_fail(body, ERROR_BAD_VALUE, "%s", why.text);
	return check_room(session, requests, body) &&
	       run_requests(session, requests, parameters, body, reply);
}
