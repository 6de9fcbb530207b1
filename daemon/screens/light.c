#include "daemon/screens/light.h"

static const char *const state_names[] = { "auto", "on", "off", NULL };

static bool read_style(const struct node *object, struct light_style *style)
{
	const char *color = NULL;
	struct reason why;

	if (!node_int(object, "brightness", 0, FULL_LIGHT, &style->level) ||
	    !node_string(object, "color", &color))
		return false;
	if (color && !color_parse(color, &style->color, &why))
		return node_fail_member(object, "color", ERROR_BAD_VALUE, "%s", why.text);
	if (color)
		style->has_color = true;
	if (node_member(object, "brightness").value)
		style->has_level = true;
	return true;
}

bool light_read_screen(const struct node *screen, struct content *content)
{
	enum { BLINK = LIGHT_OFF + 1 };
	json_t *value = node_member(screen, "backlight").value;
	int index = LIGHT_AUTO;

	if (json_is_boolean(value))
		index = json_is_true(value) ? LIGHT_ON : LIGHT_OFF;
	else if (!node_choice(screen, "backlight", NAMES("auto", "on", "off", "blink"), &index))
		return false;
	content->light = (enum light)index;
	if (index == BLINK) {
		content->light = LIGHT_ON;
		content->blink = (struct blink){ SECOND, SECOND / 2 };
	}
	return read_style(screen, &content->style);
}

bool light_read_override(const struct node *request, struct light_override *override)
{
	bool styled =
		node_member(request, "brightness").value || node_member(request, "color").value;
	int state = -1;

	if (!styled && !node_has(request, "state"))
		return false;
	if (!node_choice(request, "state", state_names, &state))
		return false;
	if (state == LIGHT_AUTO)
		*override = (struct light_override){ .state = LIGHT_AUTO };
	else if (state >= 0)
		override->state = (enum light)state;
	return read_style(request, &override->style);
}

json_t *light_describe_override(const struct light_override *override, const char *state_key)
{
	const struct light_style *style = &override->style;
	json_t *members = json_pack("{ss}", state_key, state_names[override->state]);

	if (style->has_level)
		json_object_set_new(members, "brightness", json_integer(style->level));
	if (style->has_color)
		json_object_set_new(members, "color", json_string(color_format(style->color).text));
	return members;
}
