#include "daemon/net/listeners.h"

#include <errno.h>
#include <event2/listener.h>
#include <fcntl.h>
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

#define ACCEPT_PAUSE (500 * MILLISECOND)
#define COMPLAINT_INTERVAL (60 * SECOND)

struct listener {
	struct listeners *listeners;
	struct endpoint endpoint;
	bool activated; /* the service manager's, and so kept whatever the configuration says */
	struct evconnlistener *acceptor;
	struct evhttp_bound_socket *http; /* which then owns the acceptor */
	struct event *resume;
	LIST_ENTRY(listener) link;
};

/* The sockets and certificate of new settings, ready to be put in force. */
struct change {
	const struct config *config;
	struct endpoints wanted;
	int fds[MAX_ENDPOINTS]; /* for each that is wanted; -1 for one that has lost its guard */
	int opened;
	struct tls *tls;
};

struct listeners {
	struct hub *hub;
	struct http_server *http;
	struct tls *tls;
	int64_t quiet_until;
	struct change *change; /* from listeners_prepare(), until it is committed or aborted */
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
	                stream_new(tls, listeners->hub->base, fd));
}

/* Out of descriptors, the socket stays readable: pause rather than spin. */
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
	timer_arm(listener->resume, ACCEPT_PAUSE);
}

static void on_resume(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	evconnlistener_enable(context);
}

static void listener_add(struct listeners *listeners, const struct endpoint *endpoint, int fd,
                         bool activated)
{
	struct event_base *base = listeners->hub->base;
	struct listener *listener = ALLOC(struct listener);

	*listener = (struct listener){ .listeners = listeners,
		                       .endpoint = *endpoint,
		                       .activated = activated };
	listener->acceptor = alloc_check(evconnlistener_new(
		base, on_accept, listener, LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC, 0, fd));
	evconnlistener_set_error_cb(listener->acceptor, on_failure);
	listener->resume = alloc_check(evtimer_new(base, on_resume, listener->acceptor));
	if (endpoint->kind == LISTEN_HTTP)
		listener->http = http_server_attach(listeners->http, listener->acceptor);
	LIST_INSERT_HEAD(&all, listener, link);
}

static void listener_close(struct listener *listener)
{
	if (listener->http)
		http_server_detach(listener->listeners->http, listener->http);
	else
		evconnlistener_free(listener->acceptor);
	event_free(listener->resume);
	LIST_REMOVE(listener, link);
	free(listener);
}

static struct listener *listener_at(const struct endpoint *endpoint)
{
	struct listener *listener;

	LIST_FOREACH(listener, &all, link)
		if (endpoint_same_address(endpoint, &listener->endpoint))
			return listener;
	return NULL;
}

/* Takes the service manager's sockets, which it hands over only once. */
static bool listeners_adopt(struct listeners *listeners, const struct config *config,
                            struct reason *why)
{
	struct activated sockets[MAX_ENDPOINTS];
	int count = systemd_sockets(sockets, MAX_ENDPOINTS);
	struct endpoint endpoint;

	for (int i = 0; i < count; i++) {
		if (!endpoint_identify(&endpoint, &sockets[i], config, why))
			return false;
		evutil_make_socket_nonblocking(sockets[i].fd);
		listener_add(listeners, &endpoint, sockets[i].fd, true);
		log_info("listening on %s, which its socket unit sets in place of [listen]",
		         endpoint_describe(&endpoint).text);
	}
	return true;
}

static bool endpoint_is_permitted(const struct endpoint *endpoint, const struct config *config,
                                  struct reason *why)
{
	struct reason cause;

	if (listen_permits(&config->listen, &config->tokens, endpoint->kind,
	                   (const struct sockaddr *)&endpoint->address, &cause))
		return true;
	return reason_set(why, "%s: %s", endpoint_describe(endpoint).text, cause.text);
}

/* Sockets from the service manager stand in for the configured ones of their kind. */
static bool change_plan(struct change *change, struct reason *why)
{
	const struct config *config = change->config;
	bool activated[LISTEN_KINDS] = { 0 };
	const struct listener *listener;

	LIST_FOREACH(listener, &all, link) {
		enum listen_kind kind = listener->endpoint.kind;

		if (!listener->activated)
			continue;
		activated[kind] = true;
		if (!config->listen.was_guarded[kind] &&
		    !endpoint_is_permitted(&listener->endpoint, config, why))
			return false;
	}
	for (enum listen_kind kind = 0; kind < LISTEN_KINDS; kind++)
		if (!activated[kind] && !endpoints_resolve(&change->wanted, config, kind, why))
			return false;
	return true;
}

/*
 * Lets the open listeners on an endpoint's port share it, so that 127.0.0.1 can become 0.0.0.0 with
 * the old socket still open. Returns whether there are any.
 */
static bool listeners_share_port(const struct endpoint *endpoint, bool shared)
{
	const struct listener *listener;
	bool any = false;

	LIST_FOREACH(listener, &all, link) {
		if (!listener->activated && endpoint_same_port(endpoint, &listener->endpoint)) {
			socket_share_port(evconnlistener_get_fd(listener->acceptor), shared);
			any = true;
		}
	}
	return any;
}

/* Gets a socket for the next wanted endpoint: a copy of the open one, or else a new one. */
static bool change_open(struct change *change, const struct endpoint *endpoint, int *fd,
                        struct reason *why)
{
	const struct listen_settings *settings = &change->config->listen;
	const struct listener *open = listener_at(endpoint);

	*fd = -1;
	if (!endpoint_is_permitted(endpoint, change->config, why))
		return settings->was_guarded[endpoint->kind];
	if (open && !open->activated) {
		*fd = fcntl(evconnlistener_get_fd(open->acceptor), F_DUPFD_CLOEXEC, 0);
		if (*fd < 0)
			return reason_set(why, "%s: %s", endpoint_describe(endpoint).text,
			                  strerror(errno));
		return endpoint_set_access(endpoint, settings, why);
	}
	*fd = endpoint_listen(endpoint, settings, listeners_share_port(endpoint, true), why);
	listeners_share_port(endpoint, false);
	return *fd >= 0;
}

bool listeners_prepare(struct listeners *listeners, const struct config *config, struct reason *why)
{
	struct change *change = ALLOC(struct change);

	listeners->change = change;
	change->config = config;
	if (!listeners_adopt(listeners, config, why) || !change_plan(change, why) ||
	    !tls_load(&change->tls, &config->listen, why))
		goto fail;
	while (change->opened < change->wanted.count) {
		int i = change->opened++;

		if (!change_open(change, &change->wanted.list[i], &change->fds[i], why))
			goto fail;
	}
	return true;

fail:
	listeners_abort(listeners);
	return false;
}

void listeners_abort(struct listeners *listeners)
{
	struct change *change = listeners->change;
	struct reason why;

	for (int i = 0; i < change->opened; i++) {
		const struct endpoint *endpoint = &change->wanted.list[i];

		if (change->fds[i] < 0)
			continue;
		close(change->fds[i]);
		if (!listener_at(endpoint))
			endpoint_unlink(endpoint);
		else if (!endpoint_set_access(endpoint, &listeners->hub->config->listen, &why))
			log_error("%s", why.text);
	}
	tls_free(change->tls);
	free(change);
	listeners->change = NULL;
}

static bool change_wants(const struct change *change, const struct endpoint *endpoint)
{
	for (int i = 0; i < change->wanted.count; i++)
		if (endpoint_same_address(&change->wanted.list[i], endpoint))
			return true;
	return false;
}

/* Whether an endpoint is the same in the new settings, and so not worth a line in the log. */
static bool is_open(const struct endpoint *endpoint)
{
	const struct listener *listener = listener_at(endpoint);

	return listener && listener->endpoint.kind == endpoint->kind;
}

static void change_log(const struct change *change)
{
	const struct listener *listener;
	struct reason why;

	for (int i = 0; i < change->wanted.count; i++) {
		const struct endpoint *endpoint = &change->wanted.list[i];

		if (!endpoint_is_permitted(endpoint, change->config, &why))
			log_warning("closed %s", why.text);
		else if (!is_open(endpoint))
			log_info("listening on %s", endpoint_describe(endpoint).text);
	}
	/* The service manager keeps its socket open, so peer_join() turns these clients away. */
	LIST_FOREACH(listener, &all, link)
		if (listener->activated &&
		    !endpoint_is_permitted(&listener->endpoint, change->config, &why))
			log_warning("closed to other machines, %s", why.text);
}

void listeners_commit(struct listeners *listeners)
{
	struct change *change = listeners->change;

	change_log(change);
	for (struct listener *listener = LIST_FIRST(&all), *next; listener; listener = next) {
		next = LIST_NEXT(listener, link);
		if (listener->activated)
			continue;
		if (!change_wants(change, &listener->endpoint))
			endpoint_unlink(&listener->endpoint);
		listener_close(listener);
	}
	for (int i = 0; i < change->wanted.count; i++)
		if (change->fds[i] >= 0)
			listener_add(listeners, &change->wanted.list[i], change->fds[i], false);
	tls_free(listeners->tls);
	listeners->tls = change->tls;
	http_server_set_tls(listeners->http, listeners->tls);
	free(change);
	listeners->change = NULL;
}

struct listeners *listeners_new(struct hub *hub)
{
	struct listeners *listeners = ALLOC(struct listeners);

	listeners->hub = hub;
	listeners->http = http_server_new(hub);
	return listeners;
}

void listeners_free(struct listeners *listeners)
{
	for (struct listener *listener = LIST_FIRST(&all), *next; listener; listener = next) {
		next = LIST_NEXT(listener, link);
		if (!listener->activated)
			endpoint_unlink(&listener->endpoint);
		listener_close(listener);
	}
	http_server_free(listeners->http);
	tls_free(listeners->tls);
	free(listeners);
}
