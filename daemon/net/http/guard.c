#include "daemon/net/http/guard.h"

#include <arpa/inet.h>
#include <string.h>

/* Another site can point a name of its own at this machine, so only known names are served. */
static bool host_is_ours(const struct config *config, const char *header)
{
	const char *list = config->listen.http_hosts, *machine = config->scene.host;
	bool bracketed = *header == '[';
	size_t label = strcspn(machine, ".");
	char host[256], item[sizeof host];
	struct in6_addr address;

	header += bracketed;
	snprintf(host, sizeof host, "%.*s", (int)strcspn(header, bracketed ? "]" : ":"), header);
	while (config_next_item(&list, item, sizeof item))
		if (!strcasecmp(item, host))
			return true;
	return inet_pton(bracketed ? AF_INET6 : AF_INET, host, &address) == 1 ||
	       !strcasecmp(host, "localhost") || !strcasecmp(host, machine) ||
	       (!strncasecmp(host, machine, label) &&
	        (!host[label] || !strcasecmp(host + label, ".local")));
}

static bool origin_is_host(const char *origin, const char *host)
{
	const char *authority = strstr(origin, "://");

	return host && authority && !strcasecmp(authority + 3, host);
}

bool guard_admits(struct visitor *visitor, bool open, const struct node *request)
{
	struct evkeyvalq *headers = evhttp_request_get_input_headers(visitor->request);
	const struct config *config = visitor->peer.hub->config;
	const char *host = evhttp_find_header(headers, "Host"),
		   *origin = evhttp_find_header(headers, "Origin");
	const char *site = evhttp_find_header(headers, "Sec-Fetch-Site");
	const char *token = evhttp_find_header(headers, "Authorization");

	if (host && !host_is_ours(config, host))
		return node_fail(request, ERROR_FORBIDDEN,
		                 "this host name is not listed in http_hosts");
	if ((origin && !origin_is_host(origin, host)) ||
	    (!open && site && strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0))
		return node_fail(request, ERROR_FORBIDDEN,
		                 "requests from another site's page are refused");
	if (open || !config->tokens.count)
		return true;
	/* Each request shows its own: a proxy sends many people's over one connection. */
	if (token && !strncasecmp(token, "Bearer ", 7) &&
	    peer_authenticate(&visitor->peer, token + 7 + strspn(token + 7, " ")))
		return true;
	evhttp_add_header(evhttp_request_get_output_headers(visitor->request), "WWW-Authenticate",
	                  "Bearer");
	return node_fail(request, ERROR_UNAUTHORIZED,
	                 token ? "the token is wrong" : "send \"Authorization: Bearer TOKEN\"");
}
