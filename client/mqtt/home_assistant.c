#include "client/mqtt/home_assistant.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/message.h"
#include "client/mqtt/topic.h"
#include "common/color.h"
#include "common/names.h"
#include "protocol/limits.h"

/* A light is only on or off, so the way back to the daemon's own choice is offered as an effect. */
#define AUTO_EFFECT "auto"

enum { FULL_SCALE = 255 }; /* of brightness, and of a colour's channel */

static const struct entity {
	const char *component, *id, *name;
	const char *command_leaf, *state_leaf; /* or NULL */
	const char *options;
} entities[] = {
	{ "notify", "notify", "Notification", TOPIC_NOTIFY, NULL, "{}" },
	{ "text", "text", "Text", TOPIC_SCREENS "text", TOPIC_SCREENS "text",
	  "{\"retain\": true}" },
	/* Without `brightness`, Home Assistant would dim a colour by scaling its channels. */
	{ "light", "backlight", "Backlight", TOPIC_LIGHT_SET, TOPIC_LIGHT,
	  "{\"schema\": \"json\", \"brightness\": true, \"supported_color_modes\": [\"rgb\"],"
	  " \"effect\": true, \"effect_list\": [\"" AUTO_EFFECT "\"]}" },
	{ "event", "buttons", "Buttons", NULL, TOPIC_KEY, "{\"device_class\": \"button\"}" },
};

/* A discovery topic may hold only ASCII letters, digits, '_' and '-'. Other bytes go in hex. */
static json_t *node_id(const char *board)
{
	char id[3 * LIMIT_NAME + 1], *end = id;

	for (const unsigned char *at = (const unsigned char *)board; *at; at++) {
		if (isalnum(*at) || strchr("_-", *at))
			*end++ = (char)*at;
		else
			end += snprintf(end, sizeof "_ff", "_%02x", *at);
	}
	*end = '\0';
	return json_sprintf("lcdmux_%s", id);
}

static void add_topic(json_t *config, const char *option, const char *board, const char *leaf)
{
	if (!leaf)
		return;

	char *topic = topic_new(board, leaf);

	json_object_set_new(config, option, json_string(topic));
	free(topic);
}

static json_t *describe(const struct entity *entity, const char *board, const char *node)
{
	json_t *config = json_pack("{ss, so, si, s{s[s],ss,ss,ss}, s{ss,ss}}", "name", entity->name,
	                           "unique_id", json_sprintf("%s_%s", node, entity->id), "qos", 1,
	                           "device", "identifiers", node, "name", board, "model",
	                           "Character LCD", "sw_version", PACKAGE_VERSION, "origin", "name",
	                           "lcdmux-mqtt", "sw_version", PACKAGE_VERSION);

	json_object_update_new(config, json_loads(entity->options, 0, NULL));
	add_topic(config, "availability_topic", board, TOPIC_STATUS);
	add_topic(config, "command_topic", board, entity->command_leaf);
	add_topic(config, "state_topic", board, entity->state_leaf);
	return config;
}

json_t *home_assistant_discovery(const char *prefix, const char *board, json_t *keys)
{
	json_auto_t *id = node_id(board);
	const char *node = json_string_value(id);
	json_t *messages = json_object();

	for (const struct entity *entity = entities; entity < entities + COUNT(entities);
	     entity++) {
		json_auto_t *topic = json_sprintf("%s/%s/%s/%s/config", prefix, entity->component,
		                                  node, entity->id);
		json_t *config = describe(entity, board, node);

		if (!strcmp(entity->component, "event"))
			json_object_set(config, "event_types", keys);
		json_object_set_new(messages, json_string_value(topic), config);
	}
	return messages;
}

static bool read_level(const json_t *number, int *level)
{
	double value = json_number_value(number);

	if (!json_is_number(number) || value < 0 || value > FULL_SCALE)
		return false;
	*level = (int)lround(value);
	return true;
}

static bool add_state(json_t *request, const json_t *state, struct reason *why)
{
	static const char *const states[] = { "on", "off", "auto", NULL };
	int index =
		json_is_string(state) ? names_find_any_case(states, json_string_value(state)) : -1;

	if (index < 0)
		return reason_set(why, "state: expected \"ON\" or \"OFF\"");
	json_object_set_new(request, "state", json_string(states[index]));
	return true;
}

static bool add_brightness(json_t *request, const json_t *brightness, struct reason *why)
{
	int level;

	if (!read_level(brightness, &level))
		return reason_set(why, "brightness: expected a number from 0 to %d", FULL_SCALE);

	long percent = lround(level * 100.0 / FULL_SCALE);

	if (level && !percent)
		percent = 1; /* the dimmest light is still on */
	json_object_set_new(request, "brightness", json_integer(percent));
	return true;
}

static bool add_color(json_t *request, const json_t *color, struct reason *why)
{
	int red, green, blue;

	if (!read_level(json_object_get(color, "r"), &red) ||
	    !read_level(json_object_get(color, "g"), &green) ||
	    !read_level(json_object_get(color, "b"), &blue))
		return reason_set(why, "color: expected \"r\", \"g\" and \"b\", each from 0 to %d",
		                  FULL_SCALE);
	json_object_set_new(request, "color", json_sprintf("#%02x%02x%02x", red, green, blue));
	return true;
}

json_t *home_assistant_light_requests(json_t *command, struct reason *why)
{
	const json_t *brightness = json_object_get(command, "brightness");
	const json_t *color = json_object_get(command, "color");
	json_auto_t *request = json_pack("{ss}", "cmd", "backlight");

	if (!add_state(request, json_object_get(command, "state"), why))
		return NULL;
	if (brightness && !add_brightness(request, brightness, why))
		return NULL;
	if (color && !add_color(request, color, why))
		return NULL;
	if (message_has(command, "effect", AUTO_EFFECT))
		json_object_set_new(request, "state", json_string("auto"));
	return json_pack("[O]", request);
}

json_t *home_assistant_light_state(const json_t *picture)
{
	double percent = json_number_value(json_object_get(picture, "brightness"));
	uint32_t color = WHITE;
	struct reason ignored;

	if (!message_flag(picture, "backlight"))
		return json_pack("{ss}", "state", "OFF");
	color_parse(message_text(picture, "color"), &color, &ignored);
	return json_pack("{ss, si, ss, s{si,si,si}}", "state", "ON", "brightness",
	                 (int)lround(percent * FULL_SCALE / 100), "color_mode", "rgb", "color", "r",
	                 color_channel(color, CHANNEL_RED), "g",
	                 color_channel(color, CHANNEL_GREEN), "b",
	                 color_channel(color, CHANNEL_BLUE));
}

json_t *home_assistant_key_event(const char *key)
{
	return json_pack("{ss}", "event_type", key);
}
