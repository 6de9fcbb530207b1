/* What tools that do not speak our protocol send, turned into requests that do. */
#pragma once

#include <jansson.h>

#include "common/reason.h"

/*
 * Reads the object that was sent as a notification: the members of `notify`, or a webhook's body.
 * Returns a new array of `notify` and `resolve` requests, which may be empty; or NULL and what is
 * wrong. Plain text is {"text": ...}.
 */
json_t *webhook_requests(json_t *body, struct reason *why);

bool webhook_is_notify(const json_t *request);

/* Copies those members of `notify` that say how it is shown, such as `level` and `hold`. */
void webhook_copy_options(json_t *request, const json_t *from);

/* The end of an error message about a body that is none of these. */
#define WEBHOOK_FORMATS                                                                            \
	"plain text, a form or JSON with \"text\", or a webhook of Alertmanager, Grafana, "        \
	"Uptime Kuma, ntfy, Gotify, Apprise, Slack or Discord"

/* The `level` for one of ntfy's priorities, a number or a name. NULL if it is the usual one. */
const char *webhook_ntfy_level(const json_t *priority);

/* The members of a screen that shows this UTF-8, a line to a row. More than `rows` lines scroll. */
json_t *webhook_plain_screen(const char *text, int rows);
