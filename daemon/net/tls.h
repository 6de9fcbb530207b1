/* TLS for the TCP and HTTP listeners. */
#pragma once

#include <event2/bufferevent.h>

#include "daemon/config/listen.h"

struct tls;

/* *tls is NULL if no certificate is configured. */
bool tls_load(struct tls **tls, const struct listen_settings *settings, struct reason *why);
void tls_free(struct tls *tls);

/* Buffers that close `fd` when freed. The functions below take no others. */
struct bufferevent *tls_accept(struct tls *tls, struct event_base *base, int fd);

/* Writes past the buffers, if the handshake is done. */
void tls_write(struct bufferevent *buffers, const char *text);

/* Sends close_notify if it can, and frees what an unfinished handshake or record holds. */
void tls_close(struct bufferevent *buffers);

/* About how much memory that is. */
size_t tls_memory(struct bufferevent *buffers);
