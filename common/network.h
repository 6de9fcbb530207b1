/* This machine's place on the network. */
#pragma once

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>

struct host_address {
	char text[INET6_ADDRSTRLEN];
	char interface[IF_NAMESIZE];
};

/*
 * The address by which others can reach this machine, of `family` AF_INET or AF_INET6. With an
 * `interface`, it is that one's; with NULL, the default route's interface is preferred, and
 * loopback never counts. False if there is none. It sends nothing, and does not wait. Under
 * systemd it needs AF_NETLINK.
 */
bool network_address(int family, const char *interface, struct host_address *address);
