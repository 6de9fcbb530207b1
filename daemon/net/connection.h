/* A stream of lines. No peer can delay another, or make the daemon hold much for it. */
#pragma once

#include "daemon/net/peer.h"

struct connection;

/* `client` is what open() returned. */
struct line_protocol {
	void *(*open)(struct connection *connection);
	void (*close)(void *client);
	/* `line` ends in a NUL, and may be changed. */
	void (*line)(void *client, char *line, size_t size);
	void (*overlong)(void *client);
	void (*drained)(void *client);   /* optional: all output has left */
	void (*caught_up)(void *client); /* optional: all input so far has been served */
	void (*review)(void *client);    /* optional: the peer's identity may have changed */
	const char *too_many;            /* said to a peer for whom there is no room */
	const char *no_memory; /* optional: said to one that is dropped for what it holds */
	bool any_line_end;     /* CR and NUL end a line too */
	bool lossy; /* a peer that does not read loses its replies, rather than having to wait */
};

/* Takes over the stream. */
void connection_open(struct hub *hub, enum listen_kind kind, const struct line_protocol *protocol,
                     struct stream stream);

struct peer *connection_peer(struct connection *connection);

/* Whole lines only. The second is for a reply, and empties `lines`. */
void connection_send(struct connection *connection, const char *text, size_t size);
void connection_send_buffer(struct connection *connection, struct evbuffer *lines);

/* Holds back further lines, while a reply is awaited. */
void connection_hold(struct connection *connection, bool held);

/* Drops further lines, and hangs up once the output has left. */
void connection_finish(struct connection *connection);
