/* The HTTP listener: its connections, under the same rules as all others. */
#pragma once

#include <event2/http.h>
#include <event2/listener.h>

#include "daemon/net/hub.h"
#include "daemon/net/tls.h"

struct web;

struct web *web_new(struct hub *hub);
void web_free(struct web *web);

/* Borrowed, and NULL for none. */
void web_set_tls(struct web *web, struct tls *tls);

/* Takes over an acceptor, which web_detach() frees. */
struct evhttp_bound_socket *web_attach(struct web *web, struct evconnlistener *acceptor);
void web_detach(struct web *web, struct evhttp_bound_socket *socket);
