#include "client/mqtt/translate.h"

#include <string.h>

#include "client/cli/message.h"
#include "client/cli/splitter.h"
#include "client/mqtt/home_assistant.h"
#include "client/mqtt/topic.h"
#include "common/webhook.h"

static bool is_json_object(const char *text)
{
	return text[strspn(text, " \t\n")] == '{';
}

static json_t *parse_object(const char *text, struct reason *why)
{
	json_error_t error;
	json_t *object = json_loads(text, JSON_ALLOW_NUL, &error);

	if (!object && json_error_code(&error) == json_error_numeric_overflow)
		object = json_loads(text, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, &error);
	if (!object)
		reason_set(why, "broken JSON at %d:%d: %s", error.line, error.column, error.text);
	return object;
}

/* A screen's members, or plain text. A whole request is taken too, and may name another screen. */
static json_t *read_screen(const char *name, const char *text, int rows, struct reason *why)
{
	if (!*text)
		return json_pack("[{ss,ss}]", "cmd", "remove", "name", name);

	json_auto_t *naming = json_pack("{ss,ss}", "cmd", "screen", "name", name);
	json_t *request =
		is_json_object(text) ? parse_object(text, why) : webhook_plain_screen(text, rows);

	if (!request)
		return NULL;
	if (!json_object_get(request, "cmd"))
		json_object_update(request, naming);
	else if (message_has(request, "cmd", "screen"))
		json_object_update_missing(request, naming);
	return json_pack("[o]", request);
}

/* What the topics take that have a meaning of their own. */
static const struct reader {
	const char *leaf;
	const char *text_member; /* what plain text stands for */
	json_t *(*read)(json_t *body, struct reason *why);
} readers[] = {
	{ TOPIC_NOTIFY, "text", webhook_requests },
	{ TOPIC_LIGHT_SET, "state", home_assistant_light_requests },
};

static json_t *read_body(const struct reader *reader, const char *text, struct reason *why)
{
	json_auto_t *body = is_json_object(text) ? parse_object(text, why)
	                                         : json_pack("{ss}", reader->text_member, text);

	if (!body)
		return NULL;
	if (json_object_get(body, "cmd"))
		return json_pack("[O]", body);
	return reader->read(body, why);
}

struct gathering {
	json_t *requests;
	bool failed;
	struct reason *why;
};

static void gather(void *context, const struct parsed *parsed)
{
	struct gathering *gathering = context;

	if (json_object_get(parsed->request, "cmd")) {
		json_array_append(gathering->requests, parsed->request);
	} else if (!gathering->failed) {
		gathering->failed = true;
		reason_set(
			gathering->why,
			"%s. This topic takes whole requests; text goes to screens/NAME or notify",
			parsed->request ? "there is no \"cmd\"" : parsed->fault);
	}
}

/* As `lcdmux send` reads them: one or several, in any layout. */
static json_t *read_requests(const char *topic, const char *text, struct reason *why)
{
	json_auto_t *requests = json_array();
	struct gathering gathering = { requests, false, why };
	struct splitter *splitter = splitter_new(topic, gather, &gathering);

	splitter_feed(splitter, text, strlen(text));
	splitter_feed(splitter, "", 0);
	splitter_free(splitter);
	return gathering.failed ? NULL : json_incref(requests);
}

json_t *translate_message(const char *topic, const char *text, int rows, struct reason *why)
{
	if (topic_screen(topic))
		return read_screen(topic_screen(topic), text, rows, why);
	if (!*text) /* it only clears what the broker retained */
		return json_array();
	for (size_t i = 0; i < COUNT(readers); i++)
		if (!strcmp(topic_leaf(topic), readers[i].leaf))
			return read_body(&readers[i], text, why);
	return read_requests(topic, text, why);
}
