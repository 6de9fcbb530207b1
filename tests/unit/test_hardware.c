#include "daemon/config/config.h"

#include <stdio.h>
#include <string.h>

#include "tests/unit/unit.h"

#define GPIO "bus=gpio\n[pins]\nrs=25\ne=24\nd4=23\nd5=17\nd6=18\nd7=22\n"

/* The text starts on line 2 of the file "f", under [display]. */
static struct config *parse(const char *text, struct reason *why)
{
	struct ini ini;
	char file[1024];

	snprintf(file, sizeof file, "[display]\n%s", text);
	assert_true(ini_parse(&ini, "f", file, why));
	struct config *config = config_read(&ini, why);
	ini_free(&ini);
	return config;
}

static struct hardware_settings valid(const char *text)
{
	struct reason why = { "" };
	struct config *config = parse(text, &why);
	struct hardware_settings copy = { 0 };

	if (config)
		copy = config->hardware;
	else
		fail_msg("%s", why.text);
	config_free(config);
	return copy;
}

static void a_module_sets_its_row(void **state UNUSED)
{
	struct panel_settings panel = valid("module = WH1604A2").panel;
	struct timing wintek = valid("module = wm-c1602a").panel.bus.timing;

	assert_true(panel.cols == 16 && panel.rows == 4 && panel.rom == ROM_CYRILLIC);
	assert_true(panel.bus.kind == BUS_I2C && panel.bus.controller == CONTROLLER_RW1063);
	assert_true(panel.bus.address == 0x3c && panel.bus.timing.data == 53000);
	assert_string_equal(panel.bus.device, "/dev/i2c-1");
	assert_memory_equal(&wintek, (&(struct timing){ 62000, 62000, 2200000, 1000, 450, 100 }),
	                    sizeof wintek);
}

static void any_key_overrides_a_module_in_either_order(void **state UNUSED)
{
	static const char *const texts[] = {
		"module=wh1604a2\nbus=pcf8574\nsize=20 × 2\nrom=a00\ndata_time=1ms\nslow=1.5",
		"slow=1.5\ndata_time=1ms\nrom=a00\nsize=20X2\nbus=pcf8574\nmodule=wh1604a2",
	};

	for (size_t i = 0; i < COUNT(texts); i++) {
		struct panel_settings panel = valid(texts[i]).panel;

		assert_true(panel.cols == 20 && panel.rows == 2 && panel.rom == ROM_A00);
		assert_true(panel.bus.kind == BUS_PCF8574 && panel.bus.address == 0x27);
		assert_true(panel.bus.timing.data == 1500000 && panel.bus.timing.clear == 3300000);
	}
}

static void a_few_pins_amend_the_board_and_a_whole_map_replaces_it(void **state UNUSED)
{
	struct bus_settings amended = valid("bus=pcf8574\nsize=40x4\n[pins]\ne2=P1").panel.bus;
	struct bus_settings replaced =
		valid("bus=mcp23017\n[pins]\nrs=GPB0\ne=b1\nd4=A0\nd5=1\nd6=2\nd7=3").panel.bus;

	assert_true(amended.chips == 2 && amended.pins[PIN_E2].number == 1);
	assert_true(!amended.pins[PIN_RW].wired && amended.pins[PIN_LIGHT].number == 3);
	assert_true(replaced.pins[PIN_RS].number == 8 && replaced.pins[PIN_E].number == 9);
	assert_false(replaced.pins[PIN_RW].wired || replaced.pins[PIN_LIGHT].wired ||
	             replaced.light_active_low);
}

static void buttons_go_to_the_keypad_or_to_the_expander(void **state UNUSED)
{
	struct hardware_settings lines =
		valid(GPIO "chip=mine\n[buttons]\nup=5\nUp=6\ndown=7\nDown=none");
	struct hardware_settings plate = valid("board=adafruit-plate\n[buttons]\nchip=expander");

	assert_string_equal(lines.keypad.chip, "mine");
	assert_true(lines.keypad.buttons.count == 1 &&
	            lines.keypad.buttons.list[0].wire.number == 6);
	assert_true(lines.keypad.active_low && !lines.panel.bus.buttons.count);
	assert_true(plate.panel.bus.buttons.count == 5 && !plate.keypad.buttons.count);
}

static void a_mistake_names_its_line_and_cause(void **state UNUSED)
{
	static const char *const cases[][3] = {
		{ "module=wh1602", "f:2: module:", "did you mean \"wh1602b\"" },
		{ "board=mjkdx", "f:2: board:", "did you mean \"mjkdz\"" },
		{ "board=mjkdz\nbus=mcp23008", "f:3: bus:", "another bus" },
		{ "address=27", "f:2: address:", "did you mean 0x27" },
		{ "address=3F", "f:2: address:", "did you mean 0x3F" },
		{ "address=0x7e", "f:2: address:", "7-bit" },
		{ "size=20x3", "f:2: size:", "1, 2 or 4 rows" },
		{ "size=41x2", "f:2: size:", "8 to 40" },
		{ "slow=0.5", "f:2: slow:", "1 to 100" },
		{ "slow=nan", "f:2: slow:", "1 to 100" },
		{ "data_time=53", "f:2: data_time:", "53us" },
		{ "read=maybe", "f:2: read:", "yes, no or auto" },
		{ "max_message=1", "f:2: max_message:", "2 to 8192" },
		{ "shift=left", "f:2: shift:", "yes or no" },
		{ "contrast=64", "f:2: contrast:", "0 to 63" },
		{ "linear=yes", "f:2: linear:", "one row" },
		{ "size=16x1\ntall_font=yes", "f:3: tall_font:", "linear = yes" },
		{ "bus=i2c\ncontroller=hd44780", "f:3: controller:", "bus = pcf8574" },
		{ "module=wh1602b\nbus=i2c", "f:3: bus:", "bus = pcf8574" },
		{ "bus=i2c\nread=yes", "f:3: read:", "cannot be read" },
		{ "bus=i2c\nsize=40x4", "f:3: size:", "two controllers" },
		{ "bus=spi", "f:2: bus:", "pin for rs" },
		{ "bus=gpio\n[pins]\nrs=1\ne=2", "f:2: bus:", "pin for d4" },
		{ "bus=pcf8574\nsize=40x4", "f:3: size:", "pin for e2" },
		{ "bus=mcp23008\nread=yes", "f:3: read:", "pin for rw" },
		{ "bus=pcf8574\n[pins]\nrs=8", "f:4: rs:", "0 to 7" },
		{ "bus=pcf8574\n[pins]\nrs=GPIO1", "f:4: rs:", "0 to 7" },
		{ "bus=pcf8574\n[pins]\nrs=2", "f:2: bus:", "pin for e" },
		{ "bus=mcp23017\n[pins]\nrs=C1", "f:4: rs:", "A0 to B7" },
		{ GPIO "rw=24", "f:5: e:", "rw and e are on the same pin" },
		{ GPIO "d1=5", "f:10: d1:", "pin for d0" },
		{ GPIO "backlight=-1", "f:10: backlight:", "whole number" },
		{ GPIO "[buttons]\nUp=25", "f:11: Up:", "rs and Up are on the same pin" },
		{ "[buttons]\nUp=5\nothers=Menu:5",
		  "f:4: others:", "Up and Menu are on the same pin" },
		{ "[buttons]\nothers=Menu", "f:3: others:", "KEY:LINE" },
		{ "[buttons]\ndebounce=20", "f:3: debounce:", "20ms" },
		{ "bus=pcf8574\n[buttons]\nchip=expander", "f:4: chip:", "mcp23017" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct reason why = { "" };

		if (parse(cases[i][0], &why) || strstr(why.text, cases[i][1]) != why.text ||
		    !strstr(why.text, cases[i][2]))
			fail_msg("%s\ngave \"%s\"", cases[i][0], why.text);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_module_sets_its_row),
		cmocka_unit_test(any_key_overrides_a_module_in_either_order),
		cmocka_unit_test(a_few_pins_amend_the_board_and_a_whole_map_replaces_it),
		cmocka_unit_test(buttons_go_to_the_keypad_or_to_the_expander),
		cmocka_unit_test(a_mistake_names_its_line_and_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
