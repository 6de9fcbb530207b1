/* The open listening sockets, each handing its connections to the right protocol. */
#pragma once

#include "daemon/net/hub.h"

struct listeners;

struct listeners *listeners_new(struct hub *hub);
void listeners_free(struct listeners *listeners);

/* Opens and closes what differs from `config`. After a failure, apply the old one again. */
bool listeners_apply(struct listeners *listeners, const struct config *config, struct reason *why);
