#include "daemon/tools/setup/draft.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/tools/import/result.h"

void draft_put(struct draft *draft, const struct draft_key *new)
{
	struct draft_key *key = draft->keys;

	for (; key < draft->keys + draft->count; key++)
		if (!strcmp(key->section, new->section) && !strcmp(key->key, new->key))
			break;
	if (key == draft->keys + draft->count)
		draft->count++;
	assert(draft->count <= DRAFT_KEYS);
	*key = *new;
}

void draft_set(struct draft *draft, const char *name, const char *value)
{
	struct draft_key new = { .section = "display" };
	const char *dot = strchr(name, '.');

	if (dot)
		snprintf(new.section, sizeof new.section, "%.*s", (int)(dot - name), name);
	snprintf(new.key, sizeof new.key, "%.31s", dot ? dot + 1 : name);
	snprintf(new.value, sizeof new.value, "%s", value);
	draft_put(draft, &new);
}

void draft_set_all(struct draft *draft, const char *list)
{
	char item[128];

	while (config_next_item(&list, item, sizeof item)) {
		char *equals = strchr(item, '=');

		*equals = '\0';
		draft_set(draft, item, equals + 1);
	}
}

void draft_print_section(const struct draft *draft, const char *section, FILE *out)
{
	for (const struct draft_key *key = draft->keys; key < draft->keys + draft->count; key++) {
		if (strcasecmp(key->section, section) != 0)
			continue;
		fprintf(out, "%s = ", key->key);
		result_print_value(key->value, out);
		fputc('\n', out);
	}
}

static bool starts_section(const struct draft *draft, int index)
{
	for (int i = 0; i < index; i++)
		if (!strcmp(draft->keys[i].section, draft->keys[index].section))
			return false;
	return true;
}

void draft_print(const struct draft *draft, FILE *out)
{
	for (int i = 0; i < draft->count; i++) {
		if (!starts_section(draft, i))
			continue;
		fprintf(out, "%s[%s]\n", i ? "\n" : "", draft->keys[i].section);
		draft_print_section(draft, draft->keys[i].section, out);
	}
}

bool draft_panel(const struct draft *draft, struct panel_settings *panel, struct reason *why)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = alloc_check(open_memstream(&text, &size));
	struct config *config = NULL;
	struct reason cause;
	struct ini ini;

	draft_print(draft, out);
	fclose(out);
	if (ini_parse(&ini, "", text, &cause))
		config = config_read(&ini, &cause);
	ini_free(&ini);
	free(text);
	if (!config) /* without the number of a line that no one has seen */
		return reason_set(why, "%s", cause.text + strspn(cause.text, ":0123456789 "));
	*panel = config->hardware.panel;
	config_free(config);
	return true;
}
