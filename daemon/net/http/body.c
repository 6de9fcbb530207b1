#include "daemon/net/http/body.h"

#include <stdlib.h>
#include <string.h>

#include "common/decode.h"
#include "common/webhook.h"
#include "daemon/net/http/form.h"
#include "protocol/limits.h"

/* What a parse costs goes by its values, and a request of LIMIT_LINE bytes can have this many. */
enum { MOST_VALUES = LIMIT_LINE / 2 };

#define BLANKS " \t\r\n"

/* What a route takes besides JSON. */
struct body_kind {
	const char *const
		*fields;         /* `curl -d` calls anything a form: a real one has one of these */
	const char *text_member; /* what plain text stands for */
	size_t longest_json;
};

static const char *content_type(const struct body *body)
{
	const char *type = evhttp_find_header(body->headers, "Content-Type");

	return type ? type : "";
}

static bool is_type(const struct body *body, const char *type)
{
	return !strncasecmp(content_type(body), type, strlen(type));
}

/* Looks past a byte-order mark, blanks, and the zeros of UTF-16. */
static bool begins_with_brace(const struct body *body)
{
	for (size_t at = 0; at < body->size; at++) {
		bool in_mark = at < 4 && strchr("\xef\xbb\xbf\xfe\xff", body->bytes[at]);

		if (!in_mark && !strchr(BLANKS, body->bytes[at]))
			return body->bytes[at] == '{';
	}
	return false;
}

static bool has_too_many_values(const char *text, size_t size)
{
	size_t count = 0;

	for (size_t at = 0; at < size; at++)
		if (text[at] == ',' || text[at] == '[' || text[at] == '{')
			count++;
	return count > MOST_VALUES;
}

static bool parse_text(struct node *request, const char *text, size_t size, size_t longest)
{
	if (size <= LIMIT_LINE)
		return node_parse(request, text, size, request->fault);
	if (size > longest)
		return node_fail_too_long(request);
	if (has_too_many_values(text, size))
		return node_fail(request, ERROR_TOO_LONG,
		                 "a body takes at most %d values; have fewer alerts sent at once",
		                 MOST_VALUES);
	if (!node_parse(request, text, size, request->fault))
		return false;
	if (!json_object_get(request->value, "alerts"))
		return node_fail_too_long(request);
	return true;
}

static bool parse_json(const struct body *body, size_t longest, struct node *request)
{
	struct reason why;
	char *decoded = NULL;

	if (body->size <= 2 * LIMIT_LINE + 2 && memchr(body->bytes, '\0', body->size))
		decoded = decode_bytes(body->bytes, body->size, why.text, sizeof why.text);
	if (!decoded)
		return parse_text(request, body->bytes, body->size, longest);

	bool ok = parse_text(request, decoded, strlen(decoded), longest); /* it was UTF-16 */

	free(decoded);
	return ok;
}

static bool has_any(const json_t *fields, const char *const *names)
{
	for (; *names; names++)
		if (json_object_get(fields, *names))
			return true;
	return false;
}

static void trim_end(char *text)
{
	for (size_t size = strlen(text); size && strchr(BLANKS, text[size - 1]); size--)
		text[size - 1] = '\0';
}

static bool read_form_or_text(const struct body *body, const struct body_kind *kind, char *text,
                              struct node *request)
{
	json_auto_t *fields = NULL;

	trim_end(text);
	if (is_type(body, "application/x-www-form-urlencoded"))
		fields = form_parse(text);
	if (has_any(fields, kind->fields)) {
		request->value = json_incref(fields);
		return form_check_whole(text, request);
	}
	request->value = *text ? json_pack("{ss}", kind->text_member, text) : json_object();
	return true;
}

static bool read_any(const struct body *body, const struct body_kind *kind, struct node *request)
{
	struct reason why;

	if (begins_with_brace(body))
		return parse_json(body, kind->longest_json, request);
	if (body->size > LIMIT_LINE)
		return node_fail_too_long(request);
	if (is_type(body, "multipart/form-data")) {
		request->value = form_parse_multipart(content_type(body), body->bytes, body->size);
		if (!request->value)
			return node_fail(request, ERROR_BAD_VALUE, "the form does not parse");
		return true;
	}

	char *text = decode_bytes(body->bytes, body->size, why.text, sizeof why.text);

	if (!text)
		return node_fail(request, ERROR_BAD_VALUE, "the body is not text (%s)", why.text);

	bool ok = read_form_or_text(body, kind, text, request);

	free(text);
	return ok;
}

bool body_read_json(const struct body *body, struct node *request)
{
	if (body->size)
		return parse_json(body, LIMIT_LINE, request);
	request->value = json_object();
	return true;
}

bool body_read_screen(const struct body *body, struct node *request)
{
	const struct body_kind kind = { NAMES("text"), "text", LIMIT_LINE };

	if (!body->size || begins_with_brace(body))
		return parse_json(body, LIMIT_LINE, request);
	if (!read_any(body, &kind, request))
		return false;

	const char *text = json_string_value(json_object_get(request->value, "text"));

	json_object_update_new(request->value, webhook_plain_screen(text ? text : "", body->rows));
	json_object_del(request->value, "text");
	return true;
}

bool body_read_light(const struct body *body, struct node *request)
{
	const struct body_kind kind = { NAMES("state", "brightness", "color"), "state",
		                        LIMIT_LINE };

	return read_any(body, &kind, request);
}

/* Slack, Discord and Uptime Kuma can each send their JSON as a field of a form. */
static bool unwrap_json(struct node *request)
{
	for (const char *const *key = NAMES("payload", "payload_json", "data"); *key; key++) {
		json_auto_t *field = json_incref(json_object_get(request->value, *key));

		if (!json_is_string(field))
			continue;
		json_decref(request->value);
		return node_parse(request, json_string_value(field), json_string_length(field),
		                  request->fault);
	}
	return true;
}

bool body_read_notification(const struct body *body, struct node *request)
{
	const struct body_kind kind = { NAMES("text", "title", "message", "body", "content",
		                              "payload", "payload_json"),
		                        "text", LONGEST_BODY };

	if (!read_any(body, &kind, request))
		return false;
	if (begins_with_brace(body))
		return true;
	if (is_type(body, "application/json") && body->size && *body->bytes == '[')
		return node_fail(request, ERROR_BAD_TYPE,
		                 "this body is not understood: send " WEBHOOK_FORMATS);
	return unwrap_json(request);
}
