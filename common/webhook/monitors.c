/* Monitoring systems. What is wrong is a held notification, until they say that it is resolved. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "common/names.h"
#include "common/webhook/message.h"
#include "common/webhook/readers.h"

/* Nobody stands and reads more. The rest of a group are counted, on one further notification. */
enum { ALERTS_SHOWN = 20, NAMES_COUNTED = 10 };

/* Bytes of one string. A description can be a whole runbook. */
enum { LONGEST_TEXT = 400 };

enum { KUMA_DOWN = 0, KUMA_PENDING = 2 };

struct identity {
	char text[40];
};

/* A short name for any value: FNV-1a of its JSON. */
static struct identity identify(const char *kind, const json_t *value)
{
	char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_SORT_KEYS);
	uint64_t hash = UINT64_C(0xcbf29ce484222325);
	struct identity identity;

	for (const char *at = text ? text : ""; *at; at++)
		hash = (hash ^ (unsigned char)*at) * UINT64_C(0x100000001b3);
	free(text);
	snprintf(identity.text, sizeof identity.text, "%s-%016" PRIx64, kind, hash);
	return identity;
}

static void shorten(json_t *message, const char *key)
{
	const char *text = message_first(message, key, NULL);
	int size = LONGEST_TEXT;

	if (strlen(text) <= LONGEST_TEXT)
		return;
	while ((text[size] & 0xc0) == 0x80) /* inside a character */
		size--;
	json_object_set_new(message, key, json_sprintf("%.*s...", size, text));
}

/* Takes over `message`. `since` tells one time that it went wrong from the next. */
static void add_firing(json_t *requests, struct identity name, const json_t *since, json_t *message)
{
	shorten(message, "title");
	shorten(message, "text");
	json_object_update_new(message, json_pack("{ss ss sb}", "name", name.text, "incident",
	                                          identify("since", since).text, "hold", 1));
	json_array_append_new(requests, message);
}

static void add_resolved(json_t *requests, struct identity name)
{
	json_array_append_new(requests, json_pack("{ss ss}", "cmd", "resolve", "name", name.text));
}

static const char *or_else(const char *text, const char *fallback)
{
	return *text ? text : fallback;
}

static struct identity alert_name(const json_t *alert)
{
	const json_t *fingerprint = json_object_get(alert, "fingerprint");

	return identify("alert", json_string_length(fingerprint)
	                                 ? fingerprint
	                                 : json_object_get(alert, "labels"));
}

static const char *alert_title(const json_t *alert)
{
	return or_else(message_first(json_object_get(alert, "labels"), "alertname", NULL), "Alert");
}

/* `severity` is only a custom, so this knows the usual words. */
static const char *alert_level(const json_t *alert)
{
	static const char *const critical[] = { "critical", "crit",  "emergency",
		                                "error",    "fatal", "high",
		                                "disaster", "page",  NULL };
	static const char *const info[] = {
		"info", "informational", "low", "none", "notice", NULL
	};
	const char *severity = message_first(json_object_get(alert, "labels"), "severity", NULL);

	if (names_find_any_case(critical, severity) >= 0)
		return "critical";
	return names_find_any_case(info, severity) >= 0 ? "info" : "warning";
}

static void add_alert(json_t *requests, const json_t *alert)
{
	const char *instance = message_first(json_object_get(alert, "labels"), "instance", NULL);
	const char *text = message_first(json_object_get(alert, "annotations"), "summary",
	                                 "description", "message", NULL);
	json_t *message = message_new(alert_title(alert), text, alert_level(alert));

	if (!strstr(text, instance))
		message_add_line(message, instance);
	add_firing(requests, alert_name(alert), json_object_get(alert, "startsAt"), message);
}

/* Counts the alerts that are not shown, by name. `unsent` more were left out by the sender. */
static json_t *summarize(const json_t *firing, size_t unsent)
{
	size_t more = unsent + MAX(json_array_size(firing), ALERTS_SHOWN) - ALERTS_SHOWN;
	const json_t *first = json_array_get(firing, ALERTS_SHOWN);
	json_auto_t *title = json_sprintf("%zu more alert%s", more, more == 1 ? "" : "s");
	json_auto_t *counts = json_object();
	json_t *message = message_new(json_string_value(title), "", alert_level(first)), *count;
	const char *name;

	for (size_t i = ALERTS_SHOWN; i < json_array_size(firing); i++) {
		name = alert_title(json_array_get(firing, i));
		count = json_object_get(counts, name);
		if (count || json_object_size(counts) < NAMES_COUNTED)
			json_object_set_new(counts, name,
			                    json_integer(json_integer_value(count) + 1));
	}
	json_object_foreach(counts, name, count) {
		json_auto_t *line = json_sprintf("%" JSON_INTEGER_FORMAT " %s",
		                                 json_integer_value(count), name);

		message_add_line(message, json_string_value(line));
	}
	return message;
}

static bool is_resolved(const json_t *alert, const json_t *group)
{
	const char *status = message_first(alert, "status", NULL);

	return !strcmp(or_else(status, message_first(group, "status", NULL)), "resolved");
}

/* A new array of the group's firing alerts, the gravest first. */
static json_t *sort_firing(const json_t *group)
{
	static const char *const levels[] = { "critical", "warning", "info", NULL };
	json_t *by_level[] = { json_array(), json_array(), json_array() }, *alert;
	size_t index;

	json_array_foreach(json_object_get(group, "alerts"), index, alert)
		if (json_is_object(alert) && !is_resolved(alert, group))
			json_array_append(by_level[names_find(levels, alert_level(alert))], alert);
	for (size_t i = 1; i < COUNT(by_level); i++) {
		json_array_extend(by_level[0], by_level[i]);
		json_decref(by_level[i]);
	}
	return by_level[0];
}

/* Grafana sends the same since its version 8. */
void read_alertmanager(json_t *body, json_t *requests)
{
	json_int_t unsent = MAX(json_integer_value(json_object_get(body, "truncatedAlerts")), 0);
	struct identity rest = identify("alerts", json_object_get(body, "groupKey"));
	json_auto_t *firing = sort_firing(body);
	json_t *alert;
	size_t index;

	json_array_foreach(json_object_get(body, "alerts"), index, alert)
		if (json_is_object(alert) && is_resolved(alert, body))
			add_resolved(requests, alert_name(alert));
	json_array_foreach(firing, index, alert)
		if (index < ALERTS_SHOWN)
			add_alert(requests, alert);
	if (json_array_size(firing) > ALERTS_SHOWN || (json_array_size(firing) && unsent)) {
		json_t *summary = summarize(firing, (size_t)MIN(unsent, INT32_MAX));

		add_firing(requests, rest, json_object_get(summary, "title"), summary);
	} else {
		add_resolved(requests, rest);
	}
}

/* Grafana's older alerts, which belong to a dashboard. */
void read_grafana_rule(json_t *body, json_t *requests)
{
	const json_t *id = json_object_get(body, "ruleId");
	struct identity name = identify("rule", id ? id : json_object_get(body, "ruleName"));
	const char *state = message_first(body, "state", NULL);

	if (!strcmp(state, "ok") || !strcmp(state, "paused"))
		add_resolved(requests, name);
	else
		add_firing(requests, name, json_object_get(body, "state"),
		           message_new(or_else(message_first(body, "ruleName", NULL), "Alert"),
		                       message_first(body, "message", NULL), "warning"));
}

void read_uptime_kuma(json_t *body, json_t *requests)
{
	const json_t *monitor = json_object_get(body, "monitor");
	const json_t *heartbeat = json_object_get(body, "heartbeat");
	const json_t *status = json_object_get(heartbeat, "status");
	const json_t *id = json_object_get(monitor, "id");
	struct identity name = identify("monitor", id ? id : json_object_get(monitor, "name"));

	if (!json_is_integer(status)) { /* a test, or a certificate that will soon expire */
		json_array_append_new(requests,
		                      message_new("", message_first(body, "msg", NULL), NULL));
	} else if (json_integer_value(status) == KUMA_DOWN) {
		json_auto_t *title = json_sprintf(
			"%s is down", or_else(message_first(monitor, "name", NULL), "A monitor"));

		add_firing(requests, name, status,
		           message_new(json_string_value(title),
		                       message_first(heartbeat, "msg", NULL), "critical"));
	} else if (json_integer_value(status) != KUMA_PENDING) {
		add_resolved(requests, name);
	}
}
