/* The keys of [buttons]. Two of these can be compared byte for byte. */
#pragma once

#include "daemon/display/settings.h"

enum { MAX_INPUT_DEVICES = 8, ENCODER_LINES = 2 };

struct input_devices {
	int count;
	char paths[MAX_INPUT_DEVICES][DEVICE_NAME_SIZE];
};

/* How many detents an encoder has in one cycle of its lines: 1, 2 or 4. */
enum detents { DETENTS_FULL, DETENTS_HALF, DETENTS_QUARTER };

struct hold_settings {
	int64_t long_press; /* 0 is off */
	bool long_enter;    /* Enter waits for its release, in case it is long */
	bool one_source;    /* one button or one input device is all that there is */
};

struct keypad_settings {
	char chip[DEVICE_NAME_SIZE]; /* a path or a label */
	enum bias bias;
	bool active_low;
	int64_t debounce;
	struct buttons buttons;

	struct wire encoder[ENCODER_LINES];
	enum detents detents;
	bool reverse; /* of any knob */

	struct input_devices devices;
	bool grab;

	struct hold_settings hold;
};
