#include "daemon/net/listeners.h"

#include <errno.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/config/listen.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/net/endpoint.h"
#include "daemon/net/http/server.h"
#include "daemon/net/json/client.h"
#include "daemon/net/lcdproc/client.h"
#include "daemon/net/tls.h"

#define REST (500 * MILLISECOND)
#define COMPLAINT_INTERVAL (60 * SECOND)

struct listener {
	struct listeners *listeners;
	struct endpoint endpoint;
	bool activated; /* the service manager's, and so kept whatever the configuration says */
	struct evconnlistener *acceptor;
	struct evhttp_bound_socket *web; /* which then owns the acceptor */
	struct event *rest;
	LIST_ENTRY(listener) link;
};

struct listeners {
	struct hub *hub;
	struct web *web;
	struct tls *tls;
	int64_t quiet_until;
};

/* Not in `struct listeners`, because libevent's HTTP server takes over an acceptor's context. */
static LIST_HEAD(, listener) all;

static void on_accept(struct evconnlistener *acceptor UNUSED, evutil_socket_t fd,
                      struct sockaddr *address UNUSED, int size UNUSED, void *context)
{
	const struct listener *listener = context;
	struct listeners *listeners = listener->listeners;
	enum listen_kind kind = listener->endpoint.kind;
	struct tls *tls = kind == LISTEN_TCP ? listeners->tls : NULL;

	connection_open(listeners->hub, kind,
	                kind == LISTEN_LCDPROC ? &lcdproc_protocol : &json_protocol,
	                tls_stream(tls, listeners->hub->base, fd));
}

/* Out of descriptors, the socket stays readable: rest rather than spin. */
static void on_failure(struct evconnlistener *acceptor, void *context UNUSED)
{
	const char *cause = strerror(errno);
	struct listener *listener = LIST_FIRST(&all);

	while (listener->acceptor != acceptor)
		listener = LIST_NEXT(listener, link);
	if (clock_now() >= listener->listeners->quiet_until) {
		log_warning("cannot accept a connection: %s", cause);
		listener->listeners->quiet_until = clock_now() + COMPLAINT_INTERVAL;
	}
	evconnlistener_disable(acceptor);
	timer_arm(listener->rest, REST);
}

static void on_rested(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	evconnlistener_enable(context);
}

static bool listener_add(struct listeners *listeners, const struct endpoint *endpoint, int fd,
                         bool activated, struct reason *why)
{
	struct event_base *base = listeners->hub->base;

	if (evutil_make_socket_nonblocking(fd) || (!activated && listen(fd, SOMAXCONN))) {
		reason_set(why, "cannot listen on %s: %s", endpoint_describe(endpoint).text,
		           strerror(errno));
		close(fd);
		return false;
	}
	struct listener *listener = ALLOC(struct listener);
	*listener = (struct listener){ .listeners = listeners,
		                       .endpoint = *endpoint,
		                       .activated = activated };
	listener->acceptor = alloc_check(evconnlistener_new(
		base, on_accept, listener, LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC, 0, fd));
	evconnlistener_set_error_cb(listener->acceptor, on_failure);
	listener->rest = alloc_check(evtimer_new(base, on_rested, listener->acceptor));
	if (endpoint->kind == LISTEN_HTTP)
		listener->web = web_attach(listeners->web, listener->acceptor);
	LIST_INSERT_HEAD(&all, listener, link);
	log_info("listening on %s%s", endpoint_describe(endpoint).text,
	         activated ? ", which its socket unit sets in place of [listen]" : "");
	return true;
}

static void listeners_close_except(const struct endpoints *wanted)
{
	for (struct listener *listener = LIST_FIRST(&all), *next; listener; listener = next) {
		next = LIST_NEXT(listener, link);
		if (wanted &&
		    (listener->activated || endpoints_contain(wanted, &listener->endpoint)))
			continue;
		if (!listener->activated)
			endpoint_unlink(&listener->endpoint);
		if (listener->web)
			web_detach(listener->listeners->web, listener->web);
		else
			evconnlistener_free(listener->acceptor);
		event_free(listener->rest);
		LIST_REMOVE(listener, link);
		free(listener);
	}
}

static bool listeners_adopt(struct listeners *listeners, const struct config *config,
                            struct reason *why)
{
	struct activated sockets[MAX_ENDPOINTS];
	int count = systemd_sockets(sockets, MAX_ENDPOINTS);
	struct endpoint endpoint;

	for (int i = 0; i < count; i++)
		if (!endpoint_identify(&endpoint, &sockets[i], config, why) ||
		    !listener_add(listeners, &endpoint, sockets[i].fd, true, why))
			return false;
	return true;
}

static bool endpoint_is_permitted(const struct endpoint *endpoint, const struct config *config,
                                  struct reason *why)
{
	struct reason cause;

	return listen_permits(config, endpoint->kind, (const struct sockaddr *)&endpoint->address,
	                      &cause) ||
	       reason_set(why, "%s: %s", endpoint_describe(endpoint).text, cause.text);
}

/* Sockets from the service manager stand in for the configured ones of their kind. */
static bool listeners_plan(const struct config *config, struct endpoints *wanted,
                           struct reason *why)
{
	bool activated[LISTEN_KINDS] = { 0 };
	const struct listener *listener;

	LIST_FOREACH(listener, &all, link) {
		activated[listener->endpoint.kind] |= listener->activated;
		if (listener->activated && !endpoint_is_permitted(&listener->endpoint, config, why))
			return false;
	}
	for (enum listen_kind kind = 0; kind < LISTEN_KINDS; kind++)
		if (!activated[kind] && !endpoints_resolve(wanted, config, kind, why))
			return false;
	for (int i = 0; i < wanted->count; i++)
		if (!endpoint_is_permitted(&wanted->list[i], config, why))
			return false;
	return true;
}

static bool listeners_open(struct listeners *listeners, const struct endpoint *endpoint,
                           const struct config *config, struct reason *why)
{
	const struct listener *listener;

	LIST_FOREACH(listener, &all, link)
		if (endpoint_equal(endpoint, &listener->endpoint))
			return endpoint_set_access(endpoint, &config->listen, why);

	int fd = endpoint_bind(endpoint, why);
	if (fd < 0)
		return false;
	if (endpoint_set_access(endpoint, &config->listen, why))
		return listener_add(listeners, endpoint, fd, false, why);
	endpoint_unlink(endpoint);
	close(fd);
	return false;
}

bool listeners_apply(struct listeners *listeners, const struct config *config, struct reason *why)
{
	struct endpoints wanted = { 0 };
	struct tls *tls;

	if (!listeners_adopt(listeners, config, why) || !listeners_plan(config, &wanted, why) ||
	    !tls_load(&tls, &config->listen, why))
		return false;
	listeners_close_except(&wanted);
	for (int i = 0; i < wanted.count; i++) {
		if (!listeners_open(listeners, &wanted.list[i], config, why)) {
			tls_free(tls);
			return false;
		}
	}
	tls_free(listeners->tls);
	listeners->tls = tls;
	web_set_tls(listeners->web, tls);
	return true;
}

struct listeners *listeners_new(struct hub *hub)
{
	struct listeners *listeners = ALLOC(struct listeners);

	listeners->hub = hub;
	listeners->web = web_new(hub);
	return listeners;
}

void listeners_free(struct listeners *listeners)
{
	listeners_close_except(NULL);
	web_free(listeners->web);
	tls_free(listeners->tls);
	free(listeners);
}
