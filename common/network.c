#include "common/network.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The interface of the IPv4 default route with the lowest metric, or "". */
static void find_default_route(char interface[IF_NAMESIZE])
{
	FILE *file = fopen("/proc/net/route", "re");
	unsigned long lowest = ULONG_MAX;
	char line[256], name[IF_NAMESIZE], metric[16], mask[16];

	*interface = '\0';
	if (!file)
		return;
	while (fgets(line, sizeof line, file)) {
		if (sscanf(line, "%15s %*s %*s %*s %*s %*s %15s %15s", name, metric, mask) != 3)
			continue;
		if (!strcmp(mask, "00000000") && strtoul(metric, NULL, 10) < lowest) {
			lowest = strtoul(metric, NULL, 10);
			memcpy(interface, name, IF_NAMESIZE);
		}
	}
	fclose(file);
}

static const void *address_bytes(const struct sockaddr *address)
{
	if (address->sa_family == AF_INET)
		return &((const struct sockaddr_in *)address)->sin_addr;
	return &((const struct sockaddr_in6 *)address)->sin6_addr;
}

static bool is_link_local(const struct sockaddr *address)
{
	const uint8_t *bytes = address_bytes(address);

	if (address->sa_family == AF_INET)
		return bytes[0] == 169 && bytes[1] == 254;
	return bytes[0] == 0xfe && (bytes[1] & 0xc0) == 0x80;
}

/* Such a bridge leads only to this machine's own containers and virtual machines. */
static bool is_inner_bridge(const char *name)
{
	static const char *const prefixes[] = { "docker", "veth",   "virbr", "lxcbr",
		                                "lxdbr",  "podman", "cni",   NULL };

	for (size_t i = 0; prefixes[i]; i++)
		if (!strncmp(name, prefixes[i], strlen(prefixes[i])))
			return true;
	return false;
}

/* How well an address answers "where is this machine?". Higher is better, and 0 is no answer. */
static int rank(const struct ifaddrs *entry, const char *wanted, const char *default_route)
{
	if (wanted && strcmp(entry->ifa_name, wanted) != 0)
		return 0;
	if (!(entry->ifa_flags & IFF_RUNNING))
		return 0;
	if (!wanted && (entry->ifa_flags & IFF_LOOPBACK || is_inner_bridge(entry->ifa_name)))
		return 0;
	if (is_link_local(entry->ifa_addr))
		return 1;
	return strcmp(entry->ifa_name, default_route) ? 2 : 3;
}

bool network_address(int family, const char *interface, struct host_address *address)
{
	char default_route[IF_NAMESIZE];
	struct ifaddrs *all;
	int best = 0;

	if (getifaddrs(&all))
		return false;
	find_default_route(default_route);
	for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next) {
		if (!entry->ifa_addr || entry->ifa_addr->sa_family != family)
			continue;
		if (rank(entry, interface, default_route) <= best)
			continue;
		best = rank(entry, interface, default_route);
		inet_ntop(family, address_bytes(entry->ifa_addr), address->text,
		          sizeof address->text);
		snprintf(address->interface, sizeof address->interface, "%s", entry->ifa_name);
	}
	freeifaddrs(all);
	return best > 0;
}
