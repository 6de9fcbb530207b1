#include "daemon/net/connection.h"

#include <event2/buffer.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/net/tls.h"

#define TIME_SLICE (2 * MILLISECOND)
#define LINGER (10 * SECOND) /* for a departing peer to take more of its last replies */

struct connection {
	struct peer peer; /* first, for its drop() */
	const struct line_protocol *protocol;
	void *session; /* NULL once only output is left */
	struct event *resume;
	struct deferral uncork;
	size_t scanned;  /* input that is known to hold no line end */
	size_t overflow; /* output queued since the peer became congested */
	size_t left;     /* output that was left when last looked at, while lingering */
	int64_t give_up;
	bool greeted;  /* by a first line */
	bool skipping; /* the rest of an overlong line */
	bool serving, held;
	bool ended;    /* no more input will come */
	bool finished; /* no more is wanted */
	bool deaf;     /* no more output can leave */
};

static void connection_end_session(struct connection *connection)
{
	void *session = connection->session;

	connection->session = NULL;
	if (session)
		connection->protocol->close(session);
}

static void connection_drop(struct peer *peer)
{
	struct connection *connection = (struct connection *)peer;

	connection_end_session(connection);
	hub_cancel(&connection->uncork);
	peer_leave(peer);
	event_free(connection->resume);
	bufferevent_free(peer->stream);
	free(connection);
}

static void connection_deafen(struct connection *connection)
{
	struct evbuffer *output = bufferevent_get_output(connection->peer.stream);

	connection->deaf = true;
	bufferevent_disable(connection->peer.stream, EV_WRITE);
	evbuffer_unfreeze(output, true);
	evbuffer_drain(output, evbuffer_get_length(output));
}

/* A browser can be made to post to any port, and its body would pass for requests. */
static bool looks_like_http(const char *line, size_t size)
{
	size_t method = 0;

	while (method < size && line[method] >= 'A' && line[method] <= 'Z')
		method++;
	return method >= 3 && size >= method + 2 && line[method] == ' ' &&
	       (line[method + 1] == '/' || memmem(line, size, " HTTP/", 6));
}

static void connection_deliver(struct connection *connection, char *line, size_t size)
{
	size -= size && line[size - 1] == '\r';
	if (connection->skipping || !size)
		return;
	if (!connection->greeted && looks_like_http(line, size)) {
		connection->peer.hub->refused++;
		connection->finished = true;
	} else if (size > LIMIT_LINE) {
		connection->protocol->overlong(connection->session);
	} else {
		line[size] = '\0';
		connection->protocol->line(connection->session, line, size);
	}
	connection->greeted = true;
}

/* Serves one line. False if there is no whole one. */
static bool connection_step(struct connection *connection, struct evbuffer *input)
{
	size_t size = evbuffer_get_length(input), end = connection->scanned;
	char *text = (char *)evbuffer_pullup(input, -1);
	bool any = connection->protocol->any_line_end;

	while (end < size && text[end] != '\n' && !(any && (text[end] == '\r' || !text[end])))
		end++;
	bool whole = end < size;
	connection->scanned = end;
	if (!whole && size <= LIMIT_LINE + 1) /* one more, for the CR of a CRLF */
		return false;
	connection_deliver(connection, text, end);
	connection->skipping = !whole;
	connection->scanned = 0;
	evbuffer_drain(input, end + whole);
	return whole;
}

static bool connection_can_serve(const struct connection *connection)
{
	return !connection->finished && !connection->held &&
	       (connection->protocol->lossy || !peer_is_congested(&connection->peer));
}

static void connection_uncork(void *context)
{
	struct connection *connection = context;

	if (!connection->deaf && !connection->uncork.waiting && peer_backlog(&connection->peer))
		bufferevent_enable(connection->peer.stream, EV_WRITE);
}

/* Hangs up once the output has left, or has not moved for a while. */
static void connection_linger(struct connection *connection)
{
	connection_end_session(connection);

	size_t backlog = peer_backlog(&connection->peer);
	if (backlog != connection->left) {
		connection->left = backlog;
		connection->give_up = clock_now() + LINGER;
	}
	if (backlog && clock_now() < connection->give_up)
		timer_arm(connection->resume, connection->give_up - clock_now());
	else
		connection_drop(&connection->peer);
}

static void connection_serve(struct connection *connection)
{
	struct bufferevent *stream = connection->peer.stream;
	int64_t slice_end = clock_now() + TIME_SLICE;
	bool hungry = false, prompt = !peer_backlog(&connection->peer);

	/* Replies that can leave at once are not worth two more turns of the loop. */
	if (prompt)
		bufferevent_disable(stream, EV_WRITE);
	connection->serving = true;
	while (connection_can_serve(connection) &&
	       !(hungry = !connection_step(connection, bufferevent_get_input(stream)))) {
		if (clock_now() > slice_end) {
			timer_arm(connection->resume, 0);
			break;
		}
	}
	connection->serving = false;
	if (prompt && hungry && !connection->uncork.waiting)
		tls_write_now(stream);
	if (prompt)
		connection_uncork(connection);
	connection->finished |= hungry && connection->ended;
	if (!hungry || connection->finished)
		bufferevent_disable(stream, EV_READ);
	else if (!(bufferevent_get_enabled(stream) & EV_READ))
		bufferevent_enable(stream, EV_READ);
	if (connection->finished)
		connection_linger(connection);
}

static void on_resume(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	connection_serve(context);
}

static void on_input(struct bufferevent *stream UNUSED, void *context)
{
	connection_serve(context);
}

static void on_drained(struct bufferevent *stream, void *context)
{
	struct connection *connection = context;

	connection->overflow = 0;
	if (connection->session && connection->protocol->drained)
		connection->protocol->drained(connection->session);
	if (!(bufferevent_get_enabled(stream) & EV_READ))
		connection_serve(connection);
}

/* What a peer sent before it went is still served, even if it cannot be answered. */
static void on_event(struct bufferevent *stream, short what, void *context)
{
	struct connection *connection = context;
	struct evbuffer *input = bufferevent_get_input(stream);

	if (what & BEV_EVENT_CONNECTED)
		return;
	if (what & (BEV_EVENT_WRITING | BEV_EVENT_ERROR))
		connection_deafen(connection);
	if (!(what & BEV_EVENT_WRITING) && !connection->ended) {
		connection->ended = true;
		evbuffer_unfreeze(input, false);
		evbuffer_add(input, "\n", 1); /* the last line needs no end of its own */
		/* Under TLS, the end of input stops the output too. */
		connection_uncork(connection);
	}
	connection_serve(connection);
}

void connection_open(struct hub *hub, enum listen_kind kind, const struct line_protocol *protocol,
                     struct bufferevent *stream)
{
	struct connection *connection = ALLOC(struct connection);

	connection->peer = (struct peer){
		.hub = hub, .kind = kind, .stream = stream, .drop = connection_drop
	};
	enum admission admission = peer_join(&connection->peer);
	if (admission != PEER_ADMITTED) {
		if (admission == PEER_TOO_MANY &&
		    (kind != LISTEN_TCP || !hub->config->tokens.count))
			send(bufferevent_getfd(stream), protocol->too_many,
			     strlen(protocol->too_many), MSG_NOSIGNAL);
		bufferevent_free(stream);
		free(connection);
		return;
	}
	connection->protocol = protocol;
	connection->resume = alloc_check(evtimer_new(hub->base, on_resume, connection));
	connection->uncork = (struct deferral){ .run = connection_uncork, .context = connection };
	connection->session = protocol->open(connection);
	bufferevent_setcb(stream, on_input, on_drained, on_event, connection);
	bufferevent_enable(stream, EV_READ);
}

struct peer *connection_peer(struct connection *connection)
{
	return &connection->peer;
}

void connection_send(struct connection *connection, const char *text, size_t size)
{
	struct peer *peer = &connection->peer;

	if (connection->deaf || !connection->session)
		return;
	if (peer_is_congested(peer)) {
		if (connection->protocol->lossy)
			return;
		/* Requests can be made to wait, but events cannot. */
		if (!connection->serving && (connection->overflow += size) > LIMIT_LINE) {
			connection_deafen(connection);
			connection_finish(connection);
			return;
		}
	}
	if (!connection->uncork.waiting && hub_defer(peer->hub, &connection->uncork))
		bufferevent_disable(peer->stream, EV_WRITE);
	bufferevent_write(peer->stream, text, size);
	if (!connection->serving)
		connection_uncork(connection);
}

void connection_hold(struct connection *connection, bool held)
{
	connection->held = held;
	if (!held)
		timer_arm(connection->resume, 0);
}

void connection_finish(struct connection *connection)
{
	connection->finished = true;
	timer_arm(connection->resume, 0);
}
