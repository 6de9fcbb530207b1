/* Someone on a socket, of any protocol: who they are, and whether they may stay. */
#pragma once

#include "daemon/net/hub.h"
#include "daemon/net/stream.h"

struct identity {
	char sender[SENDER_SIZE]; /* empty until authenticated */
	enum priority ceiling;
	bool admin;
};

/* Why the daemon hangs up. */
enum drop_cause { DROP_QUIETLY, DROP_TOO_SLOW, DROP_NO_MEMORY };

struct peer;

struct peer_handlers {
	/* Closes the connection, which calls peer_leave(). */
	void (*drop)(struct peer *peer, enum drop_cause cause);
	/* Its identity may have changed. Optional. */
	void (*review)(struct peer *peer);
};

struct peer {
	struct hub *hub;
	enum listen_kind kind;
	struct stream stream;
	const struct peer_handlers *handlers;

	/* Filled in by peer_join(). */
	uint64_t number;
	struct identity identity;
	char *secret;            /* to judge it again after a reload */
	struct evbuffer *output; /* on its way to the stream */
	size_t request_memory;   /* about what is held for its unfinished request, besides input */
	struct event *deadline, *probe;
	TAILQ_ENTRY(peer) link;
};

enum admission { PEER_ADMITTED, PEER_NOT_ALLOWED, PEER_TOO_MANY };

/* Unless admitted, the peer needs no peer_leave(). */
enum admission peer_join(struct peer *peer);

/* Closes its stream too, which is then left to be freed. */
void peer_leave(struct peer *peer);

/* Where no tokens are configured, any secret will do, and changes nothing. */
bool peer_authenticate(struct peer *peer, const char *secret);

/* Bytes of output that have not yet left. */
size_t peer_backlog(const struct peer *peer);

/* Whether it has as much of that as it may. */
bool peer_is_congested(const struct peer *peer);

/* How much that is, while all peers together are within their limit. */
size_t peer_output_limit(const struct hub *hub);

/* Drops those whom a new configuration no longer lets in, and has the rest reviewed. */
void peers_review(struct hub *hub);
