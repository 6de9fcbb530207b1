#include "common/webhook/message.h"

#include <stdarg.h>

const char *message_first(const json_t *object, ...)
{
	const char *found = "";
	va_list keys;

	va_start(keys, object);
	for (const char *key = va_arg(keys, const char *); key; key = va_arg(keys, const char *)) {
		const char *text = json_string_value(json_object_get(object, key));

		if (text && !*found)
			found = text;
	}
	va_end(keys);
	return found;
}

json_t *message_new(const char *title, const char *text, const char *level)
{
	json_t *message = json_pack("{ss ss*}", "cmd", "notify", "level", level);

	if (*title)
		json_object_set_new(message, "title", json_string(title));
	message_add_line(message, text);
	return message;
}

void message_add_line(json_t *message, const char *line)
{
	const char *text = message_first(message, "text", NULL);

	if (*line)
		json_object_set_new(message, "text",
		                    json_sprintf("%s%s%s", text, *text ? "\n" : "", line));
}
