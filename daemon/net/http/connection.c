#include "daemon/net/http/connection.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/net/http/linger.h"

/* Well within the minute after which nginx gives up a silent stream. */
#define HEARTBEAT (20 * SECOND)

/* About what libevent allocates for a header line, besides its text. */
enum { HEADER_OVERHEAD = 128 };

#define LAST_RESPONSE(status, code, message)                                                       \
	"HTTP/1.1 " status "\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n"       \
	"{\"ok\":false,\"error\":{\"code\":\"" code "\",\"path\":\"\",\"message\":\"" message      \
	"\"}}\n"

static void on_saved(void *context)
{
	struct http_connection *connection = context;
	struct evhttp_request *request = connection->request;

	connection->request = NULL;
	evhttp_send_reply(request, connection->status, NULL, NULL);
}

/* An answer may wait long for its reader, and needs nothing of what the request brought. */
static void drop_input(struct evhttp_request *request)
{
	struct evkeyvalq *headers = evhttp_request_get_input_headers(request);
	struct evbuffer *body = evhttp_request_get_input_buffer(request);
	const char *found = evhttp_find_header(headers, "Connection");
	char *keep_alive = found ? alloc_string(found) : NULL;

	evbuffer_drain(body, evbuffer_get_length(body));
	evhttp_clear_headers(headers);
	if (keep_alive) /* libevent looks at this one when it has answered */
		evhttp_add_header(headers, "Connection", keep_alive);
	free(keep_alive);
}

static void add_headers(struct evhttp_request *request, const char *type)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);

	evhttp_add_header(headers, "Content-Type", type);
	evhttp_add_header(headers, "Cache-Control", "no-store");
	evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
	evhttp_add_header(
		headers, "Content-Security-Policy",
		"default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
		"img-src data:; connect-src 'self'; frame-ancestors 'none'; form-action 'none'");
}

void http_connection_answer(struct http_connection *connection, int status, const char *type)
{
	struct evbuffer *body = evhttp_request_get_output_buffer(connection->request);
	struct hub *hub = connection->peer.hub;
	enum evhttp_cmd_type method = evhttp_request_get_command(connection->request);
	bool changed =
		!(method & HTTP_READ) && store_version(hub->store) != connection->store_version;

	if (method == EVHTTP_REQ_HEAD)
		evbuffer_drain(body, evbuffer_get_length(body));
	drop_input(connection->request);
	add_headers(connection->request, type);
	connection->status = status;
	if (!changed || !saver_await(hub->saver, &connection->save))
		on_saved(connection);
}

static void on_drained(struct evhttp_connection *http UNUSED, void *context)
{
	struct http_connection *connection = context;

	events_catch_up(connection->peer.hub->events, &connection->session.subscriber);
}

/* `line` has its line end, and a blank line ends the event. */
static void write_event(struct http_connection *connection, const char *field, const char *line,
                        size_t size)
{
	struct evbuffer *event = alloc_check(evbuffer_new());

	evbuffer_add_printf(event, "%s%.*s\n", field, (int)size, line);
	evhttp_send_reply_chunk_with_cb(connection->request, event, on_drained, connection);
	evbuffer_free(event);
	timer_arm(connection->heartbeat, HEARTBEAT);
}

static void send_event(void *connection, const char *line, size_t size)
{
	write_event(connection, "data: ", line, size);
}

static void on_heartbeat(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct http_connection *connection = context;

	if (peer_backlog(&connection->peer))
		timer_arm(connection->heartbeat, HEARTBEAT);
	else
		write_event(connection, ":", "\n", 1);
}

void http_connection_stream(struct http_connection *connection)
{
	connection->heartbeat =
		alloc_check(evtimer_new(connection->peer.hub->base, on_heartbeat, connection));
	drop_input(connection->request);
	add_headers(connection->request, "text/event-stream");
	evhttp_add_header(evhttp_request_get_output_headers(connection->request),
	                  "X-Accel-Buffering", "no");
	evhttp_send_reply_start(connection->request, HTTP_OK, NULL);
	write_event(connection, "retry: ", "1000\n", 5);
}

/* libevent goes on reading while it answers, with no limit of its own. */
static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context)
{
	struct http_connection *connection = context;

	if (change->n_deleted)
		connection->peer.request_memory += change->n_deleted + HEADER_OVERHEAD;
	if (evbuffer_get_length(input) > LONGEST_BODY + LONGEST_HEADERS)
		event_active(connection->overrun, 0, 0);
}

static bool is_in_request(const struct peer *peer)
{
	return peer->request_memory || evbuffer_get_length(stream_input(&peer->stream));
}

static void on_close(struct evhttp_connection *http UNUSED, void *context)
{
	struct http_connection *connection = context;
	struct peer *peer = &connection->peer;

	/* libevent may have refused a request whose rest is still coming. */
	bool lingers = !connection->dropped && is_in_request(peer);
	/* An unanswered request that libevent has cut loose is ours to free. */
	if (connection->request && !evhttp_request_get_connection(connection->request))
		evhttp_request_free(connection->request);
	evbuffer_remove_cb(stream_input(&peer->stream), on_input, connection);
	saver_cancel(peer->hub->saver, &connection->save);
	session_end(&connection->session);
	peer_leave(peer);
	if (lingers)
		linger_start(peer->hub, stream_fd(&peer->stream));
	event_free(connection->overrun);
	if (connection->heartbeat)
		event_free(connection->heartbeat);
	free(connection);
}

static void http_connection_drop(struct peer *peer, enum drop_cause cause)
{
	static const char *const responses[] = {
		[DROP_TOO_SLOW] =
			LAST_RESPONSE("408 Request Timeout", "unauthorized",
		                      "the first request must arrive whole within auth_seconds"),
		[DROP_NO_MEMORY] =
			LAST_RESPONSE("503 Service Unavailable", "limit",
		                      "too much memory is tied up in unfinished requests"),
	};
	struct http_connection *connection = (struct http_connection *)peer;

	if (responses[cause] && !connection->request && is_in_request(peer))
		stream_write_last(&peer->stream, responses[cause]);
	connection->dropped = true;
	evhttp_connection_free(connection->http);
}

static void on_overrun(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	http_connection_drop(context, DROP_QUIETLY);
}

bool http_connection_open(struct hub *hub, struct evhttp_connection *http, struct stream stream)
{
	static const struct peer_handlers handlers = { .drop = http_connection_drop };
	struct http_connection *connection = ALLOC(struct http_connection);

	connection->peer = (struct peer){
		.hub = hub, .kind = LISTEN_HTTP, .stream = stream, .handlers = &handlers
	};
	if (peer_join(&connection->peer) != PEER_ADMITTED) {
		free(connection);
		return false;
	}
	connection->http = http;
	connection->save = (struct saver_waiter){ .done = on_saved, .context = connection };
	connection->overrun = alloc_check(evtimer_new(hub->base, on_overrun, connection));
	event_priority_set(connection->overrun, LOOP_FIRST);
	session_init(&connection->session, &connection->peer,
	             (struct sink){ send_event, connection });
	evhttp_connection_set_closecb(http, on_close, connection);
	alloc_check(evbuffer_add_cb(stream_input(&stream), on_input, connection));
	return true;
}

struct http_connection *http_connection_find(const struct hub *hub,
                                             const struct evhttp_connection *http)
{
	struct peer *peer;

	TAILQ_FOREACH(peer, &hub->peers, link)
		if (peer->kind == LISTEN_HTTP && ((struct http_connection *)peer)->http == http)
			return (struct http_connection *)peer;
	return NULL;
}

void http_connection_begin(struct http_connection *connection, struct evhttp_request *request)
{
	connection->request = request;
	connection->store_version = store_version(connection->peer.hub->store);
	connection->peer.request_memory = 0;
}
