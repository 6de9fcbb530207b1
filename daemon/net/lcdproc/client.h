/* A client of LCDproc's protocol 0.3, translated onto the scene. */
#pragma once

#include "daemon/input/keys.h"
#include "daemon/net/connection.h"
#include "daemon/net/lcdproc/words.h"
#include "daemon/screens/screen_index.h"

extern const struct line_protocol lcdproc_protocol;

#define TICK (125 * MILLISECOND)

/* What a client or a screen asks of the light. */
struct wish {
	enum light light;
	struct blink blink;
};

struct client {
	struct connection *connection;
	struct hub *hub;
	char owner[32]; /* for listings */
	char *name;     /* UTF-8, or NULL */
	bool greeted;
	struct wish wish;
	struct screen_index screens;
	struct key_holder keys;
	struct item *menu;
	bool menu_latin1; /* its values came as Latin-1, and go back as such */
	size_t bytes, menu_bytes;
};

/* Sends one line. Each of these is always false, so that a check can return it. */
bool client_say(struct client *client, const char *format, ...) PRINTF(2, 3);
#define client_refuse(client, ...) client_say(client, "huh? " __VA_ARGS__)
#define client_succeed(client) client_say(client, "success")

/* Both refuse the command if a change in size does not fit; the second also makes the change. */
bool client_has_room(struct client *client, size_t old, size_t wanted);
bool client_charge(struct client *client, size_t old, size_t wanted);

/* `words` follow the command's name, and end in NULL. The result means nothing. */
typedef bool command_handler(struct client *client, char **words, int count);

command_handler screen_add, screen_del, screen_set, client_backlight; /* screens.c */
command_handler part_add, part_del, part_set;                         /* parts.c */
command_handler menu_add_item, menu_set_item, menu_del_item, menu_goto,
	menu_make_main; /* menus.c */

void client_remove_screens(struct client *client);
void client_remove_menu(struct client *client);
