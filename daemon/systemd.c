#include "daemon/systemd.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/library.h"
#include "daemon/log.h"
#include "daemon/loop.h"

#ifdef HAVE_SYSTEMD
#include <systemd/sd-daemon.h>
#define sd_listen_fds_with_names LOADED(sd_listen_fds_with_names)
#define sd_notify LOADED(sd_notify)
#define sd_watchdog_enabled LOADED(sd_watchdog_enabled)

/* libsystemd has nothing to do unless the manager has set its variable. */
static bool load_for(const char *variable)
{
	struct reason why = { "" };

	if (!getenv(variable))
		return false;
	if (library_load(SONAME_SYSTEMD, "running under systemd", &why))
		return true;
	log_error("%s", why.text);
	return false;
}
#else
#define SD_LISTEN_FDS_START 3
#define sd_listen_fds_with_names(unset, names) ((void)(names), 0)
#define sd_watchdog_enabled(unset, period) ((void)(period), 0)
#define sd_notify(unset, state) ((void)(state))
#define load_for(variable) false
#endif

struct supervisor {
	struct display *display;
	const struct scene *scene;
	struct display_watcher watcher;
	struct event *watchdog;
	int64_t stuck_after;
	bool is_present, reloading;
	struct reason failure; /* of the last reload */
};

int systemd_sockets(struct activated *sockets, int room)
{
	char **names = NULL;
	int count = load_for("LISTEN_FDS") ? sd_listen_fds_with_names(true, &names) : 0;

	for (int i = 0; i < count; i++) {
		if (i < room) {
			sockets[i].fd = SD_LISTEN_FDS_START + i;
			snprintf(sockets[i].name, sizeof sockets[i].name, "%s", names[i]);
		}
		free(names[i]);
	}
	free(names);
	return MAX(MIN(count, room), 0);
}

static void supervisor_notify(const struct supervisor *supervisor, const char *state)
{
	if (supervisor->is_present)
		sd_notify(false, state);
}

static void supervisor_report(void *context)
{
	const struct supervisor *supervisor = context;
	const struct scene_settings *settings = scene_settings(supervisor->scene);
	const char *fault = display_fault(supervisor->display);
	struct reason status;
	char state[sizeof status.text + 32];

	if (supervisor->reloading) /* READY=1 would tell the manager that the reload is over */
		return;
	reason_set(&status, "%dx%d panel %s", settings->cols, settings->rows,
	           fault ? "offline" : "online");
	if (fault)
		reason_append(&status, ": %s", fault);
	if (*supervisor->failure.text)
		reason_append(&status, "; reload failed: %s", supervisor->failure.text);
	*strchrnul(status.text, '\n') = '\0';
	snprintf(state, sizeof state, "READY=1\nSTATUS=%s", status.text);
	supervisor_notify(supervisor, state);
}

/* That this runs at all shows that the loop is alive. */
static void on_watchdog(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	const struct supervisor *supervisor = context;

	if (display_is_stuck(supervisor->display, supervisor->stuck_after))
		log_error("the writer is stuck on the bus");
	else
		supervisor_notify(supervisor, "WATCHDOG=1");
}

struct supervisor *systemd_ready(struct event_base *base, struct display *display,
                                 const struct scene *scene)
{
	struct supervisor *supervisor = ALLOC(struct supervisor);
	uint64_t microseconds = 0;

	supervisor->is_present = load_for("NOTIFY_SOCKET");
	supervisor->display = display;
	supervisor->scene = scene;
	supervisor->watcher =
		(struct display_watcher){ .panel = supervisor_report, .context = supervisor };
	display_watch(display, &supervisor->watcher);
	supervisor->watchdog =
		alloc_check(event_new(base, -1, EV_PERSIST, on_watchdog, supervisor));
	if (supervisor->is_present && sd_watchdog_enabled(false, &microseconds) > 0) {
		supervisor->stuck_after = (int64_t)microseconds * MICROSECOND / 2;
		timer_arm(supervisor->watchdog, (int64_t)microseconds * MICROSECOND / 3);
	}
	supervisor_report(supervisor);
	return supervisor;
}

void systemd_reloading(struct supervisor *supervisor)
{
	char state[64];

	supervisor->reloading = true;
	snprintf(state, sizeof state, "RELOADING=1\nMONOTONIC_USEC=%" PRId64,
	         clock_now() / MICROSECOND);
	supervisor_notify(supervisor, state);
}

void systemd_reloaded(struct supervisor *supervisor, const char *failure)
{
	supervisor->reloading = false;
	reason_set(&supervisor->failure, "%s", failure ? failure : "");
	supervisor_report(supervisor);
}

void systemd_stopping(struct supervisor *supervisor)
{
	supervisor_notify(supervisor, "STOPPING=1");
	display_unwatch(&supervisor->watcher);
	event_free(supervisor->watchdog);
	free(supervisor);
}
