#include "daemon/net/http/metrics.h"

#include "common/macros.h"

#define COUNTER "counter", "_total"
#define GAUGE "gauge", ""

static const struct metric {
	const char *key, *type, *suffix, *help;
} metrics[] = {
	{ "uptime", "gauge", "_seconds", "Time since the daemon started." },
	{ "clients", GAUGE, "Open connections." },
	{ "screens", GAUGE, "Screens and notifications." },
	{ "connections", COUNTER, "Connections that were accepted." },
	{ "refused", COUNTER, "Connections that were turned away or dropped." },
	{ "requests", COUNTER, "Requests that were answered." },
	{ "errors", COUNTER, "Requests that failed." },
	{ "frames", COUNTER, "Frames that were drawn." },
	{ "frames_skipped", COUNTER, "Frames that a newer one overtook." },
	{ "commands", COUNTER, "Instructions sent to the controller." },
	{ "writes", COUNTER, "Data bytes sent to the controller." },
	{ "glyph_writes", COUNTER, "Data bytes that were rows of glyphs." },
	{ "clears", COUNTER, "Instructions that cleared the display." },
	{ "shifts", COUNTER, "Instructions that shifted the display." },
	{ "heals", COUNTER, "Times that the whole display was written again." },
	{ "bus_errors", COUNTER, "Times that the panel went offline." },
	{ "online", GAUGE, "1 while the panel answers, and else 0." },
};

void metrics_write(json_t *stats, struct evbuffer *out)
{
	for (const struct metric *metric = metrics; metric < metrics + COUNT(metrics); metric++) {
		char name[64];

		snprintf(name, sizeof name, "lcdmux_%s%s", metric->key, metric->suffix);
		evbuffer_add_printf(
			out, "# HELP %s %s\n# TYPE %s %s\n%s %lld\n", name, metric->help, name,
			metric->type, name,
			(long long)json_integer_value(json_object_get(stats, metric->key)));
	}
}
