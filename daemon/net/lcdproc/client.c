#include "daemon/net/lcdproc/client.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/names.h"

bool client_say(struct client *client, const char *format, ...)
{
	char line[1024];
	va_list args;

	va_start(args, format);
	size_t size = (size_t)vsnprintf(line, sizeof line, format, args);
	va_end(args);
	size = MIN(size, sizeof line - 1);
	for (char *end = line; (end = strpbrk(end, "\r\n"));)
		*end = ' '; /* a quoted id must not start a line of its own */
	line[size] = '\n';
	client->hub->errors += !strncmp(format, "huh?", 4);
	connection_send(client->connection, line, size + 1);
	return false;
}

bool client_has_room(struct client *client, size_t old, size_t wanted)
{
	return budget_has_room(&client->hub->budget, client->bytes, old, wanted) ||
	       client_refuse(client, "Too much on this client's screens and menus");
}

bool client_charge(struct client *client, size_t old, size_t wanted)
{
	if (!client_has_room(client, old, wanted))
		return false;
	budget_charge(&client->hub->budget, &client->bytes, old, wanted);
	return true;
}

/* Clients match this to the letter, the version too. */
static bool client_hello(struct client *client, char **words UNUSED, int count)
{
	const struct scene_settings *settings = scene_settings(client->hub->scene);

	if (count)
		client_refuse(client, "hello takes no arguments");
	client->greeted = true;
	return client_say(
		client,
		"connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
		settings->cols, settings->rows, DOT_COLS, DOT_ROWS);
}

static bool client_bye(struct client *client, char **words UNUSED, int count UNUSED)
{
	connection_finish(client->connection);
	return true;
}

static bool client_noop(struct client *client, char **words UNUSED, int count UNUSED)
{
	return client_say(client, "noop complete");
}

static bool client_info(struct client *client, char **words UNUSED, int count)
{
	if (count)
		client_refuse(client, "info takes no arguments");
	return client_say(client, "%s", "");
}

static bool client_echo(struct client *client, char **words, int count)
{
	for (int i = -1; i < count; i++)
		client_say(client, "test_func_func:  %d -> %s", i + 1, words[i]);
	return true;
}

static bool is_integer(const char *word)
{
	char *end;

	errno = 0;
	strtoll(word, &end, 0);
	return *word && !*end && !errno;
}

static bool client_sleep(struct client *client, char **words, int count UNUSED)
{
	if (!is_integer(words[0]))
		return client_refuse(client, "\"%s\" is not a number", words[0]);
	long long seconds = strtoll(words[0], NULL, 0);

	client_say(client, "sleeping %lld seconds", MAX(MIN(seconds, 60), 1));
	return client_refuse(client, "sleep does not delay anything");
}

/* There are no outputs to drive. */
static bool client_output(struct client *client, char **words, int count UNUSED)
{
	if (strcmp(words[0], "on") != 0 && strcmp(words[0], "off") != 0 && !is_integer(words[0]))
		return client_refuse(client, "expected on, off or a number, not \"%s\"", words[0]);
	return client_succeed(client);
}

static bool client_set(struct client *client, char **words, int count UNUSED)
{
	if (!word_is_option(words[0], "name")) {
		client_refuse(client, "Unknown option \"%s\"", words[0]);
		return client_refuse(client, "Unknown option \"%s\"", words[1]);
	}
	free(client->name);
	client->name = word_to_utf8(words[1]);
	client->name[text_valid_size(client->name, strnlen(client->name, LIMIT_NAME))] = '\0';
	client->name = alloc_check(realloc(client->name, strlen(client->name) + 1));
	return client_succeed(client);
}

/* As in LCDd, Escape is the menu's alone, and the keys that steer it can only be shared. */
static bool is_menu_key(const char *key, bool exclusive)
{
	static const char *const steering[] = { "Enter", "Up", "Down", NULL };

	return !strcmp(key, "Escape") || (exclusive && names_find(steering, key) >= 0);
}

static bool client_add_key(struct client *client, char **words, int count UNUSED)
{
	bool exclusive = !strcmp(*words, "-exclusively");

	if (**words == '-' && !exclusive && strcmp(*words, "-shared") != 0)
		client_refuse(client, "Unknown option \"%s\"", *words);
	for (words += **words == '-'; *words; words++)
		if (is_menu_key(*words, exclusive) ||
		    !keys_reserve(client->hub->keys, &client->keys, *words, exclusive))
			client_refuse(client, "Could not reserve key \"%s\"", *words);
	return client_succeed(client);
}

static bool client_del_key(struct client *client, char **words, int count UNUSED)
{
	for (; *words; words++)
		keys_release(client->hub->keys, &client->keys, *words);
	return client_succeed(client);
}

static const struct command {
	const char *name;
	command_handler *run;
	int least, most; /* arguments */
	const char *usage;
} commands[] = {
	{ "widget_set", part_set, 3, MAX_WORDS, "SCREEN WIDGET DATA..." },
	{ "widget_add", part_add, 3, 5, "SCREEN WIDGET TYPE [-in FRAME]" },
	{ "widget_del", part_del, 2, 2, "SCREEN WIDGET" },
	{ "screen_set", screen_set, 2, MAX_WORDS, "SCREEN OPTION VALUE..." },
	{ "screen_add", screen_add, 1, 1, "SCREEN" },
	{ "screen_del", screen_del, 1, 1, "SCREEN" },
	{ "hello", client_hello, 0, MAX_WORDS, "" },
	{ "bye", client_bye, 0, MAX_WORDS, "" },
	{ "noop", client_noop, 0, MAX_WORDS, "" },
	{ "info", client_info, 0, MAX_WORDS, "" },
	{ "test_func", client_echo, 0, MAX_WORDS, "" },
	{ "sleep", client_sleep, 1, 1, "SECONDS" },
	{ "output", client_output, 1, 1, "on|off|NUMBER" },
	{ "backlight", client_backlight, 1, 1, "on|off|toggle|blink|flash" },
	{ "client_set", client_set, 2, 2, "-name NAME" },
	{ "client_add_key", client_add_key, 1, MAX_WORDS, "[-shared|-exclusively] KEY..." },
	{ "client_del_key", client_del_key, 1, MAX_WORDS, "KEY..." },
	{ "menu_add_item", menu_add_item, 3, MAX_WORDS, "MENU ITEM TYPE [TEXT] [OPTION VALUE...]" },
	{ "menu_set_item", menu_set_item, 3, MAX_WORDS, "MENU ITEM OPTION VALUE..." },
	{ "menu_del_item", menu_del_item, 2, 2, "MENU ITEM" },
	{ "menu_goto", menu_goto, 1, 2, "ITEM [PREVIOUS]" },
	{ "menu_set_main", menu_make_main, 1, 1, "ITEM" },
};

static bool client_run(struct client *client, char **words, int count)
{
	for (const struct command *command = commands;
	     count && command < commands + COUNT(commands); command++) {
		if (strcmp(command->name, words[0]) != 0)
			continue;
		if (!client->greeted && command->run != client_hello &&
		    command->run != client_bye && command->run != client_echo)
			return client_refuse(client, "Say hello before \"%s\"", command->name);
		if (count - 1 < command->least || count - 1 > command->most)
			return client_refuse(client, "Usage: %s %s", command->name, command->usage);
		return command->run(client, words + 1, count - 1);
	}
	return client_refuse(client, "Invalid command \"%s\"", count ? words[0] : "");
}

static void client_line(void *context, char *line, size_t size UNUSED)
{
	struct client *client = context;
	char *words[MAX_WORDS + 1];
	int count = words_split(line, words);

	client->hub->requests++;
	if (count < 0)
		client_refuse(client, "Could not parse command");
	else
		client_run(client, words, count);
}

static void client_overlong(void *client)
{
	client_refuse(client, "A line takes at most %d bytes", LIMIT_LINE);
}

static void client_press(void *client, const char *key)
{
	client_say(client, "key %s", key);
}

static void *client_open(struct connection *connection)
{
	struct client *client = ALLOC(struct client);
	const struct peer *peer = connection_peer(connection);

	client->connection = connection;
	client->hub = peer->hub;
	client->keys = (struct key_holder){ .press = client_press, .context = client };
	snprintf(client->owner, sizeof client->owner, "lcdproc#%" PRIu64, peer->number);
	return client;
}

static void client_close(void *context)
{
	struct client *client = context;

	keys_release(client->hub->keys, &client->keys, NULL);
	client_remove_menu(client);
	client_remove_screens(client);
	free(client->name);
	free(client);
}

const struct line_protocol lcdproc_protocol = {
	.open = client_open,
	.close = client_close,
	.line = client_line,
	.overlong = client_overlong,
	.too_many = "huh? Too many connections\n",
	.any_line_end = true,
	.lossy = true,
};
