/* monitor: a screen for each of a few built-in values. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/number.h"
#include "client/cli/options.h"
#include "client/cli/pages/value.h"
#include "client/cli/screen.h"
#include "common/clock.h"
#include "common/decode.h"

enum kind { CPU, MEMORY, DISK, NETWORK, TEMPERATURE, KIND_COUNT };
static const char *const kind_names[] = { "cpu", "memory", "disk", "network", "temperature", NULL };

struct gauge {
	char name[32]; /* of its screen */
	struct source source;
	struct value *value;
};

struct monitor {
	struct gauge gauges[KIND_COUNT + MAX_DISKS];
	size_t count;
	int64_t every;
};

static json_t *spark_widget(const struct value *value, int row)
{
	const double *numbers;
	size_t count = value_history(value, &numbers);
	json_t *levels = json_array();

	for (size_t i = 0; i < count; i++)
		json_array_append_new(levels,
		                      json_real(number_fraction(numbers[i], 0,
		                                                value_reading(value)->full_scale)));
	return json_pack("{ss,si,so,si,si}", "type", "spark", "row", row, "values", levels, "min",
	                 0, "max", 1);
}

static void gauge_draw(const struct gauge *gauge, struct session *session, json_t *screen)
{
	const struct reading *reading = value_reading(gauge->value);
	bool known = value_sample(gauge->value, clock_now());
	char why[1], *label = decode_bytes(reading->label, strlen(reading->label), why, sizeof why);
	json_t *widgets = screen_gauge(session, known && label ? label : gauge->name,
	                               known ? reading->value : "--",
	                               number_fraction(reading->number, 0, reading->full_scale));

	if (session->rows > 2)
		json_array_append_new(widgets, json_pack("{ss,si,ss}", "type", "text", "row", 2,
		                                         "text", reading->detail));
	if (session->rows > 3)
		json_array_append_new(widgets, spark_widget(gauge->value, 3));
	json_object_set_new(screen, "name", json_string(gauge->name));
	session_send(session, screen_with(screen, "widgets", widgets));
	free(label);
}

/*
 * Takes the first reading of the `number`th gauge of a kind. One that this machine cannot give is
 * left out, or is an error if the user asked for it.
 */
static void add_gauge(struct monitor *monitor, enum kind kind, size_t number, const char *argument,
                      bool named)
{
	const struct builtin *builtin = builtin_find(kind_names[kind]);
	struct gauge *gauge = &monitor->gauges[monitor->count];

	gauge->source = (struct source){ .builtin = builtin,
		                         .argument = (char *)(argument ? argument
		                                                       : builtin->default_argument),
		                         .every = monitor->every };
	gauge->value = value_new(&gauge->source);
	if (number == 1)
		snprintf(gauge->name, sizeof gauge->name, "%s", builtin->name);
	else
		snprintf(gauge->name, sizeof gauge->name, "%s%zu", builtin->name, number);
	value_update(gauge->value, true, clock_now());
	if (value_sample(gauge->value, clock_now()))
		monitor->count++;
	else if (named || argument)
		error_fatal("no %s reading from %s", builtin->name,
		            argument ? argument : "this machine");
	else
		value_free(gauge->value);
}

static void choose_gauges(struct monitor *monitor, const struct call *call)
{
	bool named[KIND_COUNT] = { false };

	for (int i = 0; i < call->count; i++)
		named[options_choose(call, "screen", kind_names, call->operands[i])] = true;
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		if (call->count && !named[kind])
			continue;
		if (kind == DISK && call->disks[0]) {
			for (size_t i = 0; call->disks[i]; i++)
				add_gauge(monitor, kind, i + 1, call->disks[i], true);
		} else {
			add_gauge(monitor, kind, 1,
			          kind == NETWORK ? call->options[OPT_INTERFACE] : NULL,
			          named[kind]);
		}
	}
}

static int run_monitor(const struct call *call)
{
	struct monitor monitor = { .every = options_interval(call, OPT_EVERY, 2 * SECOND) };
	json_auto_t *screen = screen_from_options(call, 0);
	struct session session;
	int64_t due = 0;

	choose_gauges(&monitor, call);
	session_follow(&session, call);
	session_catch_signals(&session, NULL);
	for (enum wake wake = WAKE_BACK; wake != WAKE_QUIT;
	     wake = session_wait(&session, -1, due)) {
		if (wake != WAKE_TIME && wake != WAKE_BACK && wake != WAKE_RESIZED)
			continue;
		due = NEVER;
		for (size_t i = 0; i < monitor.count; i++) {
			int64_t next = value_update(monitor.gauges[i].value, true, clock_now());

			due = MIN(due, next);
			gauge_draw(&monitor.gauges[i], &session, screen);
		}
	}
	for (size_t i = 0; i < monitor.count; i++)
		value_free(monitor.gauges[i].value);
	session_close(&session);
	return EXIT_SUCCESS;
}

const struct command command_monitor = {
	.name = "monitor",
	.operands = "[SCREEN...]",
	.summary = "Show CPU, memory, disk, network and temperature",
	.details =
		"A SCREEN is cpu, memory, disk, network or temperature; by default, all that\n"
		"this machine has. They take turns, and end when lcdmux does. To lay out screens\n"
		"of your own, see `lcdmux pages`.",
	.examples = "  lcdmux monitor\n"
		    "  lcdmux monitor --disk / --disk /srv --interface eth0 disk network",
	.options =
		TAKES(PRIORITY) | TAKES(DURATION) | TAKES(EVERY) | TAKES(DISK) | TAKES(INTERFACE),
	.max_operands = UNLIMITED,
	.run = run_monitor,
};
