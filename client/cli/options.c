#include "client/cli/options.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/number.h"
#include "common/duration.h"
#include "common/names.h"

static const struct {
	const char *name, *value, *help;
} options[OPTION_COUNT] = {
	[OPT_NAME] = { "--name", "NAME", "the screen to make or replace (the command's name)" },
	[OPT_PRIORITY] = { "--priority", "CLASS",
	                   "hidden, background, info, foreground, alert, input" },
	[OPT_TTL] = { "--ttl", "TIME", "how long the screen lasts: 30s, 5m, 2h or off" },
	[OPT_DURATION] = { "--duration", "TIME", "its turn among others; 0 holds the display" },
	[OPT_BRIGHTNESS] = { "--brightness", "N", "of the light, from 0 to 100" },
	[OPT_COLOR] = { "--color", "COLOR", "of the light: a name such as amber, or '#rrggbb'" },
	[OPT_TITLE] = { "--title", "TEXT", "a heading" },
	[OPT_LEVEL] = { "--level", "LEVEL", "info, warning or critical; the highest goes first" },
	[OPT_ICON] = { "--icon", "NAME", "a built-in icon, such as bell, check or warning" },
	[OPT_HOLD] = { "--hold", NULL, "stay until a key dismisses it, or `remove` names it" },
	[OPT_REPEAT] = { "--repeat", "N", "show it N times (1)" },
	[OPT_WRAP] = { "--wrap", NULL, "break long lines at spaces, and scroll up" },
	[OPT_CENTER] = { "--center", NULL, "put each line in the middle" },
	[OPT_BIG] = { "--big", NULL, "draw a number or a time in big digits" },
	[OPT_CLIP] = { "--clip", NULL, "cut long lines off" },
	[OPT_SPEED] = { "--speed", "N", "cells a second (3)" },
	[OPT_MIN] = { "--min", "N", "the value of an empty bar (0)" },
	[OPT_MAX] = { "--max", "N", "the value of a full bar (100)" },
	[OPT_EVERY] = { "--every", "TIME", "how often to refresh (2s)" },
	[OPT_DISK] = { "--disk", "PATH", "a file system to show (/); may be repeated" },
	[OPT_INTERFACE] = { "--interface", "NAME", "the network interface to show (the busiest)" },
	[OPT_CHECK] = { "--check", NULL, "check the file, and run nothing" },
	[OPT_ONCE] = { "--once", NULL, "print the pages, and exit" },
	[OPT_KEEP] = { "--keep", NULL, "keep each screen that does not say otherwise" },
	[OPT_OWNER] = { "--owner", "OWNER", "whose screen, as in `list`; for root or an admin" },
	[OPT_GLASS] = { "--glass", NULL, "the rows as the panel spells them" },
	[OPT_PNG] = { "--png", "FILE", "write a picture; - is standard output" },
	[OPT_FRAMES] = { "--frames", "N", "stop after N frames" },
	[OPT_CONNECT] = { "--connect", "ADDRESS",
	                  "PATH, HOST:PORT or tls://HOST:PORT ($LCDMUX_ADDRESS)" },
	[OPT_TOKEN_FILE] = { "--token-file", "FILE",
	                     "a file that holds the token (or $LCDMUX_TOKEN)" },
	[OPT_CA_FILE] = { "--ca-file", "FILE",
	                  "the authorities that TLS trusts ($LCDMUX_CA_FILE)" },
	[OPT_TIMEOUT] = { "--timeout", "TIME", "how long to wait for a reply (5s)" },
	[OPT_JSON] = { "--json", NULL, "print the daemon's replies, for scripts" },
	[OPT_HELP] = { "--help", NULL, "print help" },
	[OPT_VERSION] = { "--version", NULL, "print the version" },
};

/* Not getopt(), which would take "-5°C" and "--- News ---" for options. */
static bool looks_like_option(const char *word)
{
	size_t dashes = strspn(word, "-");

	return (dashes == 1 || dashes == 2) && isalpha((unsigned char)word[dashes]);
}

static bool includes(uint64_t mask, enum option option)
{
	return mask >> option & 1;
}

static uint64_t allowed(const struct call *call)
{
	return call->command ? call->command->options | TAKES_COMMON : UINT64_MAX;
}

static enum option find_option(const struct call *call, const char *word)
{
	const char *names[OPTION_COUNT + 1] = { NULL };
	size_t length = strcspn(word, "="), count = 0;

	if (!strcmp(word, "-h"))
		return OPT_HELP;
	for (enum option i = 0; i < OPTION_COUNT; i++) {
		if (!strncmp(options[i].name, word, length) && !options[i].name[length])
			return i;
		if (includes(allowed(call), i))
			names[count++] = options[i].name;
	}

	char name[64];

	snprintf(name, sizeof name, "%.*s", (int)length, word);

	const char *meant = names_suggest(names, name);

	if (meant)
		error_usage(call, "unknown option %s; did you mean %s?", name, meant);
	error_usage(call, "unknown option %s. Text that starts with a dash goes after --", name);
}

static void add_disk(struct call *call, const char *path)
{
	size_t count = 0;

	while (call->disks[count])
		count++;
	if (count == MAX_DISKS)
		error_usage(call, "--disk may be given at most %d times", MAX_DISKS);
	call->disks[count] = path;
}

/* Returns the last word that the option used. */
static char **take_option(struct call *call, char **word)
{
	enum option option = find_option(call, *word);
	const char *equals = strchr(*word, '=');

	if (equals && !options[option].value)
		error_usage(call, "%s takes no value", options[option].name);
	if (equals)
		call->options[option] = equals + 1;
	else if (options[option].value)
		call->options[option] = *++word;
	else
		call->options[option] = "";
	if (!call->options[option])
		error_usage(call, "%s needs its %s", options[option].name, options[option].value);
	if (option == OPT_DISK)
		add_disk(call, call->options[option]);
	return word;
}

static void take_command(struct call *call, const struct command *const *commands, const char *word)
{
	const char *names[32] = { NULL };

	if (!strcmp(word, "help")) {
		call->options[OPT_HELP] = "";
		return;
	}
	for (size_t i = 0; commands[i] && i < COUNT(names) - 1; i++)
		names[i] = commands[i]->name;

	int index = names_find(names, word);

	if (index < 0)
		error_usage(call, "unknown command \"%s\"%s", word, names_hint(names, word).text);
	call->command = commands[index];
}

static void check(const struct call *call)
{
	const struct command *command = call->command;

	if (!command)
		error_usage(call, "a command is needed, as in: lcdmux show Hello");
	for (enum option i = 0; i < OPTION_COUNT; i++)
		if (call->options[i] && !includes(allowed(call), i))
			error_usage(call, "%s does not take %s", command->name, options[i].name);
	if (call->count < command->min_operands)
		error_usage(call, "%s needs %s", command->name, command->operands);
	if (command->max_operands != UNLIMITED && call->count > command->max_operands)
		error_usage(call, "%s has no use for \"%s\"", command->name,
		            call->operands[command->max_operands]);
}

void options_parse(struct call *call, const struct command *const *commands, char **argv)
{
	bool literal = false;

	*call = (struct call){ .operands = argv };
	for (char **word = argv + 1; *word; word++) {
		if (!literal && !strcmp(*word, "--")) {
			literal = true;
		} else if (!literal && looks_like_option(*word)) {
			word = take_option(call, word);
		} else if (!call->command) {
			take_command(call, commands, *word);
		} else {
			call->operands[call->count++] = *word;
			if (call->command->takes_command)
				literal = true;
		}
	}
	call->operands[call->count] = NULL;
	if (!call->options[OPT_HELP] && !call->options[OPT_VERSION])
		check(call);
}

static const char *help_of(enum option option, const struct command *command)
{
	if (command && command->option_help[option])
		return command->option_help[option];
	return options[option].help;
}

void options_describe(uint64_t mask, const struct command *command)
{
	for (enum option i = 0; i < OPTION_COUNT; i++)
		if (includes(mask, i))
			printf("  %s %-*s %s\n", options[i].name, 18 - (int)strlen(options[i].name),
			       options[i].value ? options[i].value : "", help_of(i, command));
}

int64_t options_time(const struct call *call, enum option option, int64_t otherwise)
{
	const char *text = call->options[option];
	int64_t time = otherwise;

	if (text && !duration_parse(text, &time))
		error_usage(call, "%s: \"%s\" is not a time such as 500ms, 10s, 5m or 2h",
		            options[option].name, text);
	return time;
}

int64_t options_interval(const struct call *call, enum option option, int64_t otherwise)
{
	int64_t time = options_time(call, option, otherwise);

	if (time < MILLISECOND)
		error_usage(call, "%s must be 1ms or more", options[option].name);
	return time;
}

double options_number(const struct call *call, enum option option, double otherwise)
{
	const char *text = call->options[option];
	double number = otherwise;

	if (text && !number_parse_bare(text, &number))
		error_usage(call, "%s: \"%s\" is not a number", options[option].name, text);
	return number;
}

int options_choose(const struct call *call, const char *what, const char *const *choices,
                   const char *word)
{
	char list[256];
	int index = names_find_any_case(choices, word);

	if (index >= 0)
		return index;
	error_usage(call, "unknown %s \"%s\"; choose %s", what, word,
	            names_join(choices, list, sizeof list));
}
