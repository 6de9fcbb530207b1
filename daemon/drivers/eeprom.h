/*
 * Rations the commands that a display saves in its EEPROM, which lasts about 100,000 writes. After
 * a first few they are allowed once an hour, which would take over ten years to wear it out.
 */
#pragma once

#include "daemon/display/frame.h"

/* All zeros is a full ration. It should outlive a connection, since those may come and go. */
struct eeprom_ration {
	int64_t full_at; /* when all the writes so far will have been earned back */
};

/* Counts one write, if the ration allows it now. */
bool eeprom_spend(struct eeprom_ration *ration, int64_t now);

/* A light that the display saves whenever it changes. Starts as zeros. */
struct saved_light {
	struct backlight held;   /* what the display may be sent */
	struct backlight wanted; /* what `held` becomes in time */
	int64_t wanted_since;
	bool begun;
	struct eeprom_ration ration;
};

/*
 * Brings `held` to the wanted light once that has stood still for a while and the ration allows, so
 * that blinking and the screens' turns write nothing. The first light, and one that ends darkness,
 * are taken at once. Returns when to call again, or NEVER.
 */
int64_t saved_light_follow(struct saved_light *light, struct backlight wanted, int64_t now);
