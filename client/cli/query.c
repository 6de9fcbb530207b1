/* remove, clear, list, info, stats, key and backlight: one request each, and its reply in words. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/message.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/session.h"
#include "common/names.h"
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

/* Prints what only some screens have to say, each after two spaces. */
static void print_remarks(const json_t *screen)
{
	const json_t *notification = json_object_get(screen, "notification");
	json_int_t count = json_integer_value(json_object_get(notification, "count"));

	if (notification) {
		printf("  %s ", message_flag(notification, "read") ? "read" : "unread");
		sanitize_write(stdout, message_text(notification, "level"));
		fputs(" notification", stdout);
	}
	if (count > 1)
		printf(" (x%" JSON_INTEGER_FORMAT ")", count);
	if (message_flag(screen, "held"))
		fputs("  held here; Enter lets the rotation go on", stdout);
	if (message_flag(screen, "revoked"))
		fputs("  its owner's access is revoked", stdout);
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
		const json_t *ttl = json_object_get(screen, "ttl");

		fputs(message_flag(screen, "visible") ? "* " : "  ", stdout);
		print_padded(message_text(screen, "name"), name_width);
		print_padded(message_text(screen, "owner"), owner_width);
		print_padded(message_text(screen, "priority"), 12);
		print_padded(message_flag(screen, "keep") ? "yes" : "no", 6);
		if (json_is_number(ttl))
			printf("%.0fs", json_number_value(ttl));
		else
			putchar('-');
		print_remarks(screen);
		putchar('\n');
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
                       int (*report_one)(struct session *session, const char *operand))
{
	struct session session;
	int status = EXIT_SUCCESS;

	session_open(&session, call);
	for (int i = 0; i < call->count; i++)
		if (report_one(&session, call->operands[i]))
			status = EXIT_FAILURE;
	session_close(&session);
	return status;
}

static int remove_one(struct session *session, const char *name)
{
	const char *owner = session->call->options[OPT_OWNER];

	if (owner)
		return session_report(
			session,
			json_pack("{ss,ss,ss}", "cmd", "remove", "name", name, "owner", owner),
			NULL);
	return session_report(session, json_pack("{ss,ss}", "cmd", "remove", "name", name), NULL);
}

/* The request's `id` is the key's name, and comes back in the reply. */
static void print_if_not_taken(json_t *reply)
{
	const char *key = message_text(reply, "id");

	if (json_is_false(json_object_get(reply, "taken")))
		error_print("nobody takes the key \"%s\"%s", key, names_hint(key_names, key).text);
}

static int press_one(struct session *session, const char *name)
{
	int known = names_find_any_case(key_names, name);
	json_t *request =
		json_pack("{ss,ss}", "cmd", "key", "key", known < 0 ? name : key_names[known]);

	if (known >= 0 || session->call->options[OPT_JSON])
		return session_report(session, request, NULL);
	json_object_set_new(request, "id", json_string(name));
	return session_report(session, request, print_if_not_taken);
}

static int remove_screens(const struct call *call)
{
	return report_each(call, remove_one);
}

static int press_keys(const struct call *call)
{
	return report_each(call, press_one);
}

static int clear(const struct call *call)
{
	return report(call, json_pack("{ss}", "cmd", "clear"), NULL);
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
	json_t *request = json_pack("{ss}", "cmd", "backlight");

	screen_add_light(call, request);
	if (call->count) {
		int state = options_choose(call, "state", states, *call->operands);

		json_object_set_new(request, "state", json_string(states[state]));
	}
	if (json_object_size(request) == 1)
		error_usage(call, "give on, off or auto, or else --brightness or --color");
	return report(call, request, NULL);
}

const struct command command_remove = {
	.name = "remove",
	.operands = "NAME...",
	.summary = "Remove kept screens or notifications by name",
	.examples = "  lcdmux remove show\n"
		    "  sudo lcdmux remove --owner uid:1000 weather",
	.options = TAKES(OWNER),
	.min_operands = 1,
	.max_operands = UNLIMITED,
	.run = remove_screens,
};

const struct command command_clear = {
	.name = "clear",
	.operands = "",
	.summary = "Remove all of your kept screens and notifications",
	.details = "Other users' screens stay, and so do those of a command that is still running.",
	.examples = "  lcdmux clear",
	.run = clear,
};

const struct command command_list = {
	.name = "list",
	.operands = "",
	.summary = "List the screens and notifications",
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
	.operands = "[on|off|auto]",
	.summary = "Switch, dim or colour the light, whatever the screens wish",
	.details = "What is left out stays as it is. `auto` leaves it all to the screens again.",
	.examples = "  lcdmux backlight off\n"
		    "  lcdmux backlight on --brightness 30 --color amber\n"
		    "  lcdmux backlight auto",
	.options = TAKES_LIGHT,
	.max_operands = 1,
	.run = backlight,
};
