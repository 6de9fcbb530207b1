#include "daemon/net/json/reply.h"

#include <stdlib.h>

#include "daemon/screens/value.h"

struct reply reply_new(const json_t *request)
{
	struct reply reply = { .members = json_object() };
	json_t *id = json_object_get(request, "id");

	if (id)
		json_object_set_nocheck(reply.members, "id", id);
	json_object_set_new_nocheck(reply.members, "ok", json_true());
	return reply;
}

void reply_free(struct reply *reply)
{
	json_decref(reply->members);
	if (reply->screens)
		evbuffer_free(reply->screens);
	*reply = (struct reply){ 0 };
}

void reply_fail(struct reply *reply, const struct fault *fault)
{
	json_object_set_new(reply->members, "ok", json_false());
	json_object_set_new(reply->members, "error", fault_to_json(fault));
}

void reply_write(struct reply *reply, struct evbuffer *out)
{
	size_t size;
	char *line = json_to_line(reply->members, &size);

	if (reply->screens) {
		evbuffer_add(out, line, size - 2); /* without its "}\n" */
		evbuffer_add_printf(out, ",\"screens\":");
		evbuffer_add_buffer(out, reply->screens);
		evbuffer_add(out, "}\n", 2);
	} else {
		evbuffer_add(out, line, size);
	}
	free(line);
}
