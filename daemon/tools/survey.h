/* What is on the I2C buses, found without changing any of it. */
#pragma once

#include <stddef.h>

#include "daemon/io/device.h"

enum { ANY_ADDRESS = -1 };

enum finding_kind {
	FOUND_BUS,
	FOUND_FALSE_BUS,  /* the last bus acknowledges every address */
	FOUND_CLOSED_BUS, /* the last bus cannot be opened */
	FOUND_TAKEN,      /* an address that has an owner */
	FOUND_ANSWER,
};

struct finding {
	enum finding_kind kind;
	char device[DEVICE_NAME_SIZE];
	int address;
	struct reason why; /* it is false, closed or taken */
};

struct survey {
	struct finding *findings; /* to free() */
	size_t count;
};

/* An empty `device` is every bus, and ANY_ADDRESS is each address that a display can have. */
struct survey survey_take(const char *device, int address);

int survey_count(const struct survey *survey, enum finding_kind kind);

/* The first finding of that kind, or NULL. */
const struct finding *survey_first(const struct survey *survey, enum finding_kind kind);

/* Whether there is no bus on which a display could be. */
bool survey_has_no_bus(const struct survey *survey);
