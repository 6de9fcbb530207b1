#include "common/webhook.h"

#include <stdlib.h>
#include <string.h>

#include "common/icons.h"

#include "common/webhook/message.h"
#include "common/webhook/readers.h"

/* Each one costs a request, however few bytes it has. */
enum { MOST_ALERTS = 4096 };

/* In a form or a header, a number comes as text. */
static long long as_number(const json_t *value)
{
	if (json_is_string(value))
		return strtoll(json_string_value(value), NULL, 10);
	return json_integer_value(value);
}

const char *webhook_ntfy_level(const json_t *priority)
{
	const char *name = json_is_string(priority) ? json_string_value(priority) : "";

	if (as_number(priority) == 5 || !strcasecmp(name, "max") || !strcasecmp(name, "urgent"))
		return "critical";
	if (as_number(priority) == 4 || !strcasecmp(name, "high"))
		return "warning";
	return NULL;
}

static void read_ntfy(json_t *body, json_t *requests)
{
	json_t *message = message_new(message_first(body, "title", NULL),
	                              message_first(body, "message", NULL),
	                              webhook_ntfy_level(json_object_get(body, "priority")));
	json_t *tag;
	size_t index;

	json_array_foreach(json_object_get(body, "tags"), index, tag)
		if (json_is_string(tag) && icons_find(json_string_value(tag)) >= 0)
			json_object_set_new(message, "icon", json_string(json_string_value(tag)));
	json_array_append_new(requests, message);
}

/* Gotify's priorities run to 10, and 5 is the usual one. Apprise gives a `type` instead. */
static const char *push_level(const json_t *body)
{
	long long priority = as_number(json_object_get(body, "priority"));
	const char *type = message_first(body, "type", NULL);

	if (priority >= 8 || !strcmp(type, "failure"))
		return "critical";
	if (priority >= 6 || !strcmp(type, "warning"))
		return "warning";
	return NULL;
}

void webhook_copy_options(json_t *request, const json_t *from)
{
	static const char *const keys[] = { "name", "level", "duration", "repeat", "hold", "ttl" };

	for (size_t i = 0; i < COUNT(keys); i++)
		if (json_object_get(from, keys[i]))
			json_object_set(request, keys[i], json_object_get(from, keys[i]));
}

/* Whoever writes such a body by hand may add our own members to it. */
static void read_push(json_t *body, json_t *requests)
{
	json_t *message =
		message_new(message_first(body, "title", NULL),
	                    message_first(body, "message", "body", "text", NULL), push_level(body));

	webhook_copy_options(message, body);
	json_array_append_new(requests, message);
}

/* The daemon checks these, so that a misspelt member gets its usual error. */
static void read_own(json_t *body, json_t *requests)
{
	json_t *request = json_copy(body);

	json_object_set_new(request, "cmd", json_string("notify"));
	json_array_append_new(requests, request);
}

/* The first row with a member that the body has is its sender's. */
static const struct format {
	const char *senders;
	const char *members[9];
	webhook_reader *read;
} formats[] = {
	{ "Alertmanager or Grafana", { "alerts" }, read_alertmanager },
	{ "Grafana", { "ruleName" }, read_grafana_rule },
	{ "Uptime Kuma", { "heartbeat", "msg" }, read_uptime_kuma },
	{ "ntfy", { "topic" }, read_ntfy },
	{ "Gotify or Apprise", { "message", "body" }, read_push },
	{ "Discord", { "content", "embeds" }, read_discord },
	{ "Slack",
	  { "blocks", "attachments", "channel", "username", "icon_emoji", "icon_url", "mrkdwn",
	    "unfurl_links" },
	  read_slack },
	{ NULL, { "text", "title", "icon", "cmd" }, read_own },
};

static const struct format *format_find(const json_t *body)
{
	for (const struct format *format = formats; format < formats + COUNT(formats); format++)
		for (const char *const *member = format->members; *member; member++)
			if (json_object_get(body, *member))
				return format;
	return NULL;
}

bool webhook_is_notify(const json_t *request)
{
	return !strcmp(message_first(request, "cmd", NULL), "notify");
}

static bool says_nothing(const json_t *request)
{
	return webhook_is_notify(request) &&
	       !*message_first(request, "text", "title", "icon", NULL);
}

json_t *webhook_requests(json_t *body, struct reason *why)
{
	const struct format *format = format_find(body);
	const json_t *alerts = json_object_get(body, "alerts");

	if (json_object_get(body, "cmd") && !webhook_is_notify(body)) {
		reason_set(why, "\"cmd\" can only be \"notify\" here");
		return NULL;
	}
	if (!format || (alerts && !json_is_array(alerts))) {
		reason_set(why, "this body is not understood: send " WEBHOOK_FORMATS);
		return NULL;
	}

	if (json_array_size(alerts) > MOST_ALERTS) {
		reason_set(why, "a group takes at most %d alerts", MOST_ALERTS);
		return NULL;
	}

	json_auto_t *requests = json_array();

	format->read(body, requests);
	if (format->senders && says_nothing(json_array_get(requests, 0))) {
		reason_set(why,
		           "this looks like a body of %s, but has no text: send " WEBHOOK_FORMATS,
		           format->senders);
		return NULL;
	}
	return json_incref(requests);
}

static json_t *split_lines(const char *text)
{
	json_t *lines = json_array();

	while (text[strspn(text, "\r\n")]) {
		size_t size = strcspn(text, "\r\n");

		json_array_append_new(lines, json_stringn(text, size));
		text += size;
		if (*text == '\r')
			text++;
		if (*text == '\n')
			text++;
	}
	return lines;
}

json_t *webhook_plain_screen(const char *text, int rows)
{
	json_auto_t *lines = split_lines(text);

	if (json_array_size(lines) <= (size_t)rows)
		return json_pack("{sO}", "lines", lines);
	return json_pack("{s[{ss s[{ss ss ss}]}]}", "widgets", "type", "frame", "widgets", "type",
	                 "text", "text", text, "overflow", "wrap");
}
