/* Puts the hub together, and takes it apart. */
#pragma once

#include "daemon/net/hub.h"

/* Brings back the kept screens. Nothing listens yet. */
struct hub *server_new(struct event_base *base, const struct config *config, struct scene *scene,
                       struct display *display);

/* Hangs up on everyone. */
void server_free(struct hub *hub);

/* Changes to a configuration that the listeners and the display have accepted. */
void server_configure(struct hub *hub, const struct config *config);
