/* The addresses that a configuration asks for, and opening a socket on one. */
#pragma once

#include <sys/socket.h>

#include "daemon/config/config.h"
#include "daemon/systemd.h"

enum { MAX_ENDPOINTS = 32 };

struct endpoint {
	enum listen_kind kind;
	socklen_t size;
	struct sockaddr_storage address;
};

struct endpoints {
	struct endpoint list[MAX_ENDPOINTS];
	int count;
};

/* Adds those of one kind of listener, looking up host names. */
bool endpoints_resolve(struct endpoints *endpoints, const struct config *config,
                       enum listen_kind kind, struct reason *why);
bool endpoint_same_address(const struct endpoint *a, const struct endpoint *b);
bool endpoint_same_port(const struct endpoint *a, const struct endpoint *b);

/* Tells what a socket from the service manager is for: by its name, or else by its address. */
bool endpoint_identify(struct endpoint *endpoint, const struct activated *socket,
                       const struct config *config, struct reason *why);

/* A listening socket, or -1. A stale socket file is replaced. */
int endpoint_listen(const struct endpoint *endpoint, const struct listen_settings *settings,
                    bool share_port, struct reason *why);

/* While a socket shares its port, another that does can listen on an overlapping address. */
void socket_share_port(int fd, bool shared);

/* Sets a Unix socket's group and mode. */
bool endpoint_set_access(const struct endpoint *endpoint, const struct listen_settings *settings,
                         struct reason *why);

/* Removes a Unix socket's file. */
void endpoint_unlink(const struct endpoint *endpoint);

/* As in the configuration: "tcp = 127.0.0.1:13667". */
struct reason endpoint_describe(const struct endpoint *endpoint);
