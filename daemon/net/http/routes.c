#include "daemon/net/http/routes.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/net/http/guard.h"
#include "daemon/net/http/metrics.h"
#include "daemon/net/http/notify.h"
#include "daemon/net/http/query.h"

static struct evbuffer *response_body(const struct http_connection *connection)
{
	return evhttp_request_get_output_buffer(connection->request);
}

static void answer_json(struct http_connection *connection, int status, struct reply *reply)
{
	reply_write(reply, response_body(connection));
	http_connection_answer(connection, status, "application/json");
}

static void present_json(struct http_connection *connection, struct reply *reply)
{
	answer_json(connection, HTTP_OK, reply);
}

static void present_page(struct http_connection *connection, struct reply *reply UNUSED)
{
	static const unsigned char page[] = {
#include "daemon/net/http/page.inc"
	};

	evbuffer_add_reference(response_body(connection), page, sizeof page, NULL, NULL);
	http_connection_answer(connection, HTTP_OK, "text/html; charset=utf-8");
}

static void present_events(struct http_connection *connection, struct reply *reply UNUSED)
{
	http_connection_stream(connection);
}

static void present_metrics(struct http_connection *connection, struct reply *stats)
{
	json_object_set_new(stats->members, "online",
	                    json_integer(!display_fault(connection->peer.hub->display)));
	metrics_write(stats->members, response_body(connection));
	http_connection_answer(connection, HTTP_OK, "text/plain; version=0.0.4");
}

enum { HTTP_WRITE = EVHTTP_REQ_PUT | EVHTTP_REQ_POST };

/* The rest of the path says nothing. Clients of ntfy and Gotify add to the URL that they are given.
 */
#define ANY_TAIL ""

static const struct route {
	int methods;
	const char *path;
	const char *tail;    /* the member that the rest of the path gives, or NULL */
	const char *request; /* the members that the route itself gives; NULL if it is no request */
	body_reader *read;
	void (*present)(struct http_connection *connection, struct reply *reply);
} routes[] = {
	{ HTTP_READ, "/", NULL, NULL, NULL, present_page },
	{ HTTP_READ, "/metrics", NULL, "{\"cmd\":\"stats\"}", body_read_json, present_metrics },
	{ HTTP_READ, "/v1/info", NULL, "{\"cmd\":\"info\"}", body_read_json, present_json },
	{ HTTP_READ, "/v1/stats", NULL, "{\"cmd\":\"stats\"}", body_read_json, present_json },
	{ HTTP_READ, "/v1/screens", NULL, "{\"cmd\":\"list\"}", body_read_json, present_json },
	{ HTTP_READ, "/v1/snapshot", NULL, "{\"cmd\":\"snapshot\"}", body_read_json, present_json },
	{ EVHTTP_REQ_GET, "/v1/events", NULL, "{\"cmd\":\"subscribe\",\"events\":[\"frame\"]}",
	  body_read_json, present_events },
	{ HTTP_READ, "/v1/screens/", "name", "{\"cmd\":\"get\"}", body_read_json, present_json },
	{ HTTP_WRITE, "/v1/screens/", "name", "{\"cmd\":\"screen\",\"keep\":true}",
	  body_read_screen, present_json },
	{ EVHTTP_REQ_PATCH, "/v1/screens/", "name", "{\"cmd\":\"set\"}", body_read_json,
	  present_json },
	{ EVHTTP_REQ_DELETE, "/v1/screens/", "name", "{\"cmd\":\"remove\"}", body_read_json,
	  present_json },
	{ EVHTTP_REQ_POST, "/v1/keys/", "key", "{\"cmd\":\"key\"}", body_read_json, present_json },
	{ HTTP_WRITE, "/v1/backlight", NULL, "{\"cmd\":\"backlight\"}", body_read_light,
	  present_json },
	{ HTTP_WRITE, "/v1/notify", NULL, "{}", body_read_notification, present_json },
	{ HTTP_WRITE, "/v1/notify/", ANY_TAIL, "{}", body_read_notification, present_json },
};

static bool route_matches(const struct route *route, const char *path)
{
	if (route->tail)
		return !strncmp(route->path, path, strlen(route->path));
	return !strcmp(route->path, path);
}

/* Where there is none, *allowed collects the methods that the path has. */
static const struct route *route_find(const char *path, int method, int *allowed)
{
	for (const struct route *route = routes; route < routes + COUNT(routes); route++) {
		if (!route_matches(route, path))
			continue;
		if (route->methods & method)
			return route;
		*allowed |= route->methods;
	}
	return NULL;
}

static bool read_tail(const struct route *route, const struct evhttp_uri *uri, json_t *members,
                      const struct node *request)
{
	if (!route->tail)
		return true;

	size_t size;
	char *tail = alloc_check(
		evhttp_uridecode(evhttp_uri_get_path(uri) + strlen(route->path), false, &size));
	json_t *value = json_stringn(tail, size);

	loop_free(tail); /* libevent allocated it */
	if (!value)
		return node_fail_member(request, route->tail, ERROR_BAD_UTF8,
		                        "the path is not valid UTF-8");
	json_object_set_new(members, route->tail, value);
	return true;
}

/* Adds the members that the route and its URI give. The body may repeat them, but not differ. */
static bool read_route(const struct route *route, const struct evhttp_uri *uri,
                       const struct node *request)
{
	json_auto_t *members = json_loads(route->request, 0, NULL);
	bool changes_others = route->methods & (EVHTTP_REQ_PATCH | EVHTTP_REQ_DELETE);
	const char *key;
	json_t *value;

	if (!read_tail(route, uri, members, request) ||
	    !query_read(uri, changes_others, members, request))
		return false;
	json_object_foreach(members, key, value) {
		const json_t *given = node_member(request, key).value;

		if (given && !json_equal(given, value))
			return node_fail_member(request, key, ERROR_BAD_VALUE,
			                        "the route says otherwise");
	}
	json_object_update(request->value, members);
	return true;
}

/* A private screen would end with the connection, which a proxy or a pool may close at any time. */
static bool check_stays_kept(const struct node *request)
{
	json_t *keep = json_object_get(request->value, "keep");

	if (json_is_false(keep))
		return node_fail_member(request, "keep", ERROR_BAD_VALUE,
		                        "over HTTP a screen stays kept");
	if (json_is_null(keep))
		json_object_del(request->value, "keep");
	return true;
}

static bool route_run(const struct route *route, struct http_connection *connection,
                      struct node *request, struct reply *reply)
{
	const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(connection->request);
	struct evbuffer *input = evhttp_request_get_input_buffer(connection->request);
	struct body body = { evhttp_request_get_input_headers(connection->request), "",
		             evbuffer_get_length(input),
		             scene_settings(connection->peer.hub->scene)->rows };

	if (body.size)
		body.bytes = (const char *)evbuffer_pullup(input, -1);
	if (!route->read(&body, request))
		return false;
	reply_free(reply);
	*reply = reply_new(request->value);
	if (route->read == body_read_notification)
		return notify_run(&connection->session, request, body.headers,
		                  evhttp_uri_get_query(uri), reply);
	if (!read_route(route, uri, request) || !check_stays_kept(request))
		return false;
	return session_request(&connection->session, request, reply);
}

static int status_of(enum error code)
{
	static const int statuses[ERROR_OFFLINE + 1] = {
		[ERROR_UNAUTHORIZED] = 401,
		[ERROR_FORBIDDEN] = 403,
		[ERROR_NOT_FOUND] = 404,
		[ERROR_TOO_LONG] = 413,
	};

	return statuses[code] ? statuses[code] : HTTP_BADREQUEST;
}

static void answer_fault(struct http_connection *connection, int status, const struct fault *fault,
                         struct reply *reply)
{
	connection->peer.hub->errors++;
	reply_fail(reply, fault);
	answer_json(connection, status, reply);
}

static void answer_no_route(struct http_connection *connection, int allowed,
                            const struct node *request, struct reply *reply)
{
	static const struct {
		int method;
		const char *name;
	} methods[] = {
		{ EVHTTP_REQ_GET, "GET" },       { EVHTTP_REQ_POST, "POST" },
		{ EVHTTP_REQ_HEAD, "HEAD" },     { EVHTTP_REQ_PUT, "PUT" },
		{ EVHTTP_REQ_DELETE, "DELETE" }, { EVHTTP_REQ_PATCH, "PATCH" },
	};

	for (size_t i = 0; i < COUNT(methods); i++)
		if (allowed & methods[i].method)
			evhttp_add_header(evhttp_request_get_output_headers(connection->request),
			                  "Allow", methods[i].name);
	node_fail(request, ERROR_NOT_FOUND,
	          allowed ? "this path has no such method" : "there is no such path");
	answer_fault(connection, allowed ? HTTP_BADMETHOD : HTTP_NOTFOUND, request->fault, reply);
}

void routes_serve(struct http_connection *connection)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(connection->request));
	int method = (int)evhttp_request_get_command(connection->request), allowed = 0;
	const struct route *route = route_find(path ? path : "", method, &allowed);
	struct reply reply = reply_new(NULL);
	struct fault fault;
	struct node request = { .fault = &fault };
	bool ok = guard_admits(connection, route && !route->request, &request);

	connection->peer.hub->requests++;
	if (ok && route && route->request)
		ok = route_run(route, connection, &request, &reply);
	if (!ok)
		answer_fault(connection, status_of(fault.code), &fault, &reply);
	else if (!route)
		answer_no_route(connection, allowed, &request, &reply);
	else
		route->present(connection, &reply);
	json_decref(request.value);
	reply_free(&reply);
}
