#pragma once

#include "daemon/net/hub.h"

/*
 * Keeps a copy of a closing socket for a moment, and discards what comes in. Closing it with input
 * unread would reset it, and a client that is still sending would never see why it was refused.
 */
void linger_start(struct hub *hub, int fd);

/* Closes all such copies. */
void linger_stop_all(struct hub *hub);
