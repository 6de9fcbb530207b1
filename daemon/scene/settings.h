#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "protocol/priority.h"

enum saver_mode { SAVER_SWEEP, SAVER_DARK };

/* Times are in nanoseconds, and 0 is off. */
struct scene_settings {
	int cols, rows;
	char host[256];  /* for the idle screen */
	bool split_kana; /* a voiced kana takes two cells */
	int64_t saver;
	enum saver_mode saver_mode;
	int64_t light_timeout;
	int64_t alert_blink;
};
