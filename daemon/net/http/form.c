#include "daemon/net/http/form.h"

#include <event2/http.h>
#include <event2/keyvalq_struct.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "common/decode.h"
#include "common/names.h"

static json_t *typed_value(const char *name, const char *text)
{
	bool is_flag = names_find(NAMES("hold", "keep", "show_whole"), name) >= 0;
	bool is_number = names_find(NAMES("repeat", "brightness"), name) >= 0;

	if (is_flag && names_find_any_case(NAMES("true", "yes", "on", "1"), text) >= 0)
		return json_true();
	if (is_flag && names_find_any_case(NAMES("false", "no", "off", "0"), text) >= 0)
		return json_false();
	if (is_number && *text && !text[strspn(text, "0123456789")])
		return json_integer(strtoll(text, NULL, 10));
	return json_string(text);
}

void form_add(json_t *fields, const char *name, const char *bytes, size_t size)
{
	struct reason why;
	char *text = decode_bytes(bytes, size, why.text, sizeof why.text);

	if (text) /* or else it is a picture, or another such attachment */
		json_object_set_new(fields, name, typed_value(name, text));
	free(text);
}

json_t *form_parse(const char *text)
{
	const struct evkeyval *field;
	struct evkeyvalq list;

	if (evhttp_parse_query_str(text, &list))
		return NULL;

	json_t *fields = json_object();

	TAILQ_FOREACH(field, &list, next)
		form_add(fields, field->key, field->value, strlen(field->value));
	evhttp_clear_headers(&list);
	return fields;
}

/* libevent ends a value at a NUL. A '%' that begins no escape is passed on, as in "Disk 100%". */
bool form_check_whole(const char *text, const struct node *request)
{
	const char *nul = strstr(text, "%00");

	if (nul)
		return node_fail(
			request, ERROR_BAD_VALUE,
			"the %%00 at byte %td of the fields is no text; a '%%' is written %%25",
			nul - text + 1);
	return true;
}

/* Copies the value of `name` in a header such as `form-data; name="text"`. */
static bool read_parameter(const char *header, const char *name, char *value, size_t size)
{
	for (const char *at = strchr(header, ';'); at; at = strchr(at, ';')) {
		at += 1 + strspn(at + 1, " \t");
		if (strncasecmp(at, name, strlen(name)) != 0 || at[strlen(name)] != '=')
			continue;
		at += strlen(name) + 1;

		bool quoted = *at == '"';

		if (quoted)
			at++;
		snprintf(value, size, "%.*s", (int)strcspn(at, quoted ? "\"" : "; \r"), at);
		return true;
	}
	return false;
}

/* A part is the end of its boundary's line, headers, a blank line and the value. */
static bool add_part(json_t *fields, const char *part, const char *end)
{
	const char *blank = memmem(part, (size_t)(end - part), "\r\n\r\n", 4);
	char headers[1024], name[64];

	if (!blank)
		return false;
	snprintf(headers, sizeof headers, "%.*s", (int)(blank - part), part);
	if (!read_parameter(headers, "name", name, sizeof name))
		return false;
	form_add(fields, name, blank + 4, (size_t)(end - blank - 4));
	return true;
}

json_t *form_parse_multipart(const char *content_type, const char *bytes, size_t size)
{
	const char *end = bytes + size;
	char boundary[80] = "\r\n--";

	if (!read_parameter(content_type, "boundary", boundary + 4, sizeof boundary - 4))
		return NULL;

	size_t length = strlen(boundary);
	/* The first boundary needs no line end before it. */
	const char *part = memmem(bytes, size, boundary + 2, length - 2);
	json_auto_t *fields = json_object();

	if (!part)
		return NULL;
	for (part += length - 2; end - part < 2 || memcmp(part, "--", 2) != 0;) {
		const char *next = memmem(part, (size_t)(end - part), boundary, length);

		if (!next || !add_part(fields, part, next))
			return NULL;
		part = next + length;
	}
	return json_incref(fields);
}
