/* The keys of [listen], and the rules on who may be let in. */
#pragma once

#include <sys/socket.h>

#include "daemon/config/config.h"
#include "daemon/config/option.h"

/* Ends in an empty row. */
extern const struct config_option listen_options[];

/* Chooses the default socket and state file, and checks that the keys fit together. */
bool listen_finish(struct config *config, const struct ini *ini, struct reason *why);

/* Fills in `was_guarded`, for a reload. */
void listen_note_guards(struct config *config, const struct config *running);

/* Refuses a listener that would let strangers in. */
bool listen_permits(const struct config *config, enum listen_kind kind,
                    const struct sockaddr *address, struct reason *why);

/* True for a Unix socket too. */
bool network_is_loopback(const struct sockaddr *address);
bool networks_contain(const struct networks *networks, const struct sockaddr *address);
