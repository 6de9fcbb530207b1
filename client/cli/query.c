/* remove, list, info, stats, key and backlight: one request each, and its reply in words. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/options.h"
#include "client/cli/session.h"
#include "common/sanitize.h"
#include "protocol/key.h"

static void print_padded(const char *text, int width)
{
	int used = sanitize_write(stdout, text);

	printf("%*s", MAX(width - used, 1), "");
}

static void print_value(const json_t *value)
{
	if (json_is_string(value))
		sanitize_write(stdout, json_string_value(value));
	else if (json_is_integer(value))
		printf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
	else if (json_is_real(value))
		printf("%g", json_real_value(value));
	else if (json_is_boolean(value))
		fputs(json_is_true(value) ? "yes" : "no", stdout);
	else
		putchar('-');
}

static void print_members(json_t *object, const char *prefix)
{
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		char name[128];

		snprintf(name, sizeof name, "%s%s%s", prefix, key,
		         json_is_object(value) ? "." : "");
		if (json_is_object(value)) {
			print_members(value, name);
		} else {
			print_padded(name, 24);
			print_value(value);
			putchar('\n');
		}
	}
}

static void print_reply(json_t *reply)
{
	json_object_del(reply, "ok");
	print_members(reply, "");
}

static int widest(const json_t *screens, const char *member, size_t least)
{
	for (size_t i = 0; i < json_array_size(screens); i++)
		least = MAX(least, json_string_length(
					   json_object_get(json_array_get(screens, i), member)));
	return (int)least + 2;
}

static void print_screens(json_t *reply)
{
	json_t *screens = json_object_get(reply, "screens"), *screen;
	int name_width = widest(screens, "name", 4), owner_width = widest(screens, "owner", 5);
	size_t i;

	if (json_array_size(screens))
		printf("  %-*s%-*sPRIORITY    KEPT  TTL\n", name_width, "NAME", owner_width,
		       "OWNER");
	json_array_foreach(screens, i, screen) {
		const char *name = "", *owner = "", *priority = "";
		const json_t *ttl = json_object_get(screen, "ttl");

		json_unpack(screen, "{ss,ss,ss}", "name", &name, "priority", &priority, "owner",
		            &owner);
		fputs(json_is_true(json_object_get(screen, "visible")) ? "* " : "  ", stdout);
		print_padded(name, name_width);
		print_padded(owner, owner_width);
		print_padded(priority, 12);
		print_padded(json_is_true(json_object_get(screen, "keep")) ? "yes" : "no", 6);
		if (json_is_number(ttl))
			printf("%.0fs\n", json_number_value(ttl));
		else
			puts("-");
	}
}

static int report(const struct call *call, json_t *request, void (*print)(json_t *reply))
{
	struct session session;

	session_open(&session, call);

	int status = session_report(&session, request, print);

	session_close(&session);
	return status;
}

/* One request for each operand, carrying on after a failure. */
static int report_each(const struct call *call,
                       json_t *(*build)(const struct call *call, const char *operand))
{
	struct session session;
	int status = EXIT_SUCCESS;

	session_open(&session, call);
	for (int i = 0; i < call->count; i++)
		if (session_report(&session, build(call, call->operands[i]), NULL))
			status = EXIT_FAILURE;
	session_close(&session);
	return status;
}

static json_t *remove_request(const struct call *call, const char *name)
{
	const char *owner = call->options[OPT_OWNER];

	if (owner)
		return json_pack("{ss,ss,ss}", "cmd", "remove", "name", name, "owner", owner);
	return json_pack("{ss,ss}", "cmd", "remove", "name", name);
}

static json_t *key_request(UNUSED const struct call *call, const char *name)
{
	for (size_t i = 0; key_names[i]; i++)
		if (!strcasecmp(name, key_names[i]))
			name = key_names[i];
	return json_pack("{ss,ss}", "cmd", "key", "key", name);
}

static int remove_screens(const struct call *call)
{
	return report_each(call, remove_request);
}

static int press_keys(const struct call *call)
{
	return report_each(call, key_request);
}

static int list(const struct call *call)
{
	return report(call, json_pack("{ss}", "cmd", "list"), print_screens);
}

static int describe(const struct call *call)
{
	return report(call, json_pack("{ss}", "cmd", call->command->name), print_reply);
}

static int backlight(const struct call *call)
{
	static const char *const states[] = { "on", "off", "auto", NULL };
	const char *state = states[options_choose(call, "state", states, *call->operands)];

	return report(call, json_pack("{ss,ss}", "cmd", "backlight", "state", state), NULL);
}

const struct command command_remove = {
	.name = "remove",
	.operands = "NAME...",
	.summary = "Remove kept screens",
	.examples = "  lcdmux remove show\n"
		    "  sudo lcdmux remove --owner uid:1000 weather",
	.options = TAKES(OWNER),
	.min_operands = 1,
	.max_operands = UNLIMITED,
	.run = remove_screens,
};

const struct command command_list = {
	.name = "list",
	.operands = "",
	.summary = "List the screens",
	.details = "A star marks the one on the display.",
	.examples = "  lcdmux list\n"
		    "  lcdmux list --json | jq -r '.screens[].name'",
	.run = list,
};

const struct command command_info = {
	.name = "info",
	.operands = "",
	.summary = "Describe the display, the daemon and its limits",
	.examples = "  lcdmux info\n"
		    "  lcdmux info --json | jq .online",
	.run = describe,
};

const struct command command_stats = {
	.name = "stats",
	.operands = "",
	.summary = "Print the daemon's counters",
	.examples = "  lcdmux stats\n"
		    "  lcdmux stats --json >> counters.log",
	.run = describe,
};

const struct command command_key = {
	.name = "key",
	.operands = "KEY...",
	.summary = "Press buttons",
	.details =
		"A KEY is Up, Down, Left, Right, Enter, Escape, or any name that a client knows.",
	.examples = "  lcdmux key Right\n"
		    "  lcdmux key Down Down Enter",
	.min_operands = 1,
	.max_operands = UNLIMITED,
	.run = press_keys,
};

const struct command command_backlight = {
	.name = "backlight",
	.operands = "on|off|auto",
	.summary = "Switch the light, whatever the screens wish",
	.details = "`auto` leaves it to the screens again.",
	.examples = "  lcdmux backlight off\n"
		    "  lcdmux backlight auto",
	.min_operands = 1,
	.max_operands = 1,
	.run = backlight,
};
