/* One client of the JSON protocol, whether its requests come as lines or over HTTP. */
#pragma once

#include "daemon/input/keys.h"
#include "daemon/net/json/events.h"
#include "daemon/net/json/reply.h"

struct session {
	struct hub *hub;
	struct peer *peer;
	struct screen_set screens; /* its private ones */
	struct subscriber subscriber;
	struct key_holder keys;
	struct item *menu;
	size_t menu_bytes;
	int wrong_tokens;
	int cols, rows; /* the largest that the display has been since the client last asked */
};

void session_init(struct session *session, struct peer *peer, struct sink sink);
void session_end(struct session *session);

/* Call when its peer's identity may have changed, and then store_apply_ceilings(). */
void session_review(struct session *session);

/* Carries out a request, whole or not at all, and adds what it yields to `reply`. */
bool session_request(struct session *session, const struct node *request, struct reply *reply);

typedef bool request_handler(struct session *session, const struct node *request,
                             struct reply *reply);

request_handler request_screen, request_set, request_get, request_remove, request_notify,
	request_resolve, request_clear, request_list; /* screens.c */
request_handler request_menu;                         /* menus.c */

/* Its sender's kept screens and notifications. */
struct screen_set *session_kept(const struct session *session);

/* Checks that the sender's token allows this priority. */
bool session_may(const struct session *session, enum priority priority, const struct node *node);
