/* One client of the JSON protocol, whether its requests come as lines or over HTTP. */
#pragma once

#include "daemon/input/keys.h"
#include "daemon/net/json/events.h"

struct session {
	struct hub *hub;
	struct peer *peer;
	struct screen_set screens; /* its private screens */
	struct subscriber subscriber;
	struct key_holder keys;
	struct item *menu;
	size_t menu_bytes;
	int wrong_tokens;
	bool syncing; /* the last request is to be answered only once the glass is up to date */
};

void session_init(struct session *session, struct peer *peer, struct sink sink);
void session_end(struct session *session);

/* Carries out a request, whole or not at all, and adds what it yields to `reply`. */
bool session_request(struct session *session, const struct node *request, json_t *reply);

typedef bool request_handler(struct session *session, const struct node *request, json_t *reply);

request_handler request_screen, request_set, request_remove; /* screens.c */
request_handler request_menu;                                /* menus.c */

/* Checks that the sender's token allows this priority. */
bool session_may(const struct session *session, enum priority priority, const struct node *node);
