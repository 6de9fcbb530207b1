#include "common/names.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

/* What each kind of mistake adds to the distance between two words. */
enum { SYNONYM = 1, MISSING_LETTER = 2, SWAPPED_LETTERS = 2, WRONG_LETTER = 3, ABBREVIATION = 3 };
enum { MAX_LETTERS = 32, MAX_DISTANCE = 6 };

/* What people guess, and the name that we use. A guess may stand for several names. */
static const struct {
	const char *guess, *name;
} synonyms[] = {
	{ "back", "Escape" },     { "centre", "center" },
	{ "cls", "clear" },       { "cmd", "command" },
	{ "colour", "color" },    { "column", "col" },
	{ "del", "remove" },      { "delete", "remove" },
	{ "display", "show" },    { "echo", "show" },
	{ "error", "critical" },  { "esc", "Escape" },
	{ "exec", "command" },    { "expire", "ttl" },
	{ "expires", "ttl" },     { "gauge", "bar" },
	{ "graph", "spark" },     { "high", "foreground" },
	{ "host", "connect" },    { "interval", "every" },
	{ "label", "text" },      { "light", "backlight" },
	{ "low", "background" },  { "ls", "list" },
	{ "marquee", "ticker" },  { "message", "notify" },
	{ "message", "text" },    { "next", "Right" },
	{ "normal", "info" },     { "ok", "Enter" },
	{ "persist", "keep" },    { "press", "key" },
	{ "print", "show" },      { "progress", "bar" },
	{ "ram", "memory" },      { "refresh", "every" },
	{ "reset", "clear" },     { "return", "Enter" },
	{ "rm", "remove" },       { "screenshot", "snapshot" },
	{ "scroll", "ticker" },   { "status", "info" },
	{ "text", "lines" },      { "timeout", "ttl" },
	{ "update", "set" },      { "urgent", "alert" },
	{ "urgent", "critical" }, { "write", "show" },
	{ "x", "col" },           { "y", "row" },
};

int names_find(const char *const *names, const char *name)
{
	/* Every request comes through here, so the first letters are compared without a call. */
	for (int i = 0; names[i]; i++)
		if (*names[i] == *name && !strcmp(names[i], name))
			return i;
	return -1;
}

int names_find_any_case(const char *const *names, const char *name)
{
	for (int i = 0; names[i]; i++)
		if (!strcasecmp(names[i], name))
			return i;
	return -1;
}

static bool letters_match(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static int edit_distance(const char *a, const char *b)
{
	int rows = (int)strnlen(a, MAX_LETTERS), cols = (int)strnlen(b, MAX_LETTERS);
	int cost[MAX_LETTERS + 1][MAX_LETTERS + 1] = { 0 };

	for (int i = 0; i <= rows; i++) {
		for (int j = 0; j <= cols; j++) {
			int best = MISSING_LETTER * (i + j);

			if (i && j) {
				best = cost[i - 1][j - 1];
				if (!letters_match(a[i - 1], b[j - 1]))
					best += WRONG_LETTER;
				best = MIN(best, cost[i - 1][j] + MISSING_LETTER);
				best = MIN(best, cost[i][j - 1] + MISSING_LETTER);
			}
			if (i > 1 && j > 1 && letters_match(a[i - 1], b[j - 2]) &&
			    letters_match(a[i - 2], b[j - 1]))
				best = MIN(best, cost[i - 2][j - 2] + SWAPPED_LETTERS);
			cost[i][j] = best;
		}
	}
	return cost[rows][cols];
}

/* The dashes of an option say nothing about which one was meant. */
static const char *without_dashes(const char *word)
{
	return word + strspn(word, "-");
}

static int distance(const char *name, const char *typo)
{
	name = without_dashes(name);
	typo = without_dashes(typo);
	for (size_t i = 0; i < COUNT(synonyms); i++)
		if (!strcasecmp(synonyms[i].guess, typo) && !strcmp(synonyms[i].name, name))
			return SYNONYM;

	int edits = edit_distance(name, typo);

	if (strlen(typo) >= 3 && !strncasecmp(name, typo, strlen(typo)))
		return MIN(edits, ABBREVIATION);
	return edits;
}

const char *names_nearest(const char *const *names, const char *typo)
{
	const char *nearest = NULL;
	int least = INT_MAX;

	for (; *names; names++) {
		int cost = distance(*names, typo);

		if (cost < least) {
			least = cost;
			nearest = *names;
		}
	}
	return nearest;
}

/* A word may have about one mistake for every four letters. */
static int allowed_distance(const char *typo)
{
	int letters = (int)strnlen(without_dashes(typo), MAX_LETTERS);

	if (letters < 3)
		return letters;
	return MIN(MAX(2 * letters / 3, WRONG_LETTER), MAX_DISTANCE);
}

const char *names_suggest(const char *const *names, const char *typo)
{
	const char *nearest = names_nearest(names, typo);

	if (nearest && distance(nearest, typo) <= allowed_distance(typo))
		return nearest;
	return NULL;
}

struct hint names_hint(const char *const *names, const char *typo)
{
	const char *name = names_suggest(names, typo);
	struct hint hint = { "" };

	if (name)
		snprintf(hint.text, sizeof hint.text, "; did you mean \"%s\"?", name);
	return hint;
}

const char *names_join(const char *const *names, char *text, size_t size)
{
	size_t used = 0;

	*text = '\0';
	for (size_t i = 0; names[i] && used < size; i++) {
		const char *separator = names[i + 1] ? ", " : " or ";

		used += (size_t)snprintf(text + used, size - used, "%s%s", i ? separator : "",
		                         names[i]);
	}
	return text;
}

int names_compare(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}
