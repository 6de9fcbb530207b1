#include "daemon/net/http/server.h"

#include <event2/buffer.h>
#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/net/http/connection.h"

struct web {
	struct hub *hub;
	struct evhttp *server;
	struct tls *tls;
	LIST_HEAD(, visitor) visitors;
};

static void on_saved(void *context)
{
	struct visitor *visitor = context;
	struct evhttp_request *request = visitor->request;

	visitor->request = NULL;
	evhttp_send_reply(request, visitor->status, NULL, NULL);
}

static void visitor_describe(const struct visitor *visitor, const char *type)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(visitor->request);

	evhttp_add_header(headers, "Content-Type", type);
	evhttp_add_header(headers, "Cache-Control", "no-store");
	evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
	evhttp_add_header(
		headers, "Content-Security-Policy",
		"default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
		"img-src data:; connect-src 'self'; frame-ancestors 'none'; form-action 'none'");
}

void visitor_answer(struct visitor *visitor, int status, const char *type)
{
	struct evbuffer *body = evhttp_request_get_output_buffer(visitor->request);

	if (evhttp_request_get_command(visitor->request) == EVHTTP_REQ_HEAD)
		evbuffer_drain(body, evbuffer_get_length(body));
	visitor_describe(visitor, type);
	visitor->status = status;
	if (!hub_defer(visitor->peer.hub, &visitor->answer))
		on_saved(visitor);
}

static void on_drained(struct evhttp_connection *connection UNUSED, void *context)
{
	struct visitor *visitor = context;

	events_catch_up(visitor->peer.hub->events, &visitor->session.subscriber);
}

static void visitor_write(struct visitor *visitor, const char *field, const char *line, size_t size)
{
	struct evbuffer *event = alloc_check(evbuffer_new());

	evbuffer_add_printf(event, "%s%.*s\n", field, (int)size, line);
	evhttp_send_reply_chunk_with_cb(visitor->request, event, on_drained, visitor);
	evbuffer_free(event);
}

static void visitor_send(void *visitor, const char *line, size_t size)
{
	visitor_write(visitor, "data: ", line, size);
}

void visitor_stream(struct visitor *visitor)
{
	visitor_describe(visitor, "text/event-stream");
	evhttp_send_reply_start(visitor->request, HTTP_OK, NULL);
	visitor_write(visitor, "retry: ", "1000\n", 5);
}

/* libevent goes on reading while it answers, with no limit of its own. */
static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change UNUSED,
                     void *context)
{
	struct visitor *visitor = context;

	if (evbuffer_get_length(input) > LONGEST_BODY + LONGEST_HEADERS)
		event_active(visitor->judge, 0, 0);
}

static void visitor_free(struct visitor *visitor)
{
	LIST_REMOVE(visitor, link);
	event_free(visitor->judge);
	free(visitor);
}

static void on_close(struct evhttp_connection *connection UNUSED, void *context)
{
	struct visitor *visitor = context;

	/* An unanswered request that libevent has cut loose is ours to free. */
	if (visitor->request && !evhttp_request_get_connection(visitor->request))
		evhttp_request_free(visitor->request);
	evbuffer_remove_cb(bufferevent_get_input(visitor->peer.stream), on_input, visitor);
	hub_cancel(&visitor->answer);
	session_end(&visitor->session);
	peer_leave(&visitor->peer);
	visitor_free(visitor);
}

static void visitor_drop(struct peer *peer)
{
	evhttp_connection_free(((struct visitor *)peer)->connection);
}

/* libevent 2.1 announces no new connection; it shows only as the context of its stream. */
static void on_judge(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct visitor *visitor = context;
	struct bufferevent *stream = visitor->peer.stream;
	void *connection = NULL;

	if (visitor->connection) {
		visitor_drop(&visitor->peer);
		return;
	}
	bufferevent_getcb(stream, NULL, NULL, NULL, &connection);
	if (connection && peer_join(&visitor->peer) == PEER_ADMITTED) {
		visitor->connection = connection;
		session_init(&visitor->session, &visitor->peer,
		             (struct sink){ visitor_send, visitor });
		evhttp_connection_set_closecb(connection, on_close, visitor);
		alloc_check(evbuffer_add_cb(bufferevent_get_input(stream), on_input, visitor));
	} else {
		if (connection)
			evhttp_connection_free(connection);
		visitor_free(visitor);
	}
	bufferevent_decref(stream);
}

static struct bufferevent *on_connect(struct event_base *base, void *context)
{
	struct web *web = context;
	struct visitor *visitor = ALLOC(struct visitor);

	visitor->peer = (struct peer){ .hub = web->hub,
		                       .kind = LISTEN_HTTP,
		                       .stream = tls_stream(web->tls, base, -1),
		                       .drop = visitor_drop };
	visitor->answer = (struct deferral){ .run = on_saved, .context = visitor };
	visitor->judge = alloc_check(evtimer_new(base, on_judge, visitor));
	event_priority_set(visitor->judge, 0); /* before anything else can touch the connection */
	event_active(visitor->judge, 0, 0);
	bufferevent_incref(visitor->peer.stream);
	LIST_INSERT_HEAD(&web->visitors, visitor, link);
	return visitor->peer.stream;
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct web *web = context;
	struct visitor *visitor = LIST_FIRST(&web->visitors);

	while (visitor->connection != evhttp_request_get_connection(request))
		visitor = LIST_NEXT(visitor, link);
	visitor->request = request;
	routes_serve(visitor);
}

struct web *web_new(struct hub *hub)
{
	struct web *web = ALLOC(struct web);

	web->hub = hub;
	web->server = alloc_check(evhttp_new(hub->base));
	evhttp_set_allowed_methods(web->server, UINT16_MAX);
	evhttp_set_max_headers_size(web->server, LONGEST_HEADERS);
	evhttp_set_max_body_size(web->server, LONGEST_BODY);
	evhttp_set_flags(web->server, EVHTTP_SERVER_LINGERING_CLOSE);
	evhttp_set_bevcb(web->server, on_connect, web);
	evhttp_set_gencb(web->server, on_request, web);
	return web;
}

void web_free(struct web *web)
{
	evhttp_free(web->server);
	free(web);
}

void web_set_tls(struct web *web, struct tls *tls)
{
	web->tls = tls;
}

struct evhttp_bound_socket *web_attach(struct web *web, struct evconnlistener *acceptor)
{
	return alloc_check(evhttp_bind_listener(web->server, acceptor));
}

void web_detach(struct web *web, struct evhttp_bound_socket *socket)
{
	evhttp_del_accept_socket(web->server, socket);
}
