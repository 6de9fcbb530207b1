/*
 * Passes the user's requests to the daemon and passes on what comes back. A new connection is given
 * what the old one had set up, except screens that someone has removed or dismissed.
 */
#pragma once

#include "client/cli/journal.h"
#include "client/cli/session.h"

/* Takes a reply, or an event that the user subscribed to: one line of JSON. */
typedef void relay_output(void *context, const char *message);

struct relay {
	struct session *session;
	relay_output *output;
	void *context;
	struct journal journal;
	json_t *cropped;       /* the screens that were put back cut down, each with its lost ids */
	bool listening;        /* this connection hears of removals */
	bool old_daemon;       /* so it hears of them as `expired` */
	const char *just_sent; /* the screen of the last request, while its events are read */
	bool failed;           /* to put something back */
};

/* Makes itself the connection's handler. */
void relay_init(struct relay *relay, struct session *session, relay_output *output, void *context);
void relay_free(struct relay *relay);

/* Sends a request, and outputs its reply. It may keep and change `request`. */
enum lcdmux_status relay_request(struct relay *relay, json_t *request);

/* For a new connection. */
void relay_restore(struct relay *relay);

/* What to say if the reply to a request is lost and it would count twice if repeated; or NULL. */
const char *relay_doubt(const json_t *request);
