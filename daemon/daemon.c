#include "daemon/daemon.h"

#include <jansson.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/display/preview.h"
#include "daemon/input/buttons.h"
#include "daemon/input/keys.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/net/listeners.h"
#include "daemon/net/server.h"
#include "daemon/systemd.h"

struct daemon {
	const char *path;
	struct config *config;
	struct event_base *base;
	struct scene *scene;
	struct display *display;
	struct hub *hub;
	struct listeners *listeners;
	struct keypad *keypad;
	struct supervisor *supervisor;
};

static void daemon_open_keypad(struct daemon *daemon)
{
	keypad_free(daemon->keypad);
	daemon->keypad = keypad_new(daemon->base, &daemon->config->hardware.keypad, keys_press,
	                            daemon->hub->keys);
}

static bool daemon_reload(struct daemon *daemon, struct reason *why)
{
	struct config *config = config_load(daemon->path, daemon->config, why),
		      *old = daemon->config;

	if (!config)
		return false;
	if (!listeners_prepare(daemon->listeners, config, why)) {
		config_free(config);
		return false;
	}
	if (!display_configure(daemon->display, config, why)) {
		listeners_abort(daemon->listeners);
		config_free(config);
		return false;
	}
	listeners_commit(daemon->listeners);
	daemon->config = config;
	server_configure(daemon->hub, config);
	if (!SAME_BYTES(config->hardware.keypad, old->hardware.keypad))
		daemon_open_keypad(daemon);
	config_free(old);
	return true;
}

static void on_signal(evutil_socket_t signal, short what UNUSED, void *context)
{
	struct daemon *daemon = context;
	struct reason why;

	if (signal != SIGHUP) {
		event_base_loopbreak(daemon->base);
		return;
	}
	systemd_reloading();
	bool ok = daemon_reload(daemon, &why);
	if (ok)
		log_info("reloaded");
	else
		log_error("%s; the old settings stay in force", why.text);
	systemd_reloaded(daemon->supervisor, ok ? NULL : why.text);
}

static void daemon_serve(struct daemon *daemon, bool terminal)
{
	daemon_open_keypad(daemon);
	daemon->supervisor = systemd_ready(daemon->base, daemon->display, daemon->scene);
	log_info("ready");

	struct preview *preview =
		terminal ? preview_new(daemon->base, daemon->display, keys_press, daemon->hub->keys)
			 : NULL;
	event_base_dispatch(daemon->base);
	preview_free(preview);
	systemd_stopping(daemon->supervisor);
	keypad_free(daemon->keypad);
}

static void *allocate(size_t size)
{
	return alloc_check(malloc(size));
}

int daemon_run(const char *path, struct config *config, bool terminal)
{
	static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
	struct daemon daemon = { .path = path, .config = config, .base = loop_new() };
	struct event *catchers[COUNT(signals)];
	struct reason why;

	json_set_alloc_funcs(allocate, free);
	signal(SIGPIPE, SIG_IGN);
	for (size_t i = 0; i < COUNT(signals); i++) {
		catchers[i] =
			alloc_check(evsignal_new(daemon.base, signals[i], on_signal, &daemon));
		event_add(catchers[i], NULL);
	}
	daemon.scene = scene_new(&config->scene, clock_now());
	daemon.display = display_new(daemon.base, daemon.scene);
	daemon.hub = server_new(daemon.base, config, daemon.scene, daemon.display);
	daemon.listeners = listeners_new(daemon.hub);

	/* The panel first: no client should reach a daemon that is about to be refused it. */
	bool ok = display_configure(daemon.display, config, &why) &&
	          listeners_prepare(daemon.listeners, config, &why);
	if (ok) {
		listeners_commit(daemon.listeners);
		daemon_serve(&daemon, terminal);
	} else {
		log_error("%s", why.text);
	}

	server_free(daemon.hub);
	listeners_free(daemon.listeners);
	display_free(daemon.display, daemon.config->farewell);
	scene_free(daemon.scene);
	for (size_t i = 0; i < COUNT(signals); i++)
		event_free(catchers[i]);
	event_base_loop(daemon.base, EVLOOP_NONBLOCK); /* a TLS stream may still be letting go */
	event_base_free(daemon.base);
	config_free(daemon.config);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
