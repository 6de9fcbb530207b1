#include "daemon/net/lcdproc/commands.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"

/* What a reservation takes on the heap, with the longest name. */

/* Clients match the greeting to the letter, including the version. */
static void command_hello(struct lcdproc_client *client, char **args)
{
	const struct scene_settings *settings = scene_settings(client->hub->scene);

	if (*args)
		lcdproc_refuse(client, "hello takes no arguments");
	client->greeted = true;
	lcdproc_send(client,
	             "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
	             settings->cols, settings->rows, DOT_COLS, DOT_ROWS);
}

static void command_bye(struct lcdproc_client *client, char **args UNUSED)
{
	connection_finish(client->connection);
}

static void command_noop(struct lcdproc_client *client, char **args UNUSED)
{
	lcdproc_send(client, "noop complete");
}

static void command_info(struct lcdproc_client *client, char **args)
{
	if (*args)
		lcdproc_refuse(client, "info takes no arguments");
	lcdproc_send(client, "%s", "");
}

static void command_test_func(struct lcdproc_client *client, char **args)
{
	lcdproc_send(client, "test_func_func:  0 -> test_func");
	for (int i = 0; args[i]; i++)
		lcdproc_send(client, "test_func_func:  %d -> %s", i + 1, args[i]);
}

static bool is_integer(const char *word)
{
	char *end;

	errno = 0;
	strtoll(word, &end, 0);
	return *word && !*end && !errno;
}

static void command_sleep(struct lcdproc_client *client, char **args)
{
	if (!is_integer(args[0])) {
		lcdproc_refuse(client, "\"%s\" is not a number", args[0]);
		return;
	}
	long long seconds = strtoll(args[0], NULL, 0);

	lcdproc_send(client, "sleeping %lld seconds", MAX(MIN(seconds, 60), 1));
	lcdproc_refuse(client, "sleep does not delay anything");
}

/* There are no outputs to drive. */
static void command_output(struct lcdproc_client *client, char **args)
{
	if (strcmp(args[0], "on") != 0 && strcmp(args[0], "off") != 0 && !is_integer(args[0])) {
		lcdproc_refuse(client, "expected on, off or a number, not \"%s\"", args[0]);
		return;
	}
	lcdproc_succeed(client);
}

static void command_client_set(struct lcdproc_client *client, char **args)
{
	if (!word_is_option(args[0], "name")) {
		lcdproc_refuse(client, "Unknown option \"%s\"", args[0]);
		lcdproc_refuse(client, "Unknown option \"%s\"", args[1]);
		return;
	}

	char *name = encoding_decode(lcdproc_encoding(client), args[1]);

	name[text_valid_size(name, strnlen(name, LIMIT_NAME))] = '\0';

	size_t old = alloc_string_cost(client->name), wanted = alloc_string_cost(name);

	if (lcdproc_check_room(client, old, wanted)) {
		lcdproc_charge(client, old, wanted);
		free(client->name);
		client->name = alloc_string(name);
		lcdproc_succeed(client);
	}
	free(name);
}

static void command_client_add_key(struct lcdproc_client *client, char **args)
{
	bool exclusive = !strcmp(args[0], "-exclusively");

	if (args[0][0] == '-') {
		if (!exclusive && strcmp(args[0], "-shared") != 0)
			lcdproc_refuse(client, "Unknown option \"%s\"", args[0]);
		args++;
	}
	for (; *args; args++)
		if (key_is_withheld(&client->hub->config->keys, *args, exclusive) ||
		    !keys_reserve(client->hub->keys, &client->keys, *args, exclusive))
			lcdproc_refuse(client, "Could not reserve key \"%s\"", *args);
	lcdproc_succeed(client);
}

static void command_client_del_key(struct lcdproc_client *client, char **args)
{
	for (; *args; args++)
		keys_release(client->hub->keys, &client->keys, *args);
	lcdproc_succeed(client);
}

static const struct command {
	const char *name;
	command_handler *run;
	int min_args, max_args;
	const char *usage;
} commands[] = {
	{ "widget_set", command_widget_set, 3, MAX_WORDS, "SCREEN WIDGET DATA..." },
	{ "widget_add", command_widget_add, 3, 5, "SCREEN WIDGET TYPE [-in FRAME]" },
	{ "widget_del", command_widget_del, 2, 2, "SCREEN WIDGET" },
	{ "screen_set", command_screen_set, 2, MAX_WORDS, "SCREEN OPTION VALUE..." },
	{ "screen_add", command_screen_add, 1, 1, "SCREEN" },
	{ "screen_del", command_screen_del, 1, 1, "SCREEN" },
	{ "hello", command_hello, 0, MAX_WORDS, "" },
	{ "bye", command_bye, 0, MAX_WORDS, "" },
	{ "noop", command_noop, 0, MAX_WORDS, "" },
	{ "info", command_info, 0, MAX_WORDS, "" },
	{ "test_func", command_test_func, 0, MAX_WORDS, "" },
	{ "sleep", command_sleep, 1, 1, "SECONDS" },
	{ "output", command_output, 1, 1, "on|off|NUMBER" },
	{ "backlight", command_backlight, 1, 1, "on|off|toggle|blink|flash" },
	{ "client_set", command_client_set, 2, 2, "-name NAME" },
	{ "client_add_key", command_client_add_key, 1, MAX_WORDS, "[-shared|-exclusively] KEY..." },
	{ "client_del_key", command_client_del_key, 1, MAX_WORDS, "KEY..." },
	{ "menu_add_item", command_menu_add_item, 3, MAX_WORDS,
	  "MENU ITEM TYPE [TEXT] [OPTION VALUE...]" },
	{ "menu_set_item", command_menu_set_item, 3, MAX_WORDS, "MENU ITEM OPTION VALUE..." },
	{ "menu_del_item", command_menu_del_item, 2, 2, "MENU ITEM" },
	{ "menu_goto", command_menu_goto, 1, 2, "ITEM [PREVIOUS]" },
	{ "menu_set_main", command_menu_set_main, 1, 1, "ITEM" },
};

static const struct command *command_find(const char *name)
{
	for (size_t i = 0; i < COUNT(commands); i++)
		if (!strcmp(commands[i].name, name))
			return &commands[i];
	return NULL;
}

static bool needs_hello(const struct command *command)
{
	return command->run != command_hello && command->run != command_bye &&
	       command->run != command_test_func;
}

void command_run(struct lcdproc_client *client, char **words)
{
	const char *name = words[0] ? words[0] : "";
	const struct command *command = command_find(name);
	int arg_count = words_count(words) - 1;

	if (!command)
		lcdproc_refuse(client, "Invalid command \"%s\"", name);
	else if (!client->greeted && needs_hello(command))
		lcdproc_refuse(client, "Say hello before \"%s\"", name);
	else if (arg_count < command->min_args || arg_count > command->max_args)
		lcdproc_refuse(client, "Usage: %s %s", name, command->usage);
	else
		command->run(client, words + 1);
}
