/* The open listening sockets, each handing its connections to the right protocol. */
#pragma once

#include "daemon/net/hub.h"

struct listeners;

struct listeners *listeners_new(struct hub *hub);
void listeners_free(struct listeners *listeners);

/*
 * Opens all that `config` needs beside what is open, and serves none of it yet. After success, call
 * one of the two below, neither of which can fail. `config` must last until then.
 */
bool listeners_prepare(struct listeners *listeners, const struct config *config,
                       struct reason *why);
void listeners_commit(struct listeners *listeners);
void listeners_abort(struct listeners *listeners);
