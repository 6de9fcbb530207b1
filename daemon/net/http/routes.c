/* Each route is a request of the JSON protocol, and a way to present its reply. */
#include <event2/buffer.h>
#include <event2/keyvalq_struct.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/decode.h"
#include "common/names.h"
#include "daemon/net/http/guard.h"
#include "daemon/screens/value.h"

enum { HTTP_READ = EVHTTP_REQ_GET | EVHTTP_REQ_HEAD };

static struct evbuffer *visitor_body(const struct visitor *visitor)
{
	return evhttp_request_get_output_buffer(visitor->request);
}

static void answer_json(struct visitor *visitor, int status, json_t *reply)
{
	size_t size;
	char *line = json_to_line(reply, &size);

	evbuffer_add(visitor_body(visitor), line, size);
	free(line);
	visitor_answer(visitor, status, "application/json");
}

static void present_json(struct visitor *visitor, json_t *reply)
{
	answer_json(visitor, HTTP_OK, reply);
}

static void present_page(struct visitor *visitor, json_t *reply UNUSED)
{
	static const unsigned char page[] = {
#include "daemon/net/http/page.inc"
	};

	evbuffer_add_reference(visitor_body(visitor), page, sizeof page, NULL, NULL);
	visitor_answer(visitor, HTTP_OK, "text/html; charset=utf-8");
}

static void present_events(struct visitor *visitor, json_t *reply UNUSED)
{
	visitor_stream(visitor);
}

static void present_metrics(struct visitor *visitor, json_t *stats)
{
	const char *key;
	json_t *value;

	json_object_del(stats, "ok");
	json_object_set_new(stats, "online",
	                    json_integer(!display_fault(visitor->peer.hub->display)));
	json_object_foreach(stats, key, value) {
		bool gauge = names_find(NAMES("uptime", "clients", "screens", "online"), key) >= 0;
		const char *suffix = !gauge ? "_total" : !strcmp(key, "uptime") ? "_seconds" : "";

		evbuffer_add_printf(visitor_body(visitor),
		                    "# TYPE lcdmux_%s%s %s\nlcdmux_%s%s %lld\n", key, suffix,
		                    gauge ? "gauge" : "counter", key, suffix,
		                    (long long)json_integer_value(value));
	}
	visitor_answer(visitor, HTTP_OK, "text/plain; version=0.0.4");
}

static const struct route {
	int methods;
	const char *path;
	const char *tail;    /* the member that the rest of the path gives, or NULL */
	const char *request; /* the members that the route itself gives */
	void (*present)(struct visitor *visitor, json_t *reply);
} routes[] = {
	{ HTTP_READ, "/", NULL, NULL, present_page },
	{ HTTP_READ, "/metrics", NULL, "{\"cmd\":\"stats\"}", present_metrics },
	{ HTTP_READ, "/v1/info", NULL, "{\"cmd\":\"info\"}", present_json },
	{ HTTP_READ, "/v1/stats", NULL, "{\"cmd\":\"stats\"}", present_json },
	{ HTTP_READ, "/v1/screens", NULL, "{\"cmd\":\"list\"}", present_json },
	{ HTTP_READ, "/v1/snapshot", NULL, "{\"cmd\":\"snapshot\"}", present_json },
	{ EVHTTP_REQ_GET, "/v1/events", NULL, "{\"cmd\":\"subscribe\",\"events\":[\"frame\"]}",
	  present_events },
	{ EVHTTP_REQ_PUT | EVHTTP_REQ_POST, "/v1/screens/", "name",
	  "{\"cmd\":\"screen\",\"keep\":true}", present_json },
	{ EVHTTP_REQ_PATCH, "/v1/screens/", "name", "{\"cmd\":\"set\",\"keep\":true}",
	  present_json },
	{ EVHTTP_REQ_DELETE, "/v1/screens/", "name", "{\"cmd\":\"remove\"}", present_json },
	{ EVHTTP_REQ_POST, "/v1/keys/", "key", "{\"cmd\":\"key\"}", present_json },
};

/* *allowed collects the methods that the path has. */
static const struct route *route_find(const char *path, int method, int *allowed)
{
	for (const struct route *route = routes; route < routes + COUNT(routes); route++) {
		if (strncmp(route->path, path, strlen(route->path) + !route->tail) != 0)
			continue;
		if (route->methods & method)
			return route;
		*allowed |= route->methods;
	}
	return NULL;
}

static bool read_body(struct evhttp_request *http, bool needed, struct node *request)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(http);
	size_t size = evbuffer_get_length(body);
	const char *text = size ? (const char *)evbuffer_pullup(body, -1) : "";
	char *decoded = NULL, why[128];

	if (!size && !needed)
		return (request->value = json_object());
	if (memchr(text, '\0', size) && (decoded = decode_bytes(text, size, why, sizeof why)))
		size = strlen(text = decoded); /* UTF-16, as from Windows */

	bool ok = size <= LIMIT_LINE ? node_parse(request, text, size, request->fault)
	                             : node_fail_too_long(request);
	free(decoded);
	return ok;
}

static void read_query(const struct evhttp_uri *uri, json_t *members)
{
	const char *text = evhttp_uri_get_query(uri), *value;
	struct evkeyvalq query;

	if (!text || evhttp_parse_query_str(text, &query))
		return;
	if ((value = evhttp_find_header(&query, "dots")))
		json_object_set_new(
			members, "dots",
			json_boolean(names_find(NAMES("true", "yes", "1"), value) >= 0));
	if ((value = evhttp_find_header(&query, "owner")))
		json_object_set_new(members, "owner", json_lossy_string(value));
	evhttp_clear_headers(&query);
}

static bool read_tail(const char *encoded, const char *key, json_t *members)
{
	size_t size;
	char *tail = alloc_check(evhttp_uridecode(encoded, false, &size));
	bool ok = !json_object_set_new(members, key, json_stringn(tail, size));

	free(tail);
	return ok;
}

/* Adds the members that the route and its URI give. The body may repeat them, but not differ. */
static bool read_route(const struct route *route, const struct evhttp_uri *uri,
                       const struct node *request)
{
	json_t *members = json_loads(route->request, 0, NULL), *value;
	const char *key;
	bool ok = !route->tail ||
	          read_tail(evhttp_uri_get_path(uri) + strlen(route->path), route->tail, members) ||
	          node_fail_member(request, route->tail, ERROR_BAD_UTF8,
	                           "the path is not valid UTF-8");

	read_query(uri, members);
	json_object_foreach(members, key, value)
		if (ok && node_member(request, key).value &&
		    !json_equal(node_member(request, key).value, value))
			ok = node_fail_member(request, key, ERROR_BAD_VALUE,
			                      "the route says otherwise");
	json_object_update_new(request->value, members);
	return ok;
}

static void answer_fault(struct visitor *visitor, const struct fault *fault, int allowed)
{
	static const char *const methods[] = {
		"GET", "POST", "HEAD", "PUT", "DELETE", [8] = "PATCH"
	};
	static const int statuses[ERROR_OFFLINE + 1] = {
		[ERROR_UNAUTHORIZED] = 401,
		[ERROR_FORBIDDEN] = 403,
		[ERROR_NOT_FOUND] = 404,
		[ERROR_TOO_LONG] = 413,
	};
	json_t *reply = json_pack("{sb so}", "ok", false, "error", fault_to_json(fault));
	int status = statuses[fault->code] ? statuses[fault->code] : HTTP_BADREQUEST;

	for (size_t i = 0; allowed && i < COUNT(methods); i++)
		if (allowed & 1 << i)
			evhttp_add_header(evhttp_request_get_output_headers(visitor->request),
			                  "Allow", methods[i]);
	visitor->peer.hub->errors++;
	answer_json(visitor, allowed ? HTTP_BADMETHOD : status, reply);
	json_decref(reply);
}

static bool route_run(const struct route *route, struct visitor *visitor, struct node *request,
                      json_t *reply)
{
	return read_body(visitor->request, route->methods & EVHTTP_REQ_PUT, request) &&
	       read_route(route, evhttp_request_get_evhttp_uri(visitor->request), request) &&
	       session_request(&visitor->session, request, reply);
}

void routes_serve(struct visitor *visitor)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(visitor->request));
	int method = (int)evhttp_request_get_command(visitor->request), allowed = 0;
	const struct route *route = path ? route_find(path, method, &allowed) : NULL;
	json_t *reply = json_pack("{sb}", "ok", true);
	struct fault fault;
	struct node request = { .fault = &fault };
	bool admitted = guard_admits(visitor, route && !route->request, &request);

	visitor->peer.hub->requests++;
	if (admitted && !route)
		node_fail(&request, ERROR_NOT_FOUND,
		          allowed ? "this path has no such method" : "there is no such path");
	if (admitted && route && (!route->request || route_run(route, visitor, &request, reply)))
		route->present(visitor, reply);
	else
		answer_fault(visitor, &fault, admitted && !route ? allowed : 0);
	json_decref(request.value);
	json_decref(reply);
}
