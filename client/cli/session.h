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
	int cols, rows;   /* once asked for */
	bool quiet;       /* about losing and finding the daemon */
	int64_t retry_at; /* NEVER while connected */
	int64_t backoff;  /* between two tries */
	int signals;      /* a signalfd, or -1 */
	int signal;       /* the last one caught */
};

/* Why session_wait() returned. */
enum wake {
	WAKE_TIME,
	WAKE_INPUT,
	WAKE_MESSAGE, /* the handler, if any, has run */
	WAKE_LOST,
	WAKE_BACK, /* a new connection, which has none of the old one's screens */
	WAKE_SIGNAL,
	WAKE_QUIT,
};

/* Connects, or exits with a message. The second also asks for the display's size. */
void session_open(struct session *session, const struct call *call);
void session_open_sized(struct session *session, const struct call *call);
void session_close(struct session *session);

/* As lcdmux_request(). The next three functions take over `request`. */
enum lcdmux_status session_request(struct session *session, const json_t *request, char **reply);

/* The reply, or NULL after any failure. */
json_t *session_ask(struct session *session, json_t *request);

/*
 * For a command that goes on: does not wait for the reply, and lets a lost daemon pass. A refusal
 * ends the program when it comes, unless the command has set a handler of its own.
 */
void session_send(struct session *session, json_t *request);

/* Prints the reply under --json, or else through `print` if there is one. Returns an exit status.
 */
int session_report(struct session *session, json_t *request, void (*print)(json_t *reply));

/* Makes the signals that end a program WAKE_QUIT, and those listed up to a 0 WAKE_SIGNAL. */
void session_catch_signals(struct session *session, const int *others);

/* Sleeps until something happens. `fd` may be -1, and `deadline` NEVER. */
enum wake session_wait(struct session *session, int fd, int64_t deadline);

bool session_connected(const struct session *session);
