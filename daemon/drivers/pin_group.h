/* Some of the module's pins, on GPIO lines that one call sets together. */
#pragma once

#include "daemon/display/settings.h"

/* All zeros is a group without lines, on which every call succeeds. */
struct pin_group {
	struct gpio_lines *lines;
	unsigned pins;   /* those that are wired */
	unsigned levels; /* as last set */
	bool input;
	bool read_back; /* each write is followed by a read, which makes it arrive */
	int error;      /* the errno of the first failure */
};

/* Claims whichever of `pins` are wired, as outputs that start at `levels`. */
enum device_result pin_group_claim(struct pin_group *group, const struct bus_settings *settings,
                                   unsigned pins, unsigned levels, struct reason *why);

void pin_group_release(struct pin_group *group);

/* Makes the lines outputs at these levels. Costs nothing if they are that already. */
void pin_group_set(struct pin_group *group, unsigned levels);

/* Makes the lines inputs. */
void pin_group_float(struct pin_group *group);
unsigned pin_group_get(struct pin_group *group);

/* Whether all has gone well since the lines were claimed. */
bool pin_group_check(const struct pin_group *group, struct reason *why);
