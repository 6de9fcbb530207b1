/* Each change sends a chip's modes too: it forgets them in a brown-out, and cannot say so. */
#include "daemon/drivers/light/chips.h"

#include <string.h>

#include "common/clock.h"
#include "common/names.h"
#include "daemon/io/i2c.h"
#include "daemon/io/pause.h"

enum { PCA_MODE1 = 0x00, PCA_MODE2 = 0x01, PCA_PWM0 = 0x02, PCA_OUTPUTS = 0x08 };
enum { PCA_AWAKE = 0x00, PCA_OPEN_DRAIN = 0x20, PCA_OWN_PWM = 0xaa };

enum { SGM_CONTROL = 0x00, SGM_CHANNELS = 0x04, SGM_RED = 0x06 };
enum { SGM_RESET = 0x07, SGM_MAX = 0xbf };
#define SGM_RESET_TIME (200 * MICROSECOND)

enum { SN_SHUTDOWN = 0x00, SN_MODE = 0x02, SN_CURRENT = 0x03, SN_PWM = 0x04, SN_UPDATE = 0x07 };
enum { SN_RUNNING = 0x20, SN_PWM_MODE = 0x00, SN_42_MA = 0x00, SN_LOW_CURRENT = 0x04 };

enum { DFROBOT_RED = 0x01 };

static void put(struct i2c *i2c, int reg, int64_t value)
{
	i2c_put(i2c, (uint8_t)value, reg, 0);
	i2c_flush(i2c);
}

static int64_t channel_level(struct backlight light, enum channel channel, int max)
{
	return light_scale(light.level * color_channel(light.color, channel),
	                   FULL_LIGHT * UINT8_MAX, max);
}

static void pca9633_run(struct i2c *i2c)
{
	put(i2c, PCA_MODE1, PCA_AWAKE);
	put(i2c, PCA_MODE2, PCA_OPEN_DRAIN);
	put(i2c, PCA_OUTPUTS, PCA_OWN_PWM);
}

static void pca9633_send(struct i2c *i2c, struct backlight light)
{
	pca9633_run(i2c);
	for (enum channel channel = 0; channel < CHANNELS; channel++)
		put(i2c, PCA_PWM0 + CHANNEL_BLUE - (int)channel,
		    channel_level(light, channel, UINT8_MAX));
}

static void pca9633_send_mono(struct i2c *i2c, struct backlight light)
{
	pca9633_run(i2c);
	put(i2c, PCA_PWM0, light_scale(light.level, FULL_LIGHT, UINT8_MAX));
}

/* The chip may reset before it has acknowledged this. */
static void sgm31323_reset(struct i2c *i2c)
{
	put(i2c, SGM_CONTROL, SGM_RESET);
	i2c->error = 0;
	pause_until(clock_now() + SGM_RESET_TIME);
}

/* Its lowest current still glows, so a dark channel is switched off. */
static void sgm31323_send(struct i2c *i2c, struct backlight light)
{
	int enabled = 0;

	for (enum channel channel = 0; channel < CHANNELS; channel++) {
		int64_t level = channel_level(light, channel, SGM_MAX);

		put(i2c, SGM_RED + (int)channel, level);
		if (level)
			enabled |= 1 << 2 * channel;
	}
	put(i2c, SGM_CHANNELS, enabled);
}

static void sn3193_send_at(struct i2c *i2c, struct backlight light, int current)
{
	put(i2c, SN_SHUTDOWN, SN_RUNNING);
	put(i2c, SN_MODE, SN_PWM_MODE);
	put(i2c, SN_CURRENT, current);
	put(i2c, SN_PWM, light_scale(light.level, FULL_LIGHT, UINT8_MAX));
	put(i2c, SN_UPDATE, 0);
}

static void sn3193_send(struct i2c *i2c, struct backlight light)
{
	sn3193_send_at(i2c, light, SN_LOW_CURRENT);
}

static void sn3193_send_bright(struct i2c *i2c, struct backlight light)
{
	sn3193_send_at(i2c, light, SN_42_MA);
}

static void dfrobot_send(struct i2c *i2c, struct backlight light)
{
	for (enum channel channel = 0; channel < CHANNELS; channel++)
		put(i2c, DFROBOT_RED + (int)channel, channel_level(light, channel, UINT8_MAX));
}

/* A module has a row for the chip of each of its versions, and the first that answers is used. */
static const struct chip {
	const char *name;
	int address;
	void (*send)(struct i2c *i2c, struct backlight light);
	void (*reset)(struct i2c *i2c); /* or NULL */
} chips[] = {
	{ "grove", 0x30, sgm31323_send, sgm31323_reset },
	{ "grove", 0x62, pca9633_send, NULL },
	{ "waveshare", 0x6b, sn3193_send_bright, NULL },
	{ "waveshare", 0x60, pca9633_send, NULL },
	{ "dfrobot", 0x2d, dfrobot_send, NULL },
	{ "dfrobot", 0x6b, sn3193_send, NULL },
	{ "dfrobot", 0x60, pca9633_send, NULL },
	{ "dfrobot-mono", 0x6b, sn3193_send, NULL },
	{ "dfrobot-mono", 0x60, pca9633_send_mono, NULL },
	{ "pca9633", 0x62, pca9633_send, NULL },
	{ "sgm31323", 0x30, sgm31323_send, sgm31323_reset },
	{ "sn3193", 0x6b, sn3193_send, NULL },
};

static bool has_next_version(const struct chip *chip)
{
	return chip + 1 < chips + COUNT(chips) && !strcmp(chip[1].name, chip->name);
}

static bool answers(const char *path, int address)
{
	struct i2c i2c = { 0 };
	struct reason unused;

	if (i2c_open(&i2c, path, address, 0, &unused) != DEVICE_READY)
		return false;

	bool answered = i2c_answers_write(&i2c);

	i2c_close(&i2c);
	return answered;
}

static int find_version(const struct light_settings *settings)
{
	int row = settings->chip;

	while (has_next_version(&chips[row]) && !answers(settings->bus, chips[row].address))
		row++;
	return row;
}

static bool chip_light_set(struct light_driver *driver, struct backlight light, struct reason *why)
{
	const struct light_settings *settings = driver->settings;
	struct i2c i2c = { 0 };

	if (!driver->started)
		driver->chip = find_version(settings);

	const struct chip *chip = &chips[driver->chip];
	int address = settings->address ? settings->address : chip->address;

	if (i2c_open(&i2c, settings->bus, address, 0, why) != DEVICE_READY)
		return false;
	if (!driver->started && chip->reset)
		chip->reset(&i2c);
	chip->send(&i2c, light);

	bool ok = i2c_finish(&i2c, why);

	i2c_close(&i2c);
	return ok;
}

bool chip_light_choose(struct light_settings *settings, const char *name, int address,
                       struct reason *why)
{
	const char *names[COUNT(chips) + 1] = { 0 };
	char all[128];
	size_t count = 0;

	for (const struct chip *chip = chips; chip < chips + COUNT(chips); chip++) {
		if (strcasecmp(chip->name, name) != 0) {
			if (!has_next_version(chip))
				names[count++] = chip->name;
			continue;
		}
		if (address && has_next_version(chip))
			return reason_set(why, "%s finds its chip by itself, and takes no address",
			                  chip->name);
		settings->set = chip_light_set;
		settings->chip = (int)(chip - chips);
		settings->address = address;
		return true;
	}
	return reason_set(why, "expected a folder such as /sys/class/leds/lcd, or %s, not \"%s\"%s",
	                  names_join(names, all, sizeof all), name, names_hint(names, name).text);
}
