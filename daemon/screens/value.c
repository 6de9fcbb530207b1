#include "daemon/screens/value.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/scene/text.h"

json_t *fault_to_json(const struct fault *fault)
{
	return json_pack("{ss so so}", "code", error_names[fault->code], "path",
	                 json_lossy_string(fault->path), "message",
	                 json_lossy_string(fault->message));
}

json_t *json_lossy_string(const char *bytes)
{
	char *copy = alloc_string(bytes);
	size_t size = strlen(copy);

	for (size_t at = text_valid_size(copy, size); at < size;
	     at += text_valid_size(copy + at, size - at))
		copy[at] = '?';
	json_t *string = json_stringn_nocheck(copy, size);
	free(copy);
	return string;
}

char *json_to_line(const json_t *value, size_t *size)
{
	/* Fifteen digits print 0.1 as it was written, but an id must come back exactly. */
	size_t digits = json_is_real(json_object_get(value, "id")) ? 17 : 15;
	char *line = alloc_check(json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(digits)));

	*size = strlen(line) + 1;
	line[*size - 1] = '\n';
	return line;
}

/* Its length as JSON, without the quotes. */
static size_t string_weight(const json_t *string)
{
	const unsigned char *text = (const unsigned char *)json_string_value(string);
	size_t length = json_string_length(string), weight = length;

	for (size_t i = 0; i < length; i++) {
		if (text[i] == '"' || text[i] == '\\' || text[i] == '\n' || text[i] == '\t' ||
		    text[i] == '\r')
			weight += 1;
		else if (text[i] < ' ')
			weight += 5;
	}
	return weight;
}

size_t json_measure(json_t *value, size_t per_value)
{
	size_t weight = per_value + string_weight(value), index;
	const char *key;
	json_t *each;

	json_array_foreach(value, index, each)
		weight += json_measure(each, per_value);
	json_object_foreach(value, key, each)
		weight += strlen(key) + json_measure(each, per_value);
	return weight;
}

size_t json_weight(json_t *value)
{
	return json_measure(value, 32);
}
