#include "daemon/tools/import/lcdd_conf.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/names.h"
#include "daemon/log.h"
#include "daemon/tools/import/result.h"

#define BLANKS " \t"

struct outcome {
	bool carried;
	const char *cause; /* why not; NULL if nothing has asked for the setting */
};

/*
 * Reads what follows a key's '='. In LCDd's syntax, quotes may open anywhere and hold escapes.
 * Returns where the value ends in the line, or NULL if a quote is left open.
 */
static const char *read_value(const char *in, char *value)
{
	char *out = value, *end = value;
	const char *rest = in;
	bool quoted = false;

	for (; *in && (quoted || !strchr("#;", *in)); in++) {
		if (*in == '"') {
			quoted = !quoted;
		} else if (quoted && *in == '\\' && in[1]) {
			in++;
			*out++ = (char)(strchr("abfnrtv", *in) ? ' ' : *in);
		} else {
			*out++ = *in;
		}
		if (quoted || !strchr(BLANKS, *in)) {
			end = out;
			rest = in + 1;
		}
	}
	*end = '\0';
	return quoted ? NULL : rest;
}

/* Where a setting's value starts. NULL for other lines, and for quotes that only we know. */
static const char *find_value(const char *line)
{
	const char *at = line + strcspn(line, "=[#;");

	if (*at != '=')
		return NULL;
	at += 1 + strspn(at + 1, BLANKS);
	if (*at == '\'' || !strncmp(at, "“", strlen("“")))
		return NULL;
	return at;
}

/* Writes a line in our own syntax. */
static void translate_line(const char *line, const char *path, int number, FILE *out)
{
	char *value = alloc_string(line);
	const char *start = find_value(line);
	const char *rest = start ? read_value(start, value) : NULL;

	if (!rest) {
		fputs(line, out);
	} else if (*value && (*rest == '#' || *rest == ';')) {
		log_warning("%s:%d: left out, as LCDd ignores a setting with no blank before its "
		            "comment",
		            path, number);
	} else {
		fprintf(out, "%.*s", (int)(start - line), line);
		result_print_value(value, out);
	}
	fputc('\n', out);
	free(value);
}

bool lcdd_conf_parse(struct lcdd_conf *conf, const char *path, const char *text, struct reason *why)
{
	char *lines = alloc_string(text), *rest = lines, *translated;
	size_t size;
	FILE *out = alloc_check(open_memstream(&translated, &size));

	for (int number = 1; rest; number++)
		translate_line(strsep(&rest, "\n"), path, number, out);
	fclose(out);

	bool parsed = ini_parse(&conf->ini, path, translated, why);

	conf->outcomes = alloc_zeroed(conf->ini.count, sizeof *conf->outcomes);
	free(translated);
	free(lines);
	return parsed;
}

void lcdd_conf_free(struct lcdd_conf *conf)
{
	ini_free(&conf->ini);
	free(conf->outcomes);
}

static struct outcome *outcome_of(const struct lcdd_conf *conf, const struct ini_entry *entry)
{
	return &conf->outcomes[entry - conf->ini.entries];
}

/* LCDd reads [server], [menu] and the sections of the drivers that it loads. */
static bool is_read_by_lcdd(const struct ini *ini, const char *section)
{
	if (!*section || !strcasecmp(section, "server") || !strcasecmp(section, "menu"))
		return true;
	for (size_t i = 0; i < ini->count; i++)
		if (!strcasecmp(ini->entries[i].key, "Driver") &&
		    !strcasecmp(ini->entries[i].value, section))
			return true;
	return false;
}

void lcdd_conf_print_rest(const struct lcdd_conf *conf, FILE *out)
{
	const char *heading = "\n# Not carried over:\n";

	for (size_t i = 0; i < conf->ini.count; i++) {
		const struct ini_entry *entry = &conf->ini.entries[i];
		const struct outcome *outcome = outcome_of(conf, entry);

		if (outcome->carried)
			continue;
		if (!outcome->cause && !is_read_by_lcdd(&conf->ini, entry->section))
			continue;
		fprintf(out, "%s#   line %d: [%s] %s=%s", heading, entry->line, entry->section,
		        entry->key, entry->value);
		if (outcome->cause)
			fprintf(out, ": %s", outcome->cause);
		fputc('\n', out);
		heading = "";
	}
}

bool lcdd_has_section(const struct lcdd_section *section)
{
	const struct ini *ini = &section->conf->ini;

	for (size_t i = 0; i < ini->count; i++)
		if (!strcasecmp(ini->entries[i].section, section->name))
			return true;
	return false;
}

const struct ini_entry *lcdd_find(const struct lcdd_section *section, const char *key, int index)
{
	const struct ini *ini = &section->conf->ini;

	for (size_t i = 0; i < ini->count; i++) {
		const struct ini_entry *entry = &ini->entries[i];

		if (strcasecmp(entry->section, section->name) != 0 ||
		    strcasecmp(entry->key, key) != 0)
			continue;
		if (index-- == 0)
			return entry;
	}
	return NULL;
}

const char *lcdd_take_at(const struct lcdd_section *section, const char *key, int index,
                         const char *fallback)
{
	const struct ini_entry *entry = lcdd_find(section, key, index);

	if (!entry)
		return fallback;
	outcome_of(section->conf, entry)->carried = true;
	return entry->value;
}

const char *lcdd_take(const struct lcdd_section *section, const char *key, const char *fallback)
{
	return lcdd_take_at(section, key, 0, fallback);
}

static void drop_invalid(const struct lcdd_section *section, const char *key)
{
	lcdd_drop(section->conf, lcdd_find(section, key, 0), "LCDd ignores this value too");
}

long lcdd_take_number(const struct lcdd_section *section, const char *key, long fallback)
{
	const char *value = lcdd_take(section, key, "");
	char *end;
	long number = strtol(value, &end, 0);

	if (end != value && !*end)
		return number;
	drop_invalid(section, key);
	return fallback;
}

enum tristate lcdd_take_tristate(const struct lcdd_section *section, const char *key,
                                 const char *third, enum tristate fallback)
{
	static const char *const noes[] = { "0", "false", "n", "no", "off", NULL };
	static const char *const yeses[] = { "1", "true", "y", "yes", "on", NULL };
	const char *value = lcdd_take(section, key, "");

	if (names_find_any_case(noes, value) >= 0)
		return TRISTATE_NO;
	if (names_find_any_case(yeses, value) >= 0)
		return TRISTATE_YES;
	if (third && (!strcasecmp(value, third) || !strcmp(value, "2")))
		return TRISTATE_THIRD;
	drop_invalid(section, key);
	return fallback;
}

bool lcdd_take_flag(const struct lcdd_section *section, const char *key, bool fallback)
{
	return lcdd_take_tristate(section, key, NULL, fallback ? TRISTATE_YES : TRISTATE_NO) ==
	       TRISTATE_YES;
}

void lcdd_drop(struct lcdd_conf *conf, const struct ini_entry *entry, const char *cause)
{
	if (entry)
		*outcome_of(conf, entry) = (struct outcome){ .cause = cause };
}

void lcdd_warn(struct lcdd_conf *conf, const struct ini_entry *entry, const char *cause)
{
	if (entry)
		log_warning("%s:%d: %s=%s: %s", conf->ini.path, entry->line, entry->key,
		            entry->value, cause);
	lcdd_drop(conf, entry, cause);
}

void lcdd_warn_of(const struct lcdd_section *section, const char *key, const char *cause)
{
	lcdd_warn(section->conf, lcdd_find(section, key, 0), cause);
}
