/* What a service manager hears and hands over. Without one, all of this does nothing. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/scene/scene.h"

/* A socket that was opened for the daemon, and its FileDescriptorName=. */
struct activated {
	int fd;
	char name[32];
};

/* Stores up to `room` of them, and returns their number. Works once. */
int systemd_sockets(struct activated *sockets, int room);

struct supervisor;

/* Reports readiness, keeps the status up to date, and feeds the watchdog while the writer lives. */
struct supervisor *systemd_ready(struct event_base *base, struct display *display,
                                 const struct scene *scene);
void systemd_reloading(struct supervisor *supervisor);
void systemd_reloaded(struct supervisor *supervisor, const char *failure);
void systemd_stopping(struct supervisor *supervisor);
