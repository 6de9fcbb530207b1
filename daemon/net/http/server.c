#include "daemon/net/http/server.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/net/http/routes.h"

struct http_server {
	struct hub *hub;
	struct evhttp *http;
	struct tls *tls;
};

#if LIBEVENT_VERSION_NUMBER >= 0x02020000

/* Runs before each request is read, and so first when a connection is new. */
static int on_new_request(struct evhttp_request *request, void *context)
{
	struct http_server *server = context;
	struct evhttp_connection *http = evhttp_request_get_connection(request);
	struct stream stream = { evhttp_connection_get_bufferevent(http), server->tls != NULL };

	if (http_connection_find(server->hub, http) ||
	    http_connection_open(server->hub, http, stream))
		return 0;
	return -1;
}

static struct bufferevent *on_connect(struct event_base *base, void *context)
{
	const struct http_server *server = context;

	return stream_new(server->tls, base, -1).buffers;
}

#else

/*
 * libevent 2.1 has no call that announces a connection before its first whole request, which is too
 * late to count it or time it out. It does make the connection its buffers' callback argument.
 */
struct arrival {
	struct hub *hub;
	struct stream stream;
	struct event *event;
};

static void on_arrival(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct arrival *arrival = context;
	void *http = NULL;

	bufferevent_getcb(arrival->stream.buffers, NULL, NULL, NULL, &http);
	if (http && !http_connection_open(arrival->hub, http, arrival->stream))
		evhttp_connection_free(http);
	bufferevent_decref(arrival->stream.buffers);
	event_free(arrival->event);
	free(arrival);
}

static struct bufferevent *on_connect(struct event_base *base, void *context)
{
	const struct http_server *server = context;
	struct arrival *arrival = ALLOC(struct arrival);

	*arrival = (struct arrival){ server->hub, stream_new(server->tls, base, -1),
		                     alloc_check(evtimer_new(base, on_arrival, arrival)) };
	bufferevent_incref(arrival->stream.buffers);
	event_priority_set(arrival->event, LOOP_FIRST); /* before anything else can touch it */
	event_active(arrival->event, 0, 0);
	return arrival->stream.buffers;
}

#endif

static void on_request(struct evhttp_request *request, void *context)
{
	const struct http_server *server = context;
	struct http_connection *connection =
		http_connection_find(server->hub, evhttp_request_get_connection(request));

	http_connection_begin(connection, request);
	routes_serve(connection);
}

struct http_server *http_server_new(struct hub *hub)
{
	struct http_server *server = ALLOC(struct http_server);

	server->hub = hub;
	server->http = alloc_check(evhttp_new(hub->base));
	evhttp_set_allowed_methods(server->http, UINT16_MAX);
	evhttp_set_max_headers_size(server->http, LONGEST_HEADERS);
	evhttp_set_max_body_size(server->http, LONGEST_BODY);
	evhttp_set_bevcb(server->http, on_connect, server);
	evhttp_set_gencb(server->http, on_request, server);
#if LIBEVENT_VERSION_NUMBER >= 0x02020000
	evhttp_set_newreqcb(server->http, on_new_request, server);
#endif
	return server;
}

void http_server_free(struct http_server *server)
{
	evhttp_free(server->http);
	free(server);
}

void http_server_set_tls(struct http_server *server, struct tls *tls)
{
	server->tls = tls;
}

struct evhttp_bound_socket *http_server_attach(struct http_server *server,
                                               struct evconnlistener *acceptor)
{
	return alloc_check(evhttp_bind_listener(server->http, acceptor));
}

void http_server_detach(struct http_server *server, struct evhttp_bound_socket *socket)
{
	evhttp_del_accept_socket(server->http, socket);
}
