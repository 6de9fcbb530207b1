/* The lights' I2C chips, on a bus of this file's own that takes the place of io/i2c.c. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "daemon/display/light_device.h"
#include "daemon/drivers/light/chips.h"
#include "daemon/io/i2c.h"
#include "tests/unit/unit.h"

static struct {
	int address;    /* of the one chip */
	char sent[256]; /* as "register=value " */
} bus;

enum device_result i2c_open(struct i2c *i2c, const char *path UNUSED, int address, int khz UNUSED,
                            struct reason *why UNUSED)
{
	i2c->address = address;
	return DEVICE_READY;
}

void i2c_close(struct i2c *i2c UNUSED)
{
}

void i2c_flush(struct i2c *i2c UNUSED)
{
}

bool i2c_answers_write(const struct i2c *i2c)
{
	return i2c->address == bus.address;
}

int64_t i2c_put(struct i2c *i2c, uint8_t byte, int prefix, int64_t earliest)
{
	size_t used = strlen(bus.sent);

	if (i2c->address == bus.address)
		snprintf(bus.sent + used, sizeof bus.sent - used, "%x=%x ", prefix, byte);
	else
		i2c->error = ENXIO;
	return earliest;
}

bool i2c_finish(struct i2c *i2c, struct reason *why)
{
	return i2c->error ? reason_set(why, "no answer") : true;
}

static const char *take_sent(void)
{
	static char sent[sizeof bus.sent];

	memcpy(sent, bus.sent, sizeof sent);
	*bus.sent = '\0';
	return sent;
}

static void each_version_of_each_module_gets_its_own_registers(void **state UNUSED)
{
	static const struct {
		const char *name;
		int given, address;
		const char *sent;
	} cases[] = {
		{ "grove", 0, 0x62, "0=0 1=20 8=aa 4=80 3=40 2=0 " },
		{ "Grove", 0, 0x30, "0=7 6=60 7=30 8=0 4=5 " },
		{ "waveshare", 0, 0x60, "0=0 1=20 8=aa 4=80 3=40 2=0 " },
		{ "waveshare", 0, 0x6b, "0=20 2=0 3=0 4=80 7=0 " },
		{ "dfrobot", 0, 0x2d, "1=80 2=40 3=0 " },
		{ "dfrobot", 0, 0x6b, "0=20 2=0 3=4 4=80 7=0 " },
		{ "dfrobot-mono", 0, 0x60, "0=0 1=20 8=aa 2=80 " },
		{ "pca9633", 0x61, 0x61, "0=0 1=20 8=aa 4=80 3=40 2=0 " },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct light_settings settings = { 0 };
		struct light_device device;
		struct reason why;

		bus.address = cases[i].address;
		assert_true(chip_light_choose(&settings, cases[i].name, cases[i].given, &why));
		light_device_init(&device, &settings, 0);
		light_device_show(&device, (struct backlight){ 50, 0xff8000 }, 0);
		assert_string_equal(take_sent(), cases[i].sent);
		assert_true(device.due == NEVER);
	}
}

static void a_chip_is_healed_without_a_reset_and_awaited_when_absent(void **state UNUSED)
{
	struct light_settings settings = { 0 };
	struct light_device device;
	struct reason why;

	bus.address = 0;
	assert_true(chip_light_choose(&settings, "grove", 0, &why));
	light_device_init(&device, &settings, 10 * SECOND);
	light_device_show(&device, (struct backlight){ FULL_LIGHT, WHITE }, 0);
	assert_string_equal(device.fault.text, "no answer");

	bus.address = 0x30;
	light_device_show(&device, (struct backlight){ 0, WHITE }, 1);
	assert_string_equal(take_sent(), "");
	light_device_send(&device, device.due);
	assert_string_equal(take_sent(), "0=7 6=0 7=0 8=0 4=0 ");
	assert_string_equal(device.fault.text, "");

	light_device_show(&device, (struct backlight){ 0, WHITE }, 2 * SECOND);
	assert_true(device.due == 11 * SECOND);
	light_device_send(&device, device.due);
	assert_string_equal(take_sent(), "6=0 7=0 8=0 4=0 ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_version_of_each_module_gets_its_own_registers),
		cmocka_unit_test(a_chip_is_healed_without_a_reset_and_awaited_when_absent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
