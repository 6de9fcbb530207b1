/* A stream of lines. No peer can delay another, or make the daemon hold much for it. */
#pragma once

#include "daemon/net/peer.h"

struct connection;

/* A protocol of lines. `session` is what open() returned. */
struct line_protocol {
	void *(*open)(struct connection *connection);
	void (*close)(void *session);
	/* `line` ends in a NUL, and may be changed. */
	void (*line)(void *session, char *line, size_t size);
	void (*overlong)(void *session);
	void (*drained)(void *session); /* optional: all output has left */
	const char *too_many;           /* said to a peer for whom there is no room */
	bool any_line_end;              /* CR and NUL end a line too */
	bool lossy; /* a peer that does not read loses its replies, rather than having to wait */
};

/* Takes over the stream. */
void connection_open(struct hub *hub, enum listen_kind kind, const struct line_protocol *protocol,
                     struct bufferevent *stream);

struct peer *connection_peer(struct connection *connection);

/* Whole lines only. */
void connection_send(struct connection *connection, const char *text, size_t size);

/* Holds back further lines, while a reply is awaited. */
void connection_hold(struct connection *connection, bool held);

/* Drops further lines, and hangs up once the output has left. */
void connection_finish(struct connection *connection);
