#include "daemon/net/connection.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/screens/saver.h"
#include "protocol/limits.h"

#define TIME_SLICE (2 * MILLISECOND)
#define LINGER (10 * SECOND) /* for a departing peer to take more of its last replies */

enum state {
	STATE_OPEN,
	STATE_HELD,    /* its next line waits for the reply to its last */
	STATE_CLOSING, /* only output is left */
};

/* What the input is in the middle of. */
enum line_position { AT_FIRST_LINE, AT_LINE, IN_OVERLONG_LINE };

/* Why a turn of serving lines ended. */
enum stop { STOP_NEEDS_INPUT, STOP_OUT_OF_TIME, STOP_BLOCKED };

struct connection {
	struct peer peer; /* first, for its handlers */
	const struct line_protocol *protocol;
	void *client; /* NULL once that is closed */
	enum state state;
	enum line_position position;
	bool serving; /* output gathers until the end of the turn */
	bool read_closed, write_closed;
	struct event *resume;
	struct saver_waiter save; /* while this waits, so do the replies and further lines */
	size_t scanned;           /* input that is known to hold no line end */
	size_t overflow;          /* events queued since the peer became congested */
	size_t last_backlog;      /* while closing */
	int64_t give_up;
};

static void connection_close_client(struct connection *connection)
{
	void *client = connection->client;

	connection->client = NULL;
	if (client)
		connection->protocol->close(client);
}

static void connection_drop(struct peer *peer, enum drop_cause cause)
{
	struct connection *connection = (struct connection *)peer;

	if (cause == DROP_NO_MEMORY && connection->protocol->no_memory && !peer_backlog(peer))
		stream_write_last(&peer->stream, connection->protocol->no_memory);
	connection_close_client(connection);
	saver_cancel(peer->hub->saver, &connection->save);
	peer_leave(peer);
	event_free(connection->resume);
	bufferevent_free(peer->stream.buffers);
	free(connection);
}

static void connection_review(struct peer *peer)
{
	struct connection *connection = (struct connection *)peer;

	if (connection->client && connection->protocol->review)
		connection->protocol->review(connection->client);
}

static void connection_note_drained(struct connection *connection)
{
	connection->overflow = 0;
	if (connection->client && connection->protocol->drained)
		connection->protocol->drained(connection->client);
}

static void connection_flush(struct connection *connection)
{
	struct peer *peer = &connection->peer;

	if (connection->save.version || connection->write_closed ||
	    !evbuffer_get_length(peer->output))
		return;
	stream_write(&peer->stream, peer->output);
	if (!peer_backlog(peer)) /* libevent has no part in that write, and will not announce it */
		connection_note_drained(connection);
}

/* A browser can be made to post to any port, and its body would pass for requests. */
static bool looks_like_http(const char *line, size_t size)
{
	size_t method = 0;

	while (method < size && line[method] >= 'A' && line[method] <= 'Z')
		method++;
	if (method < 3 || size < method + 2 || line[method] != ' ')
		return false;
	return line[method + 1] == '/' || memmem(line, size, " HTTP/", 6);
}

static void connection_deliver(struct connection *connection, char *line, size_t size)
{
	bool first = connection->position == AT_FIRST_LINE;

	if (size && line[size - 1] == '\r')
		size--;
	if (!size)
		return;
	connection->position = AT_LINE;
	if (first && looks_like_http(line, size)) {
		connection->peer.hub->refused++;
		connection->state = STATE_CLOSING;
	} else if (size > LIMIT_LINE) {
		connection->protocol->overlong(connection->client);
	} else {
		line[size] = '\0';
		connection->protocol->line(connection->client, line, size);
	}
}

static bool ends_line(const struct line_protocol *protocol, char byte)
{
	return byte == '\n' || (protocol->any_line_end && (byte == '\r' || !byte));
}

/* The last line needs no end of its own. It is copied, to make room for its NUL. */
static void connection_deliver_last(struct connection *connection, const char *text, size_t size)
{
	char *line = memcpy(alloc_zeroed(size + 1, 1), text, size);

	connection_deliver(connection, line, size);
	free(line);
}

/* Serves one line. False if there is no whole one. */
static bool connection_step(struct connection *connection)
{
	struct evbuffer *input = stream_input(&connection->peer.stream);
	size_t size = evbuffer_get_length(input), end = connection->scanned;
	char *text = (char *)evbuffer_pullup(input, -1);

	while (end < size && !ends_line(connection->protocol, text[end]))
		end++;

	bool whole = end < size;
	bool overlong = size > LIMIT_LINE + 1; /* one more, for the CR of a CRLF */

	connection->scanned = end;
	if (!size || (!whole && !overlong && !connection->read_closed))
		return false;
	if (connection->position == IN_OVERLONG_LINE)
		connection->position = AT_LINE;
	else if (whole || overlong)
		connection_deliver(connection, text, end);
	else
		connection_deliver_last(connection, text, end);
	if (!whole)
		connection->position = IN_OVERLONG_LINE;
	connection->scanned = 0;
	evbuffer_drain(input, whole ? end + 1 : end);
	return whole;
}

static bool connection_is_blocked(const struct connection *connection)
{
	if (connection->state != STATE_OPEN || connection->save.version)
		return true;
	return !connection->protocol->lossy && !connection->write_closed &&
	       peer_is_congested(&connection->peer);
}

static enum stop connection_serve_lines(struct connection *connection)
{
	int64_t slice_end = clock_now() + TIME_SLICE;

	while (!connection_is_blocked(connection)) {
		if (!connection_step(connection))
			return STOP_NEEDS_INPUT;
		if (clock_now() > slice_end)
			return STOP_OUT_OF_TIME;
	}
	return STOP_BLOCKED;
}

/* Hangs up once the output has left, or has not moved for a while. */
static void connection_linger(struct connection *connection)
{
	connection_close_client(connection);

	size_t backlog = connection->write_closed ? 0 : peer_backlog(&connection->peer);

	if (backlog != connection->last_backlog) {
		connection->last_backlog = backlog;
		connection->give_up = clock_now() + LINGER;
	}
	if (backlog && clock_now() < connection->give_up)
		timer_arm(connection->resume, connection->give_up - clock_now());
	else
		connection_drop(&connection->peer, DROP_QUIETLY);
}

static void connection_set_reading(struct connection *connection, bool reading)
{
	struct bufferevent *buffers = connection->peer.stream.buffers;

	if (!reading)
		bufferevent_disable(buffers, EV_READ);
	else if (!(bufferevent_get_enabled(buffers) & EV_READ))
		bufferevent_enable(buffers, EV_READ);
}

/* One turn. It may free the connection. */
static void connection_serve(struct connection *connection)
{
	struct hub *hub = connection->peer.hub;
	uint64_t version = store_version(hub->store);

	connection->serving = true;

	enum stop stop = connection_serve_lines(connection);

	if (stop == STOP_NEEDS_INPUT && connection->protocol->caught_up)
		connection->protocol->caught_up(connection->client);
	connection->serving = false;
	if (store_version(hub->store) != version)
		saver_await(hub->saver, &connection->save);
	connection_flush(connection);
	if (stop == STOP_NEEDS_INPUT && connection->read_closed && connection->state == STATE_OPEN)
		connection->state = STATE_CLOSING;
	connection_set_reading(connection, stop == STOP_NEEDS_INPUT && !connection->read_closed &&
	                                           connection->state != STATE_CLOSING);
	if (connection->state == STATE_CLOSING)
		connection_linger(connection);
	else if (stop != STOP_NEEDS_INPUT && !connection_is_blocked(connection))
		timer_arm(connection->resume, 0);
}

static void on_resume(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	connection_serve(context);
}

static void on_input(struct bufferevent *buffers UNUSED, void *context)
{
	connection_serve(context);
}

static void on_saved(void *context)
{
	struct connection *connection = context;

	connection_flush(connection);
	timer_arm(connection->resume, 0);
}

static void on_drained(struct bufferevent *buffers, void *context)
{
	struct connection *connection = context;

	connection_note_drained(connection);
	if (!(bufferevent_get_enabled(buffers) & EV_READ))
		connection_serve(connection);
}

/* What a peer sent before it went is still served, even if it cannot be answered. */
static void on_event(struct bufferevent *buffers, short what, void *context)
{
	struct connection *connection = context;

	if (what & BEV_EVENT_CONNECTED)
		return;
	if (what & (BEV_EVENT_WRITING | BEV_EVENT_ERROR))
		connection->write_closed = true;
	if (!(what & BEV_EVENT_WRITING))
		connection->read_closed = true;
	/* Under TLS, the end of the input stops the output too. */
	if (!connection->write_closed)
		bufferevent_enable(buffers, EV_WRITE);
	connection_serve(connection);
}

void connection_open(struct hub *hub, enum listen_kind kind, const struct line_protocol *protocol,
                     struct stream stream)
{
	static const struct peer_handlers handlers = { connection_drop, connection_review };
	struct connection *connection = ALLOC(struct connection);

	connection->peer =
		(struct peer){ .hub = hub, .kind = kind, .stream = stream, .handlers = &handlers };

	enum admission admission = peer_join(&connection->peer);

	if (admission != PEER_ADMITTED) {
		bool needs_token = kind == LISTEN_TCP && hub->config->tokens.count;

		if (admission == PEER_TOO_MANY && !needs_token)
			stream_write_last(&stream, protocol->too_many);
		bufferevent_free(stream.buffers);
		free(connection);
		return;
	}
	connection->protocol = protocol;
	connection->resume = alloc_check(evtimer_new(hub->base, on_resume, connection));
	connection->save = (struct saver_waiter){ .done = on_saved, .context = connection };
	connection->client = protocol->open(connection);
	bufferevent_setcb(stream.buffers, on_input, on_drained, on_event, connection);
	bufferevent_enable(stream.buffers, EV_READ | EV_WRITE);
}

struct peer *connection_peer(struct connection *connection)
{
	return &connection->peer;
}

/* Requests can be made to wait, but events cannot: too many of them end the connection. */
static bool connection_takes_event(struct connection *connection, size_t size)
{
	struct peer *peer = &connection->peer;

	if (peer_is_congested(peer))
		connection->overflow += size;
	if (connection->overflow <= LIMIT_LINE)
		return true;
	connection->write_closed = true;
	connection_finish(connection);
	return false;
}

void connection_send(struct connection *connection, const char *text, size_t size)
{
	struct peer *peer = &connection->peer;

	if (connection->write_closed || !connection->client)
		return;
	if (connection->protocol->lossy && peer_is_congested(peer))
		return;
	if (!connection->serving && !connection_takes_event(connection, size))
		return;
	if (connection->serving || connection->save.version)
		evbuffer_add(peer->output, text, size);
	else
		bufferevent_write(peer->stream.buffers, text, size);
}

void connection_send_buffer(struct connection *connection, struct evbuffer *lines)
{
	if (!connection->write_closed)
		evbuffer_add_buffer(connection->peer.output, lines);
}

void connection_hold(struct connection *connection, bool held)
{
	if (connection->state == STATE_CLOSING)
		return;
	connection->state = held ? STATE_HELD : STATE_OPEN;
	if (!held)
		timer_arm(connection->resume, 0);
}

void connection_finish(struct connection *connection)
{
	connection->state = STATE_CLOSING;
	timer_arm(connection->resume, 0);
}
