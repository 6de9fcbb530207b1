/* monitor: a screen for each of this machine's vital signs. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/sensors.h"
#include "client/lib/deadline.h"
#include "common/decode.h"
#include "common/glass.h"

static const char *const names[] = { "cpu", "memory", "disk", "network", "temperature", NULL };
static sensor *const sensors[] = { sensor_cpu, sensor_memory, sensor_disk, sensor_network,
	                           sensor_temperature };

struct gauge {
	size_t kind; /* an index into the two tables above */
	bool present;
	struct reading reading;
	json_t *history;
};

static void gauge_read(struct gauge *gauge, struct probe *probe)
{
	gauge->reading = (struct reading){ 0 };
	gauge->present = sensors[gauge->kind](probe, clock_now(), &gauge->reading);
	json_array_append_new(gauge->history, json_real(gauge->reading.fraction));
	if (json_array_size(gauge->history) > MAX_COLS)
		json_array_remove(gauge->history, 0);
}

static void gauge_draw(const struct gauge *gauge, struct session *session, json_t *screen)
{
	const struct reading *reading = &gauge->reading;
	char why[1], *label = decode_bytes(reading->label, strlen(reading->label), why, sizeof why);
	json_t *widgets = screen_gauge(session, label ? label : "",
	                               gauge->present ? reading->value : "?", reading->fraction);

	if (session->rows > 2)
		json_array_append_new(widgets, json_pack("{ss,si,ss}", "type", "text", "row", 2,
		                                         "text", reading->detail));
	if (session->rows > 3)
		json_array_append_new(widgets,
		                      json_pack("{ss,si,sO,si,si}", "type", "spark", "row", 3,
		                                "values", gauge->history, "min", 0, "max", 1));
	json_object_set_new(screen, "name", json_string(names[gauge->kind]));
	session_send(session, screen_with(screen, "widgets", widgets));
	free(label);
}

/* Takes the first readings. What is missing is an error only if it was asked for. */
static size_t choose_gauges(const struct call *call, struct probe *probe, struct gauge *gauges)
{
	bool named[COUNT(sensors)] = { false };
	size_t count = 0;

	for (int i = 0; i < call->count; i++)
		named[options_choose(call, "screen", names, call->operands[i])] = true;
	for (size_t kind = 0; kind < COUNT(sensors); kind++) {
		struct gauge gauge = { .kind = kind };
		const char *source = sensors[kind] == sensor_disk      ? call->options[OPT_DISK]
		                     : sensors[kind] == sensor_network ? probe->interface
		                                                       : NULL;

		if (call->count && !named[kind])
			continue;
		gauge.history = json_array();
		gauge_read(&gauge, probe);
		if (gauge.present)
			gauges[count++] = gauge;
		else if (named[kind] || source)
			error_fatal("no %s reading from %s", names[kind],
			            source ? source : "this machine");
		else
			json_decref(gauge.history);
	}
	return count;
}

static int monitor(const struct call *call)
{
	const char *disk = call->options[OPT_DISK];
	struct probe probe = { .root = "",
		               .disk = disk ? disk : "/",
		               .interface = call->options[OPT_INTERFACE] };
	int64_t every = options_interval(call, OPT_EVERY, 2 * SECOND), due = clock_now() + every;
	json_auto_t *screen = screen_from_options(call, 0);
	struct gauge gauges[COUNT(sensors)];
	size_t count = choose_gauges(call, &probe, gauges);
	struct session session;

	session_open_sized(&session, call);
	session_catch_signals(&session, NULL);
	for (enum wake wake = WAKE_BACK; wake != WAKE_QUIT;
	     wake = session_wait(&session, -1, due)) {
		for (size_t i = 0; i < count && wake == WAKE_TIME; i++)
			gauge_read(&gauges[i], &probe);
		for (size_t i = 0; i < count && (wake == WAKE_TIME || wake == WAKE_BACK); i++)
			gauge_draw(&gauges[i], &session, screen);
		if (wake == WAKE_TIME)
			due = clock_now() + every;
	}
	while (count)
		json_decref(gauges[--count].history);
	session_close(&session);
	return EXIT_SUCCESS;
}

const struct command command_monitor = {
	.name = "monitor",
	.operands = "[SCREEN...]",
	.summary = "Show CPU, memory, disk, network and temperature",
	.details = "A SCREEN is cpu, memory, disk, network or temperature; by default, all that\n"
		   "this machine has. They take turns, and end when lcdmux does.",
	.examples = "  lcdmux monitor\n"
		    "  lcdmux monitor --disk /srv --interface eth0 disk network",
	.options =
		TAKES(PRIORITY) | TAKES(DURATION) | TAKES(EVERY) | TAKES(DISK) | TAKES(INTERFACE),
	.max_operands = UNLIMITED,
	.run = monitor,
};
