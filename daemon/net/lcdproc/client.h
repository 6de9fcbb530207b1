/* A client of LCDproc's protocol 0.3, translated onto the scene. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/input/keys.h"
#include "daemon/net/connection.h"
#include "daemon/net/lcdproc/pace.h"
#include "daemon/net/lcdproc/words.h"
#include "daemon/screens/screen_index.h"

extern const struct line_protocol lcdproc_protocol;

/* The protocol's unit of time. */
#define TICK (125 * MILLISECOND)

/* What a client or a screen asks of the backlight. */
struct light_request {
	enum light light;
	struct blink blink;
};

struct lcdproc_client {
	struct connection *connection;
	struct hub *hub;
	char owner[32]; /* for listings */
	char *name;     /* UTF-8, or NULL */
	bool greeted;
	struct light_request light;
	struct screen_index screens;
	int widget_count; /* on all of them */
	struct key_holder keys;
	struct item *menu;
	bool menu_in_bytes; /* the menu's values did not come as UTF-8, and so do not go back as it
	                     */
	struct pace pace;
	struct event *pace_timer; /* ends the delay of a client that spins */
	size_t bytes;             /* charged to the budget */
	size_t menu_bytes;        /* the menu's share of them */
};

const struct encoding *lcdproc_encoding(const struct lcdproc_client *client);

/* Each of these sends one line. */
void lcdproc_send(struct lcdproc_client *client, const char *format, ...) PRINTF(2, 3);
void lcdproc_refuse(struct lcdproc_client *client, const char *format, ...) PRINTF(2, 3);
void lcdproc_succeed(struct lcdproc_client *client);

/* Whether `old` bytes may be exchanged for `wanted`. If not, it refuses the command. */
bool lcdproc_check_room(struct lcdproc_client *client, size_t old, size_t wanted);
void lcdproc_charge(struct lcdproc_client *client, size_t old, size_t wanted);

/* Brings the charge for the client's menu up to date. */
void lcdproc_charge_menu(struct lcdproc_client *client);
