/* Someone on a socket, of any protocol: who they are, and whether they may stay. */
#pragma once

#include <event2/bufferevent.h>

#include "daemon/net/hub.h"

enum { SENDER_SIZE = TOKEN_NAME_SIZE + 8 };

struct identity {
	char sender[SENDER_SIZE]; /* "uid:1000", "token:NAME" or "local"; empty until authenticated
	                           */
	enum priority ceiling;
	bool admin;
};

struct peer {
	struct hub *hub;
	enum listen_kind kind;
	struct bufferevent *stream;
	void (*drop)(struct peer *peer); /* closes the connection, which calls peer_leave() */

	/* Filled in by peer_join(). */
	uint64_t number;
	struct identity identity;
	char *secret; /* to judge it again after a reload */
	struct event *deadline, *probe;
	TAILQ_ENTRY(peer) link;
};

enum admission { PEER_ADMITTED, PEER_NOT_ALLOWED, PEER_TOO_MANY };

/* Unless admitted, the peer needs no peer_leave(). */
enum admission peer_join(struct peer *peer);
void peer_leave(struct peer *peer);

/* Where no tokens are configured, any secret will do, and changes nothing. */
bool peer_authenticate(struct peer *peer, const char *secret);

/* Whether it has as much unread output as it may. */
bool peer_is_congested(const struct peer *peer);
size_t peer_backlog(const struct peer *peer);

/* Drops those whom a new configuration no longer lets in. */
void peers_review(struct hub *hub);
