#include "daemon/screens/node.h"

#include <stdarg.h>
#include <string.h>

#include "common/duration.h"
#include "common/names.h"
#include "daemon/scene/text.h"
#include "protocol/limits.h"

bool node_parse(struct node *root, const char *text, size_t size, struct fault *fault)
{
	const size_t flags = JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES;
	size_t bom = size >= 3 && !memcmp(text, "\xef\xbb\xbf", 3) ? 3 : 0;
	json_error_t error;

	*root = (struct node){ .fault = fault };
	root->value = json_loadb(text + bom, size - bom, flags, &error);
	/* A whole number past 64 bits is valid JSON too. */
	if (!root->value && json_error_code(&error) == json_error_numeric_overflow)
		root->value =
			json_loadb(text + bom, size - bom, flags | JSON_DECODE_INT_AS_REAL, &error);
	if (json_is_object(root->value))
		return true;
	if (root->value)
		return node_fail_type(root, "a JSON object");

	size_t valid = text_valid_size(text, size);

	if (valid < size)
		return node_fail(root, ERROR_BAD_UTF8, "byte %zu, 0x%02x, is not valid UTF-8",
		                 valid + 1, (unsigned char)text[valid]);
	if (json_error_code(&error) == json_error_numeric_overflow)
		return node_fail(root, ERROR_BAD_VALUE,
		                 "the number that ends at byte %d is too large", error.position);
	return node_fail(root, ERROR_BAD_JSON, "broken JSON at byte %d: %s", error.position,
	                 error.text);
}

struct node node_member(const struct node *object, const char *key)
{
	json_t *value = json_object_get(object->value, key);

	return (struct node){ json_is_null(value) ? NULL : value, object, key, 0, object->fault };
}

struct node node_element(const struct node *array, size_t index)
{
	return (struct node){ json_array_get(array->value, index), array, NULL, index,
		              array->fault };
}

static void node_write_path(const struct node *node, char *path, size_t size)
{
	*path = '\0';
	if (!node->parent)
		return;
	node_write_path(node->parent, path, size);

	size_t used = strlen(path);
	if (node->key)
		snprintf(path + used, size - used, "%s%s", used ? "." : "", node->key);
	else
		snprintf(path + used, size - used, "[%zu]", node->index);
}

PRINTF(3, 0)
static void node_record(const struct node *node, enum error code, const char *format, va_list args)
{
	node->fault->code = code;
	node_write_path(node, node->fault->path, sizeof node->fault->path);
	vsnprintf(node->fault->message, sizeof node->fault->message, format, args);
}

bool node_fail(const struct node *node, enum error code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	node_record(node, code, format, args);
	va_end(args);
	return false;
}

bool node_fail_member(const struct node *object, const char *key, enum error code,
                      const char *format, ...)
{
	struct node member = node_member(object, key);
	va_list args;

	va_start(args, format);
	node_record(&member, code, format, args);
	va_end(args);
	return false;
}

bool node_fail_too_long(const struct node *request)
{
	return node_fail(request, ERROR_TOO_LONG, "a request takes at most %d bytes", LIMIT_LINE);
}

bool node_fail_type(const struct node *node, const char *expected)
{
	static const char *const types[] = {
		[JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array", [JSON_STRING] = "a string",
		[JSON_INTEGER] = "a number", [JSON_REAL] = "a number",  [JSON_TRUE] = "true",
		[JSON_FALSE] = "false",      [JSON_NULL] = "null",
	};

	return node_fail(node, ERROR_BAD_TYPE, "expected %s, not %s", expected,
	                 types[node->value ? json_typeof(node->value) : JSON_NULL]);
}

static bool node_fail_unknown(const struct node *object, const char *key, const char *const *keys,
                              const char *const *more)
{
	const char *nearest[] = { names_nearest(keys, key), more ? names_nearest(more, key) : NULL,
		                  NULL };

	return node_fail_member(object, key, ERROR_UNKNOWN_MEMBER, "unknown member \"%.64s\"%s",
	                        key, names_hint(nearest, key).text);
}

bool node_is_object(const struct node *node, const char *const *keys, const char *const *more)
{
	const char *key;
	json_t *value;

	if (!json_is_object(node->value))
		return node_fail_type(node, "an object");
	json_object_foreach(node->value, key, value)
		if (names_find(keys, key) < 0 && (!more || names_find(more, key) < 0))
			return node_fail_unknown(node, key, keys, more);
	return true;
}

bool node_is_array(const struct node *node)
{
	if (!json_is_array(node->value))
		return node_fail_type(node, "an array");
	return true;
}

bool node_is_name(const struct node *node, const char *name, size_t size)
{
	if (!size || size > LIMIT_NAME)
		return node_fail(node, size ? ERROR_LIMIT : ERROR_BAD_VALUE,
		                 "a name takes 1 to %d bytes", LIMIT_NAME);
	for (size_t i = 0; i < size; i++)
		if ((unsigned char)name[i] < ' ' || name[i] == 0x7f)
			return node_fail(node, ERROR_BAD_VALUE, "a name has no control characters");
	return true;
}

bool node_has(const struct node *object, const char *key)
{
	if (!node_member(object, key).value)
		return node_fail_member(object, key, ERROR_MISSING_MEMBER, "\"%s\" is missing",
		                        key);
	return true;
}

bool node_as_number(const struct node *node, double min, double max, double *result)
{
	double number = json_number_value(node->value);

	if (!json_is_number(node->value))
		return node_fail_type(node, "a number");
	if (number < min || number > max)
		return node_fail(node, ERROR_BAD_VALUE, "%s%s%.10g is outside %.10g..%.10g",
		                 node->key ? node->key : "", node->key ? " " : "", number, min,
		                 max);
	*result = number;
	return true;
}

bool node_as_int(const struct node *node, int min, int max, int *result)
{
	double number = 0;

	if (!node_as_number(node, min, max, &number))
		return false;
	*result = (int)number;
	if (*result != number)
		return node_fail(node, ERROR_BAD_TYPE, "expected a whole number, not %g", number);
	return true;
}

static bool node_as_string(const struct node *node, const char **result)
{
	const char *string = json_string_value(node->value);

	if (!string)
		return node_fail_type(node, "a string");
	*result = string;
	if (strlen(string) != json_string_length(node->value))
		return node_fail(node, ERROR_BAD_VALUE, "\\u0000 is not allowed here");
	return true;
}

bool node_as_name(const struct node *node, const char **result)
{
	return node_as_string(node, result) &&
	       node_is_name(node, *result, json_string_length(node->value));
}

bool node_as_choice(const struct node *node, const char *const *names, int *result)
{
	const char *name = "";
	char all[256];

	if (!node_as_string(node, &name))
		return false;
	*result = names_find(names, name);
	if (*result >= 0)
		return true;
	return node_fail(node, ERROR_BAD_VALUE, "\"%.64s\" is not %s%s", name,
	                 names_join(names, all, sizeof all), names_hint(names, name).text);
}

bool node_int(const struct node *object, const char *key, int min, int max, int *result)
{
	struct node node = node_member(object, key);

	if (!node.value)
		return true;
	return node_as_int(&node, min, max, result);
}

bool node_number(const struct node *object, const char *key, double min, double max, double *result)
{
	struct node node = node_member(object, key);

	if (!node.value)
		return true;
	return node_as_number(&node, min, max, result);
}

static bool node_as_time(const struct node *node, double min, int64_t *ns)
{
	const char *text = "";

	if (!node_as_string(node, &text))
		return false;
	/* With no unit, it is a number that has been given as a string. */
	if (!duration_parse(text, ns) || !text[strspn(text, "0123456789. ")])
		return node_fail(node, ERROR_BAD_TYPE,
		                 "expected seconds, or a time such as \"30s\", not \"%.64s\"",
		                 text);
	if ((double)*ns / SECOND < min)
		return node_fail(node, ERROR_BAD_VALUE, "\"%.64s\" is less than %g s", text, min);
	return true;
}

bool node_seconds(const struct node *object, const char *key, double min, int64_t *ns)
{
	struct node node = node_member(object, key);
	double seconds = 0;

	if (!node.value)
		return true;
	if (json_is_string(node.value))
		return node_as_time(&node, min, ns);
	if (!node_as_number(&node, min, DURATION_MAX_SECONDS, &seconds))
		return false;
	*ns = (int64_t)(seconds * 1e9 + 0.5);
	return true;
}

bool node_flag(const struct node *object, const char *key, bool *result)
{
	struct node node = node_member(object, key);

	if (!node.value)
		return true;
	if (!json_is_boolean(node.value))
		return node_fail_type(&node, "true or false");
	*result = json_is_true(node.value);
	return true;
}

bool node_string(const struct node *object, const char *key, const char **result)
{
	struct node node = node_member(object, key);

	if (!node.value)
		return true;
	return node_as_string(&node, result);
}

bool node_name(const struct node *object, const char *key, const char **result)
{
	struct node node = node_member(object, key);

	if (!node.value)
		return true;
	return node_as_name(&node, result);
}

bool node_choice(const struct node *object, const char *key, const char *const *names, int *result)
{
	struct node node = node_member(object, key);

	if (!node.value)
		return true;
	return node_as_choice(&node, names, result);
}
