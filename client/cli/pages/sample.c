#include "client/cli/pages/sample.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/lines.h"
#include "client/cli/number.h"
#include "client/cli/scrollback.h"
#include "common/alloc.h"
#include "common/decode.h"

#define UNKNOWN "--"
#define MAX_NUMBER 1e18 /* a longer run of digits is an identifier, and stays text */

/* Takes the first line that is not blank. False if this is not text. */
static bool set_text(struct sample *sample, const char *bytes, size_t size)
{
	json_auto_t *lines = scrollback_read(NULL, bytes, MIN(size, 8 * sizeof sample->text));
	size_t first = 0;

	if (!lines)
		return false;
	while (first < json_array_size(lines) && lines_is_blank(lines, first))
		first++;

	const char *text = first < json_array_size(lines)
	                           ? json_string_value(json_array_get(lines, first))
	                           : "";

	text += strspn(text, " ");

	size_t length = strnlen(text, sizeof sample->text - 1);

	while ((text[length] & 0xc0) == 0x80) /* not in the middle of a character */
		length--;
	*sample = (struct sample){ .number = NAN };
	memcpy(sample->text, text, length);
	return true;
}

static void find_number(struct sample *sample)
{
	double number;
	const char *unit = number_parse(sample->text, &number);

	if (unit && fabs(number) < MAX_NUMBER) {
		sample->number = number;
		sample->unit = (size_t)(unit - sample->text);
	}
}

/* Follows a path such as a.b.0.c. A path of "." is the whole. */
static const json_t *find_member(const json_t *json, const char *path)
{
	char *copy = alloc_string(path), *rest, *end;

	for (char *step = strtok_r(copy, ".", &rest); step; step = strtok_r(NULL, ".", &rest)) {
		unsigned long index = strtoul(step, &end, 10);

		if (json_is_array(json) && !*end)
			json = json_array_get(json, index);
		else
			json = json_object_get(json, step);
	}
	free(copy);
	return json;
}

static json_t *parse_json(const char *bytes, size_t size, struct reason *why)
{
	char cause[128];
	char *text = decode_bytes(bytes, size, cause, sizeof cause);
	json_error_t error;

	if (!text) {
		reason_set(why, "not JSON: %s", cause);
		return NULL;
	}

	json_t *json = json_loads(text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &error);

	if (!json)
		reason_set(why, "not JSON: %s", error.text);
	free(text);
	return json;
}

static bool read_json(struct sample *sample, const char *path, const char *bytes, size_t size,
                      struct reason *why)
{
	json_auto_t *json = parse_json(bytes, size, why);
	const json_t *member = find_member(json, path);

	if (!json)
		return false;
	if (!member || json_is_null(member))
		return reason_set(why, "the JSON has no %s", path);
	if (json_is_object(member) || json_is_array(member))
		return reason_set(why, "in the JSON, %s is not one text or number", path);
	*sample = (struct sample){ .number = NAN };
	if (json_is_boolean(member)) {
		snprintf(sample->text, sizeof sample->text,
		         json_is_true(member) ? "true" : "false");
		sample->number = json_is_true(member) ? 1 : 0;
		sample->unit = strlen(sample->text);
	} else if (json_is_number(member)) {
		snprintf(sample->text, sizeof sample->text, "%.15g", json_number_value(member));
	} else {
		set_text(sample, json_string_value(member), json_string_length(member));
	}
	return true;
}

static bool apply_scale(struct sample *sample, double scale, struct reason *why)
{
	struct sample scaled = { .number = sample->number * scale };

	if (!(fabs(scaled.number) < MAX_NUMBER))
		return reason_set(why, "\"%s\" is not a number to scale", sample->text);
	scaled.unit = (size_t)snprintf(scaled.text, sizeof scaled.text, "%.12g", scaled.number);
	if (scaled.unit + strlen(sample->text + sample->unit) < sizeof scaled.text)
		snprintf(scaled.text + scaled.unit, sizeof scaled.text - scaled.unit, "%s",
		         sample->text + sample->unit);
	find_number(&scaled); /* without the error of binary fractions, so that = works */
	*sample = scaled;
	return true;
}

bool sample_from_output(struct sample *sample, const struct source *source, const char *bytes,
                        size_t size, struct reason *why)
{
	if (source->json && !read_json(sample, source->json, bytes, size, why))
		return false;
	if (!source->json && !set_text(sample, bytes, size))
		return reason_set(why, "this is not text");
	find_number(sample);
	if (isnan(source->scale))
		return true;
	return apply_scale(sample, source->scale, why);
}

/* Negative `decimals` leave them to the notation. */
static struct number_text write_number(double number, enum notation notation, int decimals)
{
	struct number_text result;

	if (notation == AS_BYTES)
		return number_as_bytes(number, decimals);
	if (decimals < 0 && notation == AS_DURATION)
		return number_as_duration(number);
	if (decimals < 0)
		decimals = notation == AS_HUNDREDTHS ? 2 : 0;
	snprintf(result.text, sizeof result.text, "%.*f", decimals, number);
	if (!result.text[strspn(result.text, "-0.")]) /* not -0 */
		snprintf(result.text, sizeof result.text, "%.*f", decimals, 0.0);
	return result;
}

void sample_from_reading(struct sample *sample, const struct reading *reading,
                         enum notation notation)
{
	*sample = (struct sample){ .number = reading->number, .notation = notation };
	if (notation == AS_TEXT) {
		set_text(sample, reading->text, strlen(reading->text));
		find_number(sample);
		return;
	}
	snprintf(sample->text, sizeof sample->text, "%s",
	         write_number(reading->number, notation, -1).text);
	sample->unit = strlen(sample->text);
}

char *sample_format(const struct sample *sample, int width, int decimals)
{
	enum { SIZE = SAMPLE_BYTES + sizeof(struct number_text) };
	bool is_text = sample && isnan(sample->number);
	char text[SIZE], *padded = alloc_zeroed(SIZE + (size_t)width, 1);

	if (!sample)
		snprintf(text, sizeof text, UNKNOWN);
	else if (is_text || decimals < 0)
		snprintf(text, sizeof text, "%s", sample->text);
	else
		snprintf(text, sizeof text, "%s%s",
		         write_number(sample->number, sample->notation, decimals).text,
		         sample->text + sample->unit);

	int padding = MAX(width - lines_count_cells(text), 0);

	if (is_text)
		sprintf(padded, "%s%*s", text, padding, "");
	else
		sprintf(padded, "%*s%s", padding, "", text);
	return padded;
}

static int outcome_of(double a, double b)
{
	if (a == b)
		return IS_EQUAL;
	return a < b ? IS_LESS : IS_GREATER;
}

bool sample_satisfies(const struct sample *sample, const struct condition *condition)
{
	if (!sample)
		return false;
	if (!condition->outcomes)
		return *sample->text && sample->number != 0;
	if (isnan(condition->number)) {
		int order = strcmp(sample->text, condition->operand);

		return condition->outcomes & outcome_of(order, 0);
	}
	if (isnan(sample->number)) /* text is no less or greater than a number, but differs */
		return condition->outcomes == (IS_LESS | IS_GREATER);

	/* A built-in percentage is compared as it is shown. */
	double number = sample->notation == AS_WHOLE ? rint(sample->number) : sample->number;

	return condition->outcomes & outcome_of(number, condition->number);
}
