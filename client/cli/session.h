/* A command's connection to the daemon, which comes back when the daemon does. */
#pragma once

#include <jansson.h>

#include "client/cli/command.h"
#include "client/lcdmux.h"
#include "common/macros.h"

#define DEFAULT_TIMEOUT (5 * SECOND)

struct session {
	const struct call *call;
	struct lcdmux *lcd;
	bool connected;
	bool quiet;       /* about losing and finding the daemon */
	int64_t retry_at; /* NEVER unless it is to reconnect */
	int64_t backoff;  /* between two tries */
	int signals;      /* a signalfd, or -1 */
	int signal;       /* the last one caught */

	int cols, rows;        /* once asked for */
	bool follows_size;     /* see session_follow() */
	bool polls_size;       /* because this daemon announces no new size */
	bool misfit;           /* a screen was refused for being drawn for another size */
	bool resized;          /* and session_wait() has yet to say so */
	int64_t check_size_at; /* or NEVER */

	/* If set before connecting, this gets the events of our screens, and all other refusals. */
	void (*on_message)(void *context, json_t *message);
	void *context;
};

/* Why session_wait() returned. */
enum wake {
	WAKE_TIME,
	WAKE_INPUT,
	WAKE_MESSAGE, /* the handler, if any, has run */
	WAKE_LOST,
	WAKE_BACK,    /* a new connection, which has none of the old one's screens */
	WAKE_RESIZED, /* all screens must be drawn again, for `cols` and `rows` */
	WAKE_SIGNAL,
	WAKE_QUIT,
};

/* Connects, or exits with a message. The second also asks for the display's size. */
void session_open(struct session *session, const struct call *call);
void session_open_sized(struct session *session, const struct call *call);

/* As session_open_sized(), for a command that goes on: the size is kept up to date. */
void session_follow(struct session *session, const struct call *call);

/*
 * For a command that can do without a daemon: session_init(), and then one of the other two. The
 * first prints why it failed. After the second has failed, session_wait() goes on trying.
 */
void session_init(struct session *session, const struct call *call);
bool session_try_sized(struct session *session);
bool session_try_to_follow(struct session *session);

void session_close(struct session *session);

/* Sets `cols` and `rows`. False after any failure. */
bool session_ask_size(struct session *session);

/* As lcdmux_request(). The next three functions take over `request`. */
enum lcdmux_status session_request(struct session *session, const json_t *request, char **reply);

/* The reply, or NULL after any failure. */
json_t *session_ask(struct session *session, json_t *request);

/*
 * For a command that goes on: does not wait for the reply, and ignores a lost daemon. A refusal
 * ends the program when it comes, unless a resize caused it or the command has its own handler.
 */
void session_send(struct session *session, json_t *request);

/* Prints the reply: as it is under --json, or else with `print`, if any. Returns an exit status. */
int session_report(struct session *session, json_t *request, void (*print)(json_t *reply));

/* Passes what has arrived to the handler, without waiting. False if the connection is lost. */
bool session_dispatch(struct session *session);

/* Makes the signals that end a program WAKE_QUIT, and those listed up to a 0 WAKE_SIGNAL. */
void session_catch_signals(struct session *session, const int *others);

/* Sleeps until something happens. `fd` may be -1, and `deadline` NEVER. */
enum wake session_wait(struct session *session, int fd, int64_t deadline);

/* The same for `count` descriptors, any of which makes it WAKE_INPUT. */
enum wake session_wait_many(struct session *session, const int *fds, size_t count,
                            int64_t deadline);
