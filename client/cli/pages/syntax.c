#include "client/cli/pages/syntax.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/number.h"
#include "common/alloc.h"
#include "common/duration.h"
#include "common/icons.h"

#define BLANKS " \t"
#define DIGITS "0123456789"
#define COMPARISON_SIGNS "<>=!"

enum { MAX_DECIMALS = 9 };

static const char *const keywords[] = { "bar", "spark", "icon", "big", NULL };
static const enum field_kind keyword_kinds[] = { FIELD_BAR, FIELD_SPARK, FIELD_ICON, FIELD_BIG };

static const struct {
	const char *sign;
	int outcomes;
} comparisons[] = {
	{ "<", IS_LESS },
	{ "<=", IS_LESS | IS_EQUAL },
	{ ">", IS_GREATER },
	{ ">=", IS_GREATER | IS_EQUAL },
	{ "=", IS_EQUAL },
	{ "==", IS_EQUAL },
	{ "!=", IS_LESS | IS_GREATER },
};

bool syntax_check_value_name(const char *name, struct reason *why)
{
	if (names_find_any_case(keywords, name) >= 0)
		return reason_set(why, "{%s ...} has a meaning of its own; choose another name",
		                  name);
	if (strpbrk(name, BLANKS "{}:" COMPARISON_SIGNS))
		return reason_set(
			why, "a value's name is one word, without any of {}:" COMPARISON_SIGNS);
	return true;
}

/* Cuts the blanks off both ends, in place. */
static char *trim(char *text)
{
	text += strspn(text, BLANKS);
	for (size_t length = strlen(text); length && strchr(BLANKS, text[length - 1]); length--)
		text[length - 1] = '\0';
	return text;
}

/* Ends `text` after its first word, and returns the rest. */
static char *split_word(char *text)
{
	char *end = text + strcspn(text, BLANKS);

	if (!*end)
		return end;
	*end = '\0';
	return trim(end + 1);
}

static bool parse_reference(const char *name, const char *argument, struct sources *sources,
                            int *source, struct reason *why)
{
	const struct builtin *builtin = builtin_find(name);

	*source = sources_find_own(sources, name);
	if (!*name)
		return reason_set(why, "the name of a value is missing");
	if (strchr(name, ':'))
		return reason_set(why, "\"%s\" is not NAME:WIDTH.DECIMALS, as in cpu:3 or load:.1",
		                  name);
	if (*source < 0 && !builtin)
		return reason_set(why, "no value is called \"%s\"%s", name,
		                  sources_hint(sources, name).text);
	if (*argument && (*source >= 0 || !builtin->takes_argument))
		return reason_set(why, "%s takes no argument, but has \"%s\"", name, argument);
	if (*source < 0)
		*source = (int)sources_add_builtin(sources, builtin, *argument ? argument : NULL);
	return true;
}

/* Cuts a final :WIDTH.DECIMALS off the text. Any other colon, as in %H:%M or %H:00, stays. */
static bool take_format(char *text, struct field *field, struct reason *why)
{
	char *colon = strrchr(text, ':');

	if (!colon || colon[1] == '0')
		return true;

	const char *point = colon + 1 + strspn(colon + 1, DIGITS), *end = point;

	if (*point == '.' && isdigit((unsigned char)point[1]))
		end = point + 1 + strspn(point + 1, DIGITS);
	if (*end || end == colon + 1)
		return true;

	long width = strtol(colon + 1, NULL, 10),
	     decimals = *point ? strtol(point + 1, NULL, 10) : -1;

	if (width > MAX_COLS || decimals > MAX_DECIMALS)
		return reason_set(why, "%s: the width is at most %d, and the decimals %d", text,
		                  MAX_COLS, MAX_DECIMALS);
	field->width = (int)width;
	field->decimals = (int)decimals;
	*colon = '\0';
	return true;
}

static bool parse_icon(char *name, struct field *field, struct reason *why)
{
	for (char *letter = name; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	field->icon = icons_find(name);
	if (field->icon >= 0)
		return true;
	return reason_set(why, "no icon is called \"%s\"%s", name,
	                  names_hint((const char *[]){ icon_nearest(name), NULL }, name).text);
}

/* What stood between two braces, which this may change. */
static bool parse_field(char *text, struct field *field, struct sources *sources,
                        struct reason *why)
{
	if (!strcmp(text, ">")) {
		field->kind = FIELD_GAP;
		return true;
	}
	if (!take_format(text, field, why))
		return false;

	char *rest = split_word(text);
	int keyword = names_find_any_case(keywords, text);

	field->kind = keyword < 0 ? FIELD_VALUE : keyword_kinds[keyword];
	if (field->kind == FIELD_ICON)
		return parse_icon(rest, field, why);
	if (field->kind != FIELD_VALUE) {
		text = rest;
		rest = split_word(text);
	}
	return parse_reference(text, rest, sources, &field->source, why);
}

/* These two take one field off the front of *text. */
static bool take_braces(const char **text, struct field *field, struct sources *sources,
                        struct reason *why)
{
	const char *start = *text + 1;
	size_t length = strcspn(start, "{}");

	if (start[length] != '}')
		return reason_set(why, "a { is not closed; to show a brace, write {{");

	char *inside = alloc_check(strndup(start, length));
	bool ok = parse_field(trim(inside), field, sources, why);

	free(inside);
	*text = start + length + 1;
	return ok;
}

static bool take_literal(const char **text, struct field *field, struct reason *why)
{
	const char *in = *text;
	char *out = alloc_zeroed(strlen(in) + 1, 1);

	field->text = out;
	for (; *in; in++) {
		if (strchr("{}", *in) && in[1] == *in)
			in++;
		else if (*in == '}')
			return reason_set(why, "a } closes nothing; to show a brace, write }}");
		else if (*in == '{')
			break;
		*out++ = (char)(iscntrl((unsigned char)*in) ? ' ' : *in);
	}
	*text = in;
	return true;
}

bool row_parse(struct row *row, const char *text, struct sources *sources, struct reason *why)
{
	bool ok = true;

	while (ok && *text) {
		if (row->count == MAX_FIELDS)
			return reason_set(why, "a row has at most %d parts", MAX_FIELDS);
		row->fields = alloc_resize(row->fields, row->count + 1, sizeof *row->fields);

		struct field *field = &row->fields[row->count++];

		*field = (struct field){ .kind = FIELD_TEXT, .source = -1, .decimals = -1 };
		if (text[0] == '{' && text[1] != '{')
			ok = take_braces(&text, field, sources, why);
		else
			ok = take_literal(&text, field, why);
	}
	return ok;
}

void row_free(struct row *row)
{
	for (size_t i = 0; i < row->count; i++)
		free(row->fields[i].text);
	free(row->fields);
}

/* NAN unless it is a number. A size may be 10G or 10 GiB, a time 2h, and a percentage 90%. */
static double parse_operand(const char *text, enum notation notation)
{
	static const char prefixes[] = "KMGT";
	double number;
	int64_t time;

	if (notation == AS_DURATION)
		return duration_parse(text, &time) ? (double)time / SECOND : NAN;

	const char *unit = number_parse(text, &number);

	if (!unit)
		return NAN;
	unit += strspn(unit, BLANKS);

	const char *prefix = *unit ? strchr(prefixes, toupper((unsigned char)*unit)) : NULL;

	if (notation == AS_BYTES && prefix)
		return number * (double)(INT64_C(1024) << 10 * (prefix - prefixes));
	return number;
}

static bool parse_comparison(struct condition *condition, char *text, const struct source *source,
                             struct reason *why)
{
	enum notation notation = source->builtin ? source->builtin->notation : AS_TEXT;
	size_t sign = strspn(text, COMPARISON_SIGNS);
	char *operand = trim(text + sign);
	size_t length = strlen(operand);

	for (size_t i = 0; i < COUNT(comparisons); i++)
		if (strlen(comparisons[i].sign) == sign &&
		    !strncmp(comparisons[i].sign, text, sign))
			condition->outcomes = comparisons[i].outcomes;
	if (!condition->outcomes)
		return reason_set(why, "%.*s is not one of <, <=, >, >=, = and !=", (int)sign,
		                  text);
	if (length >= 2 && strchr("\"'", *operand) && operand[length - 1] == *operand) {
		condition->operand = alloc_check(strndup(operand + 1, length - 2));
	} else if (!length) {
		return reason_set(why, "there is nothing to compare with");
	} else if (strpbrk(operand, COMPARISON_SIGNS)) {
		return reason_set(
			why,
			"only one comparison is possible; text with such signs goes in quotes");
	} else {
		condition->operand = alloc_string(operand);
	}
	condition->number = parse_operand(condition->operand, notation);
	if (notation != AS_TEXT && isnan(condition->number))
		return reason_set(why, "%s is a number, and \"%s\" is not", source->name, operand);
	return true;
}

/* People who have just written rows put braces here too. */
static char *without_braces(char *text)
{
	size_t length = strlen(text);

	if (*text != '{' || text[length - 1] != '}')
		return text;
	text[length - 1] = '\0';
	return trim(text + 1);
}

bool condition_parse(struct condition *condition, const char *text, struct sources *sources,
                     struct reason *why)
{
	size_t length = strcspn(text, COMPARISON_SIGNS);
	char *left = alloc_check(strndup(text, length)), *right = alloc_string(text + length);
	char *name = without_braces(trim(left));
	const char *argument = split_word(name);
	bool ok = parse_reference(name, argument, sources, &condition->source, why);

	if (ok && *right)
		ok = parse_comparison(condition, right, &sources->items[condition->source], why);
	free(left);
	free(right);
	return ok;
}
