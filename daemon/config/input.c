#include "daemon/config/input.h"

#include <string.h>

#include "daemon/config/wiring.h"

#ifndef HAVE_EVDEV
#define HAVE_EVDEV 0
#endif

static const char *const detent_names[] = { "full", "half", "quarter", NULL };

static bool parse_devices(const struct config_option *option UNUSED, const char *value, void *field,
                          struct reason *why)
{
	const struct config_option path_option = { .size = DEVICE_NAME_SIZE };
	struct input_devices *devices = field;
	char path[2 * DEVICE_NAME_SIZE];

	memset(devices, 0, sizeof *devices);
	if (!strcasecmp(value, "off") || !strcasecmp(value, "none"))
		return true;
	while (config_next_item(&value, path, sizeof path)) {
		if (!HAVE_EVDEV)
			return reason_set(why, "this lcdmuxd was built without libevdev");
		if (*path != '/')
			return reason_set(
				why, "expected a path such as /dev/input/event0, not \"%s\"", path);
		if (devices->count == MAX_INPUT_DEVICES)
			return reason_set(why, "there can be at most %d", MAX_INPUT_DEVICES);
		for (int i = 0; i < devices->count; i++)
			if (!strcmp(devices->paths[i], path))
				return reason_set(why, "%s is named twice", path);
		if (!option_text(&path_option, path, devices->paths[devices->count++], why))
			return false;
	}
	return true;
}

static bool parse_encoder(const struct config_option *option, const char *value, void *field,
                          struct reason *why)
{
	struct wire *wires = field;
	const char *rest = value;
	char item[64];

	for (int i = 0; i < ENCODER_LINES; i++) {
		config_next_item(&rest, item, sizeof item);
		if (!option_wire(option, item, &wires[i], why))
			return false;
	}
	if (wires[0].wired != wires[1].wired || config_next_item(&rest, item, sizeof item))
		return reason_set(why, "expected two lines, as in 17, 27, not \"%s\"", value);
	return true;
}

#define FIELD(member) OPTION_FIELD(struct keypad_settings, member)

const struct config_option input_options[] = {
	{ "buttons", "device", parse_devices, FIELD(devices), .fallback = NULL },
	{ "buttons", "grab", option_flag, FIELD(grab), .fallback = "no" },
	{ "buttons", "encoder", parse_encoder, FIELD(encoder), .fallback = NULL },
	{ "buttons", "encoder_step", option_choice, FIELD(detents), "full", .names = detent_names },
	{ "buttons", "reverse", option_flag, FIELD(reverse), .fallback = "no" },
	{ "buttons", "long_press", option_duration, FIELD(hold.long_press), .fallback = "600ms" },
	{ 0 },
};

void input_finish(struct keypad_settings *keypad, struct key_roles *roles, const struct ini *ini)
{
	const struct buttons *buttons = &keypad->buttons;
	bool has_encoder = keypad->encoder[0].wired, asked = ini_find(ini, "buttons", "long_press");
	bool has_roles = ini_find(ini, "keys", "hold") || ini_find(ini, "keys", "next_screen");
	struct hold_settings *hold = &keypad->hold;

	/* On a pad of plain buttons, Enter acts as it goes down unless the file says otherwise. */
	hold->long_enter = asked || has_encoder || keypad->devices.count;
	hold->one_source = !has_encoder && buttons->count + keypad->devices.count == 1;

	/* One button is of more use for turning the pages than for holding one. */
	bool lone_enter = hold->one_source && buttons->count &&
	                  !strcmp(buttons->list[0].key.text, key_names[KEY_ENTER]);

	if (lone_enter && asked && !has_roles) {
		roles->rotation[KEY_RIGHT] = roles->rotation[KEY_ENTER];
		roles->rotation[KEY_ENTER] = (struct key_name){ "" };
	}
}
