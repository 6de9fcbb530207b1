/* Logs a device's absences, without a flood if it keeps coming and going. */
#pragma once

#include <stdint.h>

#include "common/reason.h"

/* Starts as zeros, but for the subject. */
struct outages {
	const char *subject;
	int64_t last_end;
	int recent; /* in a row, with no steady spell between them */
};

void outage_begin(struct outages *outages, const struct reason *why, int64_t now);
void outage_end(struct outages *outages, int64_t now);
