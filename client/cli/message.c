#include "client/cli/message.h"

#include <fnmatch.h>
#include <string.h>

#include "common/macros.h"
#include "protocol/error.h"

const char *message_text(const json_t *message, const char *member)
{
	const char *text = json_string_value(json_object_get(message, member));

	return text ? text : "";
}

bool message_has(const json_t *message, const char *member, const char *text)
{
	return !strcmp(message_text(message, member), text);
}

bool message_flag(const json_t *message, const char *member)
{
	return json_is_true(json_object_get(message, member));
}

bool message_lists(const json_t *array, const char *text)
{
	for (size_t i = 0; i < json_array_size(array); i++) {
		const char *element = json_string_value(json_array_get(array, i));

		if (element && !strcmp(element, text))
			return true;
	}
	return false;
}

bool message_lists_screen(const json_t *screens, const char *name, bool kept)
{
	for (size_t i = 0; i < json_array_size(screens); i++) {
		const json_t *screen = json_array_get(screens, i);

		if (message_has(screen, "name", name) && message_flag(screen, "keep") == kept)
			return true;
	}
	return false;
}

bool message_is_misfit(const json_t *reply)
{
	static const char *const paths[] = { "lines*]", "*.row", "*.col", "*.width", "*.height" };
	const json_t *error = json_object_get(reply, "error");

	if (!message_has(error, "code", error_names[ERROR_BAD_VALUE]))
		return false;
	for (size_t i = 0; i < COUNT(paths); i++)
		if (!fnmatch(paths[i], message_text(error, "path"), 0))
			return true;
	return false;
}

bool message_is_unknown_member(const json_t *reply, const char *member)
{
	const json_t *error = json_object_get(reply, "error");

	return message_has(error, "code", error_names[ERROR_UNKNOWN_MEMBER]) &&
	       message_has(error, "path", member);
}
