#include "daemon/net/http/query.h"

#include <ctype.h>
#include <event2/keyvalq_struct.h>
#include <string.h>
#include <sys/queue.h>

#include "common/names.h"

/* libevent passes a broken escape on as it is, and cuts a value short at a NUL. */
static bool escapes_are_sound(const char *text)
{
	for (text = strchr(text, '%'); text; text = strchr(text + 1, '%')) {
		if (!isxdigit((unsigned char)text[1]) || !isxdigit((unsigned char)text[2]))
			return false;
		if (text[1] == '0' && text[2] == '0')
			return false;
	}
	return true;
}

static bool read_parameter(const struct evkeyval *parameter, bool strict, json_t *members,
                           const struct node *request)
{
	const char *key = parameter->key;

	if (json_object_get(members, key) && names_find(NAMES("dots", "owner"), key) >= 0)
		return node_fail_member(request, key, ERROR_BAD_VALUE,
		                        "the query gives this twice");
	if (!strcmp(key, "dots")) {
		json_object_set_new(
			members, key,
			json_boolean(names_find(NAMES("true", "yes", "1"), parameter->value) >= 0));
		return true;
	}
	if (!strcmp(key, "owner")) {
		if (json_object_set_new(members, key, json_string(parameter->value)))
			return node_fail_member(request, key, ERROR_BAD_UTF8,
			                        "the query is not valid UTF-8");
		return true;
	}
	if (strict)
		return node_fail_member(request, key, ERROR_UNKNOWN_MEMBER,
		                        "unknown parameter \"%.64s\"%s", key,
		                        names_hint(NAMES("owner"), key).text);
	return true;
}

bool query_read(const struct evhttp_uri *uri, bool strict, json_t *members,
                const struct node *request)
{
	const char *text = evhttp_uri_get_query(uri);
	const struct evkeyval *parameter;
	struct evkeyvalq query;
	bool ok = true;

	if (evhttp_uri_get_fragment(uri))
		return node_fail(request, ERROR_BAD_VALUE,
		                 "a '#' in a name or an owner is written %%23");
	if (!text)
		return true;
	if (!escapes_are_sound(text) || evhttp_parse_query_str(text, &query))
		return node_fail(request, ERROR_BAD_VALUE,
		                 "the query does not parse: expected NAME=VALUE, joined by '&'");
	TAILQ_FOREACH(parameter, &query, next)
		if (ok)
			ok = read_parameter(parameter, strict, members, request);
	evhttp_clear_headers(&query);
	return ok;
}
