#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/glass.h"
#include "daemon/scene/night.h"
#include "protocol/priority.h"

enum saver_mode { SAVER_SWEEP, SAVER_DARK };
enum light_mode { LIGHT_MODE_AUTO, LIGHT_MODE_ON, LIGHT_MODE_OFF };
enum exit_light { EXIT_LIGHT_KEEP, EXIT_LIGHT_OFF };
enum rotation { ROTATION_AUTO, ROTATION_MANUAL };
enum idle_mode { IDLE_CLOCK, IDLE_BLANK };
enum farewell_align { FAREWELL_CENTER, FAREWELL_LEFT };

/* Times are in nanoseconds, and 0 is off. */
struct scene_settings {
	int cols, rows;
	char host[256];    /* for the idle screen */
	bool split_kana;   /* a voiced kana takes two cells */
	bool one_way_keys; /* only one of Up and Down, so values in a menu must go round */
	int64_t saver;
	enum saver_mode saver_mode;
	int64_t light_timeout;
	int64_t alert_blink;
	enum light_mode light_mode;
	struct backlight light; /* where nobody asks for another */
	int idle_level, night_level;
	struct night night;
	enum exit_light light_at_exit;
	int64_t turn; /* of a screen that names no duration; 0 is DEFAULT_TURN */
	enum rotation rotation;
	enum idle_mode idle;
	enum farewell_align farewell_align;
};
