#include "daemon/drivers/eeprom.h"

#include "common/macros.h"

#define WRITE_INTERVAL (3600 * SECOND)
#define STEADY_AFTER (10 * SECOND)

enum { FIRST_WRITES = 8 };

static int64_t next_write(const struct eeprom_ration *ration)
{
	return ration->full_at - (FIRST_WRITES - 1) * WRITE_INTERVAL;
}

static void count_write(struct eeprom_ration *ration, int64_t now)
{
	ration->full_at = MAX(ration->full_at, now) + WRITE_INTERVAL;
}

bool eeprom_spend(struct eeprom_ration *ration, int64_t now)
{
	if (now < next_write(ration))
		return false;
	count_write(ration, now);
	return true;
}

int64_t saved_light_follow(struct saved_light *light, struct backlight wanted, int64_t now)
{
	if (!light->begun)
		light->held = wanted;
	if (!light->begun || !backlight_equal(wanted, light->wanted))
		light->wanted_since = now;
	light->begun = true;
	light->wanted = wanted;
	if (backlight_equal(light->held, wanted))
		return NEVER;

	int64_t due = MAX(light->wanted_since + STEADY_AFTER, next_write(&light->ration));
	bool ends_darkness = !light->held.level && wanted.level;

	if (now < due && !ends_darkness)
		return due;
	count_write(&light->ration, now);
	light->held = wanted;
	return NEVER;
}
