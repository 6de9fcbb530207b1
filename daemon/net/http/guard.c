#include "daemon/net/http/guard.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/config/option.h"
#include "daemon/net/http/base64.h"
#include "daemon/net/http/form.h"

static bool is_listed(const struct config *config, const char *host)
{
	const char *list = config->listen.http_hosts;
	char item[256];

	while (config_next_item(&list, item, sizeof item))
		if (!strcasecmp(item, host))
			return true;
	return false;
}

/* The machine's name in full, its first label, or that label in ".local". */
static bool is_machine_name(const char *machine, const char *host)
{
	size_t label = strcspn(machine, ".");

	if (!strcasecmp(host, machine))
		return true;
	return !strncasecmp(host, machine, label) &&
	       (!host[label] || !strcasecmp(host + label, ".local"));
}

/* Another site can point a name of its own at this machine, so only known names are served. */
static bool host_is_ours(const struct config *config, const char *authority)
{
	bool bracketed = *authority == '[';
	char host[256];
	struct in6_addr address;

	if (bracketed)
		authority++;
	snprintf(host, sizeof host, "%.*s", (int)strcspn(authority, bracketed ? "]" : ":"),
	         authority);
	if (inet_pton(bracketed ? AF_INET6 : AF_INET, host, &address) == 1)
		return true;
	return !strcasecmp(host, "localhost") || is_listed(config, host) ||
	       is_machine_name(config->scene.host, host);
}

static bool header_is(struct evkeyvalq *headers, const char *name, const char *wanted)
{
	const char *value = evhttp_find_header(headers, name);

	return value && !strcasecmp(value, wanted);
}

/*
 * A proxy may rewrite Host, so that it no longer matches Origin. Then the browser can vouch that
 * the page is ours: by Sec-Fetch-Site, or by letting it set a header, which no other site's page
 * may.
 */
static bool origin_is_ours(const struct config *config, struct evkeyvalq *headers,
                           const char *origin)
{
	const char *scheme_end = strstr(origin, "://");

	if (!scheme_end)
		return false;

	const char *authority = scheme_end + 3;

	if (header_is(headers, "Host", authority) || is_listed(config, authority))
		return true;
	return host_is_ours(config, authority) &&
	       (header_is(headers, "Sec-Fetch-Site", "same-origin") ||
	        header_is(headers, "X-Requested-With", "lcdmux"));
}

static bool is_cross_site(struct evkeyvalq *headers)
{
	return evhttp_find_header(headers, "Sec-Fetch-Site") &&
	       !header_is(headers, "Sec-Fetch-Site", "same-origin") &&
	       !header_is(headers, "Sec-Fetch-Site", "none");
}

/* What follows the scheme in an Authorization header, or NULL if it has another. */
static const char *credentials_of(const char *header, const char *scheme)
{
	if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0)
		return NULL;
	header += strlen(scheme);
	return header + strspn(header, " ");
}

static char *basic_password(const char *credentials)
{
	char *pair = base64_decode(credentials, strlen(credentials));
	const char *colon = pair ? strchr(pair, ':') : NULL;
	char *password = alloc_string(colon ? colon + 1 : "");

	free(pair);
	return password;
}

/* Gotify's clients have their own two ways. A URL gets into logs, so no other path takes one. */
static char *gotify_token(struct evhttp_request *http)
{
	const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(http);
	const char *path = evhttp_uri_get_path(uri), *query = evhttp_uri_get_query(uri);

	if (!path || strcmp(path, "/v1/notify/message") != 0)
		return NULL;

	json_auto_t *fields = form_parse(query ? query : "");
	const char *token =
		evhttp_find_header(evhttp_request_get_input_headers(http), "X-Gotify-Key");

	if (!token)
		token = json_string_value(json_object_get(fields, "token"));
	return token ? alloc_string(token) : NULL;
}

/* Returns it to free(), or NULL. */
static char *find_token(struct evhttp_request *http)
{
	const char *header =
		evhttp_find_header(evhttp_request_get_input_headers(http), "Authorization");
	const char *bearer = credentials_of(header, "Bearer "),
		   *basic = credentials_of(header, "Basic ");

	if (bearer)
		return alloc_string(bearer);
	return basic ? basic_password(basic) : gotify_token(http);
}

/* Each request shows its own token: a proxy sends many people's over one connection. */
static bool check_token(struct http_connection *connection, const struct node *request)
{
	struct evhttp_request *http = connection->request;
	struct evkeyvalq *answer = evhttp_request_get_output_headers(http);
	char *token = find_token(http);
	bool given = token != NULL, right = given && peer_authenticate(&connection->peer, token);

	free(token);
	if (right)
		return true;
	evhttp_add_header(answer, "WWW-Authenticate", "Bearer");
	/* Some clients send a password only when asked. Our page asks in its own way. */
	if (!header_is(evhttp_request_get_input_headers(http), "X-Requested-With", "lcdmux"))
		evhttp_add_header(answer, "WWW-Authenticate", "Basic realm=\"lcdmux\"");
	if (given)
		return node_fail(request, ERROR_UNAUTHORIZED, "the token is wrong");
	return node_fail(request, ERROR_UNAUTHORIZED,
	                 "send \"Authorization: Bearer TOKEN\", or the token as a password");
}

bool guard_admits(struct http_connection *connection, bool open, const struct node *request)
{
	struct evkeyvalq *headers = evhttp_request_get_input_headers(connection->request);
	const struct config *config = connection->peer.hub->config;
	const char *host = evhttp_find_header(headers, "Host");
	const char *origin = evhttp_find_header(headers, "Origin");

	if (host && !host_is_ours(config, host))
		return node_fail(request, ERROR_FORBIDDEN,
		                 "this host name is not listed in http_hosts");
	if ((origin && !origin_is_ours(config, headers, origin)) ||
	    (!open && is_cross_site(headers)))
		return node_fail(request, ERROR_FORBIDDEN,
		                 "requests from another site's page are refused; list a proxy's "
		                 "name in http_hosts");
	if (open || !config->tokens.count)
		return true;
	return check_token(connection, request);
}
