#include "client/cli/pages/source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"

static const struct builtin builtins[] = {
	{ "cpu", sensor_cpu, 2 * SECOND, AS_WHOLE, false, NULL },
	{ "disk", sensor_disk, 10 * SECOND, AS_WHOLE, true, "/" },
	{ "disk_free", sensor_disk_free, 10 * SECOND, AS_BYTES, true, "/" },
	{ "hostname", sensor_hostname, 60 * SECOND, AS_TEXT, false, NULL },
	{ "ip", sensor_ip, 4 * SECOND, AS_TEXT, true, NULL },
	{ "ip6", sensor_ip6, 4 * SECOND, AS_TEXT, true, NULL },
	{ "load", sensor_load, 4 * SECOND, AS_HUNDREDTHS, false, NULL },
	{ "memory", sensor_memory, 4 * SECOND, AS_WHOLE, false, NULL },
	{ "network", sensor_network, 2 * SECOND, AS_BYTES, true, NULL },
	{ "rx", sensor_rx, 2 * SECOND, AS_BYTES, true, NULL },
	{ "temperature", sensor_temperature, 4 * SECOND, AS_WHOLE, false, NULL },
	{ "time", sensor_time, 10 * SECOND, AS_TEXT, true, "%H:%M" },
	{ "tx", sensor_tx, 2 * SECOND, AS_BYTES, true, NULL },
	{ "uptime", sensor_uptime, 20 * SECOND, AS_DURATION, false, NULL },
	{ "wifi", sensor_wifi, 4 * SECOND, AS_WHOLE, true, NULL },
};

const struct builtin *builtin_find(const char *name)
{
	for (size_t i = 0; i < COUNT(builtins); i++)
		if (!strcasecmp(builtins[i].name, name))
			return &builtins[i];
	return NULL;
}

static bool same_text(const char *a, const char *b)
{
	return a == b || (a && b && !strcmp(a, b));
}

static bool same_number(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

bool source_equals(const struct source *a, const struct source *b)
{
	return same_text(a->name, b->name) && a->builtin == b->builtin &&
	       same_text(a->argument, b->argument) && same_text(a->command, b->command) &&
	       same_text(a->file, b->file) && same_text(a->json, b->json) &&
	       a->follow == b->follow && a->every == b->every && a->timeout == b->timeout &&
	       same_number(a->scale, b->scale) && same_number(a->min, b->min) &&
	       same_number(a->max, b->max);
}

size_t sources_add_own(struct sources *sources, const char *name)
{
	sources->items = alloc_resize(sources->items, sources->count + 1, sizeof *sources->items);
	sources->items[sources->count] =
		(struct source){ .name = alloc_string(name), .scale = NAN, .min = NAN, .max = NAN };
	return sources->count++;
}

size_t sources_add_builtin(struct sources *sources, const struct builtin *builtin,
                           const char *argument)
{
	if (!argument)
		argument = builtin->default_argument;
	for (size_t i = 0; i < sources->count; i++)
		if (sources->items[i].builtin == builtin &&
		    same_text(sources->items[i].argument, argument))
			return i;

	size_t index = sources_add_own(sources, builtin->name);
	struct source *source = &sources->items[index];

	source->builtin = builtin;
	source->argument = argument ? alloc_string(argument) : NULL;
	source->every = builtin->every;
	return index;
}

int sources_find_own(const struct sources *sources, const char *name)
{
	for (size_t i = 0; i < sources->count; i++)
		if (!sources->items[i].builtin && !strcasecmp(sources->items[i].name, name))
			return (int)i;
	return -1;
}

struct hint sources_hint(const struct sources *sources, const char *typo)
{
	const char **names = alloc_zeroed(sources->count + COUNT(builtins) + 1, sizeof *names);

	for (size_t i = 0; i < sources->count; i++)
		names[i] = sources->items[i].name;
	for (size_t i = 0; i < COUNT(builtins); i++)
		names[sources->count + i] = builtins[i].name;

	struct hint hint = names_hint(names, typo);

	free(names);
	return hint;
}

void sources_free(struct sources *sources)
{
	for (size_t i = 0; i < sources->count; i++) {
		free(sources->items[i].name);
		free(sources->items[i].argument);
		free(sources->items[i].command);
		free(sources->items[i].file);
		free(sources->items[i].json);
	}
	free(sources->items);
}
