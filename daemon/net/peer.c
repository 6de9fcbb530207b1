#include "daemon/net/peer.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/tcp.h"
#include "daemon/config/listen.h"
#include "daemon/loop.h"
#include "protocol/limits.h"

/* What one peer may queue once all together have their fill. */
enum { SMALL_BACKLOG = 4096 };

static bool peer_is_allowed(const struct peer *peer)
{
	const struct config *config = peer->hub->config;
	struct sockaddr_storage storage = { 0 };
	struct sockaddr *address = (struct sockaddr *)&storage;
	socklen_t size = sizeof storage;

	if (peer->kind == LISTEN_UNIX || (peer->kind != LISTEN_LCDPROC && config->tokens.count))
		return true;
	/* A peer that was reset has no address, but ours tells whether it was local. */
	if (getpeername(stream_fd(&peer->stream), address, &size))
		return !getsockname(stream_fd(&peer->stream), address, &size) &&
		       network_is_loopback(address);
	if (network_is_loopback(address))
		return true;
	return peer->kind == LISTEN_LCDPROC &&
	       networks_contain(&config->listen.lcdproc_allow, address);
}

/* Who the peer is before it shows a token. */
static struct identity peer_identify(const struct peer *peer)
{
	struct identity identity = { .ceiling = PRIORITY_INPUT };
	struct ucred user;
	socklen_t size = sizeof user;

	if (peer->kind != LISTEN_UNIX) {
		if (peer->kind == LISTEN_LCDPROC || !peer->hub->config->tokens.count)
			snprintf(identity.sender, sizeof identity.sender, LOCAL_SENDER);
	} else if (!getsockopt(stream_fd(&peer->stream), SOL_SOCKET, SO_PEERCRED, &user, &size)) {
		snprintf(identity.sender, sizeof identity.sender, "uid:%u", user.uid);
		identity.admin = user.uid == 0;
	}
	return identity;
}

bool peer_authenticate(struct peer *peer, const char *secret)
{
	const struct token *token = tokens_find(&peer->hub->config->tokens, secret);
	char *old = peer->secret;

	if (!token)
		return !peer->hub->config->tokens.count;
	snprintf(peer->identity.sender, sizeof peer->identity.sender, TOKEN_SENDER "%s",
	         token->name);
	peer->identity.ceiling = token->ceiling;
	peer->identity.admin = token->admin;
	peer->secret = alloc_string(secret);
	free(old);
	event_del(peer->deadline);
	return true;
}

static void on_deadline(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct peer *peer = context;

	peer->hub->refused++;
	peer->handlers->drop(peer, DROP_TOO_SLOW);
}

/*
 * Keep-alive rests while sent data awaits its acknowledgement, which can take a quarter of an hour.
 * TCP_USER_TIMEOUT would cut that short, but would also drop a live client that never reads.
 */
static void on_probe(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct peer *peer = context;
	int64_t keepalive = peer->hub->config->listen.keepalive;
	struct tcp_info info;
	socklen_t size = sizeof info;

	if (!keepalive || getsockopt(stream_fd(&peer->stream), IPPROTO_TCP, TCP_INFO, &info, &size))
		return;
	bool unanswered = info.tcpi_retransmits > 1 || info.tcpi_probes > 1;
	if (unanswered && info.tcpi_last_ack_recv * MILLISECOND > keepalive)
		peer->handlers->drop(peer, DROP_QUIETLY);
	else if (info.tcpi_unacked || info.tcpi_probes)
		timer_arm(peer->probe, keepalive / 2);
}

static void on_input(struct evbuffer *buffer UNUSED, const struct evbuffer_cb_info *change UNUSED,
                     void *context UNUSED)
{
	loop_check_memory();
}

static void on_output(struct evbuffer *buffer UNUSED, const struct evbuffer_cb_info *change,
                      void *context)
{
	struct peer *peer = context;
	int64_t keepalive = peer->hub->config->listen.keepalive;

	peer->hub->queued = peer->hub->queued + change->n_added - change->n_deleted;
	loop_check_memory();
	if (change->n_deleted && peer->probe && !evtimer_pending(peer->probe, NULL))
		timer_arm(peer->probe, keepalive / 2);
}

/* A peer that has yet to authenticate makes way, so that such peers cannot keep others out. */
static bool hub_make_room(struct hub *hub)
{
	struct peer *peer;

	if (hub->peer_count < hub->config->listen.connections)
		return true;
	hub->refused++;
	TAILQ_FOREACH(peer, &hub->peers, link) {
		if (!*peer->identity.sender) {
			peer->handlers->drop(peer, DROP_QUIETLY);
			return true;
		}
	}
	return false;
}

enum admission peer_join(struct peer *peer)
{
	struct hub *hub = peer->hub;

	if (!peer_is_allowed(peer)) {
		hub->refused++;
		return PEER_NOT_ALLOWED;
	}
	if (!hub_make_room(hub))
		return PEER_TOO_MANY;
	peer->number = ++hub->accepted;
	peer->identity = peer_identify(peer);
	peer->deadline = alloc_check(evtimer_new(hub->base, on_deadline, peer));
	if (!*peer->identity.sender)
		timer_arm(peer->deadline, LIMIT_AUTH_SECONDS * SECOND);
	if (peer->kind != LISTEN_UNIX) {
		tcp_tune(stream_fd(&peer->stream), hub->config->listen.keepalive);
		peer->probe = alloc_check(evtimer_new(hub->base, on_probe, peer));
	}
	peer->output = alloc_check(evbuffer_new());
	alloc_check(evbuffer_add_cb(peer->output, on_output, peer));
	alloc_check(evbuffer_add_cb(bufferevent_get_output(peer->stream.buffers), on_output, peer));
	alloc_check(evbuffer_add_cb(stream_input(&peer->stream), on_input, peer));
	TAILQ_INSERT_TAIL(&hub->peers, peer, link);
	hub->peer_count++;
	return PEER_ADMITTED;
}

void peer_leave(struct peer *peer)
{
	evbuffer_remove_cb(bufferevent_get_output(peer->stream.buffers), on_output, peer);
	evbuffer_remove_cb(stream_input(&peer->stream), on_input, peer);
	peer->hub->queued -= peer_backlog(peer);
	evbuffer_free(peer->output);
	stream_close(&peer->stream);
	TAILQ_REMOVE(&peer->hub->peers, peer, link);
	peer->hub->peer_count--;
	event_free(peer->deadline);
	if (peer->probe)
		event_free(peer->probe);
	free(peer->secret);
}

size_t peer_backlog(const struct peer *peer)
{
	return evbuffer_get_length(peer->output) + stream_backlog(&peer->stream);
}

bool peer_is_congested(const struct peer *peer)
{
	const struct hub *hub = peer->hub;

	if (hub->queued >= hub->queue_limit)
		return peer_backlog(peer) >= SMALL_BACKLOG;
	return peer_backlog(peer) >= peer_output_limit(hub);
}

size_t peer_output_limit(const struct hub *hub)
{
	return MIN(LIMIT_OUTPUT, hub->queue_limit / 4);
}

/* Takes on what its token may now do. False if it must go. */
static bool peer_review(struct peer *peer)
{
	if (!peer_is_allowed(peer))
		return false;
	if (peer->secret)
		return tokens_find(&peer->hub->config->tokens, peer->secret) &&
		       peer_authenticate(peer, peer->secret);
	if (*peer->identity.sender)
		return *peer_identify(peer).sender;
	/* It was waiting to show a token, which it may no longer need. */
	peer->identity = peer_identify(peer);
	if (*peer->identity.sender)
		event_del(peer->deadline);
	return true;
}

void peers_review(struct hub *hub)
{
	for (struct peer *peer = TAILQ_FIRST(&hub->peers), *next; peer; peer = next) {
		next = TAILQ_NEXT(peer, link);
		if (!peer_review(peer))
			peer->handlers->drop(peer, DROP_QUIETLY);
		else if (peer->handlers->review)
			peer->handlers->review(peer);
	}
}
