#include "daemon/daemon.h"

#include <jansson.h>
#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/network.h"
#include "daemon/display/preview.h"
#include "daemon/input/hold.h"
#include "daemon/input/keypad.h"
#include "daemon/input/keys.h"
#include "daemon/io/address_watch.h"
#include "daemon/io/calendar_watch.h"
#include "daemon/io/thread.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/net/listeners.h"
#include "daemon/net/server.h"
#include "daemon/scene/output.h"
#include "daemon/screens/persist.h"
#include "daemon/systemd.h"

/* Opening a panel or buttons may wait, so a thread does it while the loop goes on serving. */
struct reload {
	struct config *config; /* NULL unless a reload is under way */
	bool new_panel, new_buttons;
	bool ok;
	struct reason why;
	bool again; /* another SIGHUP has come meanwhile */
};

struct daemon {
	const char *path;
	struct config *config;
	struct event_base *base;
	struct scene *scene;
	struct display *display;
	struct hub *hub;
	struct listeners *listeners;
	struct keypad *keypad;
	struct hold *hold;
	struct supervisor *supervisor;
	struct reload reload;
};

static void reload_begin(struct daemon *daemon);

/* The buttons let go first, since the new panel may be wired to one of their lines. */
static void reload_open_devices(void *context)
{
	struct daemon *daemon = context;
	struct reload *reload = &daemon->reload;

	if (reload->new_buttons)
		keypad_close(daemon->keypad);
	if (reload->new_panel)
		reload->ok = display_open(daemon->display, &reload->config->hardware.panel,
		                          &reload->why);

	const struct config *in_force = reload->ok ? reload->config : daemon->config;

	if (reload->new_buttons)
		keypad_open(daemon->keypad, &in_force->hardware.keypad);
}

static void reload_report(struct daemon *daemon, const char *failure)
{
	if (failure)
		log_error("%s; the old settings stay in force", failure);
	else
		log_info("reloaded");
	systemd_reloaded(daemon->supervisor, failure);
}

static void reload_finish(void *context)
{
	struct daemon *daemon = context;
	struct reload *reload = &daemon->reload;
	struct config *unused = reload->ok ? daemon->config : reload->config;

	if (reload->ok) {
		daemon->config = reload->config;
		config_set_shape(daemon->config, display_shape(daemon->display));
		scene_configure(daemon->scene, &daemon->config->scene);
		listeners_commit(daemon->listeners);
		server_configure(daemon->hub, daemon->config);
		hold_configure(daemon->hold, &daemon->config->hardware.keypad.hold);
	} else {
		listeners_abort(daemon->listeners);
	}
	if (reload->new_panel)
		display_resume(daemon->display);
	config_free(unused);
	reload->config = NULL;
	reload_report(daemon, reload->ok ? NULL : reload->why.text);
	if (reload->again)
		reload_begin(daemon);
}

static void reload_begin(struct daemon *daemon)
{
	const struct hardware_settings *old = &daemon->config->hardware;
	struct reload *reload = &daemon->reload;
	struct reason why;

	reload->again = false;
	systemd_reloading(daemon->supervisor);

	struct config *config = config_load(daemon->path, daemon->config, &why);

	if (!config || !listeners_prepare(daemon->listeners, config, &why)) {
		config_free(config);
		reload_report(daemon, why.text);
		return;
	}
	*reload = (struct reload){ .config = config,
		                   .new_panel = !SAME_BYTES(config->hardware.panel, old->panel),
		                   .new_buttons = !SAME_BYTES(config->hardware.keypad, old->keypad),
		                   .ok = true };
	if (reload->new_panel)
		display_pause(daemon->display);
	if (!reload->new_panel && !reload->new_buttons) {
		reload_finish(daemon);
	} else if (!thread_offload(daemon->base, reload_open_devices, reload_finish, daemon,
	                           &reload->why)) {
		reload->ok = false;
		reload_finish(daemon);
	}
}

static void on_signal(evutil_socket_t signal, short what UNUSED, void *context)
{
	struct daemon *daemon = context;

	if (signal != SIGHUP)
		event_base_loopbreak(daemon->base);
	else if (daemon->reload.config)
		daemon->reload.again = true;
	else
		reload_begin(daemon);
}

static void on_shape(void *context)
{
	struct daemon *daemon = context;

	config_set_shape(daemon->config, display_shape(daemon->display));
	scene_configure(daemon->scene, &daemon->config->scene);
	server_configure(daemon->hub, daemon->config);
}

/* The loop is not running yet, so it is free to wait for the devices here. */
static bool daemon_start(struct daemon *daemon, struct reason *why)
{
	const struct hardware_settings *hardware = &daemon->config->hardware;

	/* The panel first: no client should reach a daemon that is about to be refused it. */
	display_pause(daemon->display);
	if (!display_open(daemon->display, &hardware->panel, why))
		return false;
	on_shape(daemon);
	display_on_shape(daemon->display, on_shape, daemon);
	display_resume(daemon->display);
	if (!listeners_prepare(daemon->listeners, daemon->config, why))
		return false;
	listeners_commit(daemon->listeners);
	hold_configure(daemon->hold, &hardware->keypad.hold);
	keypad_open(daemon->keypad, &hardware->keypad);
	return true;
}

static void on_calendar_set(void *context)
{
	struct daemon *daemon = context;

	persist_follow_calendar(daemon->hub->store);
	scene_invalidate(daemon->scene);
}

static void on_address_change(void *context)
{
	struct daemon *daemon = context;
	struct host_address address;

	scene_set_address(daemon->scene,
	                  network_address(AF_INET, NULL, &address) ? address.text : "");
}

static void daemon_serve(struct daemon *daemon, bool terminal)
{
	struct calendar_watch *calendar = calendar_watch_new(daemon->base, on_calendar_set, daemon);
	struct address_watch *addresses =
		address_watch_new(daemon->base, on_address_change, daemon);
	struct preview *preview = NULL;

	on_address_change(daemon);
	daemon->supervisor = systemd_ready(daemon->base, daemon->display, daemon->scene);
	log_info("ready");
	if (terminal)
		preview = preview_new(daemon->base, daemon->display, keys_press, daemon->hub->keys);
	event_base_dispatch(daemon->base);
	preview_free(preview);
	address_watch_free(addresses);
	calendar_watch_free(calendar);

	/* A reload that is under way has the devices, so it ends first. */
	while (daemon->reload.config) {
		daemon->reload.again = false;
		event_base_loop(daemon->base, EVLOOP_ONCE);
	}
	systemd_stopping(daemon->supervisor);
}

int daemon_run(const char *path, struct config *config, bool terminal)
{
	static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
	struct daemon daemon = { .path = path, .config = config, .base = loop_new() };
	struct event *catchers[COUNT(signals)];
	struct reason why;

#ifdef M_ARENA_MAX
	/* The other threads seldom allocate, and need no heap of their own. */
	mallopt(M_ARENA_MAX, 1);
#endif
	json_set_alloc_funcs(alloc_bytes, free);
	signal(SIGPIPE, SIG_IGN);
	setlocale(LC_TIME, ""); /* for clocks; numbers and messages stay as they are */
	for (size_t i = 0; i < COUNT(signals); i++) {
		catchers[i] =
			alloc_check(evsignal_new(daemon.base, signals[i], on_signal, &daemon));
		event_add(catchers[i], NULL);
	}
	daemon.scene = scene_new(&config->scene, clock_now());
	daemon.display = output_new(daemon.base, daemon.scene, &config->hardware.panel);
	daemon.hub = server_new(daemon.base, config, daemon.scene, daemon.display);
	daemon.listeners = listeners_new(daemon.hub);
	daemon.hold = hold_new(daemon.base, daemon.hub->keys);
	daemon.keypad = keypad_new(daemon.base, hold_take, daemon.hold);

	bool ok = daemon_start(&daemon, &why);

	if (ok)
		daemon_serve(&daemon, terminal);
	else
		log_error("%s", why.text);

	keypad_free(daemon.keypad);
	hold_free(daemon.hold);
	server_free(daemon.hub);
	listeners_free(daemon.listeners);
	output_free(daemon.display, daemon.scene, daemon.config->farewell);
	scene_free(daemon.scene);
	for (size_t i = 0; i < COUNT(signals); i++)
		event_free(catchers[i]);
	event_base_loop(daemon.base, EVLOOP_NONBLOCK); /* a TLS stream may still be letting go */
	event_base_free(daemon.base);
	config_free(daemon.config);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
