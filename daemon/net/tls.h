/* TLS for the TCP and HTTP listeners. */
#pragma once

#include <event2/bufferevent.h>

#include "daemon/config/config.h"

struct tls;

/* *tls is NULL if no certificate is configured. */
bool tls_load(struct tls **tls, const struct listen_settings *settings, struct reason *why);
void tls_free(struct tls *tls);

/* A stream that closes `fd` when freed, and is plain if `tls` is NULL. */
struct bufferevent *tls_stream(struct tls *tls, struct event_base *base, int fd);

/* Writes what the socket will take of a plain stream's output. Leaves one under TLS alone. */
void tls_write_now(struct bufferevent *stream);
