/* libevent's HTTP server, which hands its connections and requests to ours. */
#pragma once

#include <event2/http.h>
#include <event2/listener.h>

#include "daemon/net/hub.h"
#include "daemon/net/tls.h"

struct http_server;

struct http_server *http_server_new(struct hub *hub);
void http_server_free(struct http_server *server);

/* Borrowed, and NULL for none. */
void http_server_set_tls(struct http_server *server, struct tls *tls);

/* Takes over an acceptor, which http_server_detach() frees. */
struct evhttp_bound_socket *http_server_attach(struct http_server *server,
                                               struct evconnlistener *acceptor);
void http_server_detach(struct http_server *server, struct evhttp_bound_socket *socket);
