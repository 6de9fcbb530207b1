#include "daemon/drivers/hd44780/model.h"

#include "daemon/drivers/hd44780/bus/bus.h"
#include "tests/unit/unit.h"

static const struct timing timing = { .command = 37000, .data = 41000, .clear = 1520000 };

/* Whole bytes, each as soon as the last is done. */
static void send(struct model *model, bool rs, const char *bytes)
{
	for (; *bytes; bytes++)
		model_strobe(model, rs, (uint8_t)*bytes, model->busy_until);
}

static struct model started(void)
{
	struct model model;

	model_init(&model, CONTROLLER_HD44780, &timing, 0);
	send(&model, false, "\x38\x38\x38\x0c");
	return model;
}

static void power_on_is_dark_and_slow(void **state UNUSED)
{
	static const int64_t busy[] = { 4100000, 100000, 37000 };
	struct model model;

	model_init(&model, CONTROLLER_HD44780, &timing, 0);
	assert_int_equal(model_visible(&model, 0, 0), -1);
	assert_int_equal(model.busy_until, 40 * MILLISECOND);
	for (size_t i = 0; i < COUNT(busy); i++) {
		int64_t before = model.busy_until;

		send(&model, false, "\x30");
		assert_int_equal(model.busy_until - before, busy[i]);
	}
}

static void an_early_write_is_counted_and_lost(void **state UNUSED)
{
	struct model model = started();

	send(&model, false, "\x01");
	assert_int_equal(model_read(&model, false, model.busy_until - 1), 0x80);
	model_strobe(&model, true, 'a', model.busy_until - 1);
	send(&model, true, "b");
	assert_int_equal(model.violations, 1);
	assert_int_equal(model_visible(&model, 0, 0), 'b');
	assert_int_equal(model_read(&model, false, model.busy_until), 0x01);
}

static void the_counter_wraps_as_in_the_datasheet(void **state UNUSED)
{
	static const struct {
		const char *commands;
		uint8_t address;
	} cases[] = {
		{ "\xa7\x14", 0x40 }, { "\xe7\x14", 0x00 },     { "\xc0\x10", 0x27 },
		{ "\x80\x10", 0x67 }, { "\x30\xcf\x14", 0x00 }, { "\x30\x80\x10", 0x4f },
		{ "\x7f\x14", 0x00 }, { "\x85\x18", 0x05 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct model model = started();

		send(&model, false, cases[i].commands);
		assert_int_equal(model.address, cases[i].address);
	}
}

static void a_shift_moves_both_lines_until_home(void **state UNUSED)
{
	struct model model = started();

	send(&model, true, "ab");
	send(&model, false, "\xc0");
	send(&model, true, "cd");
	send(&model, false, "\x18");
	assert_int_equal(model_visible(&model, 0, 0), 'b');
	assert_int_equal(model_visible(&model, 1, 39), 'c');
	send(&model, false, "\x1c\x1c");
	assert_int_equal(model_visible(&model, 0, 1), 'a');
	send(&model, false, "\x02");
	assert_int_equal(model_visible(&model, 0, 0), 'a');
}

static void entry_mode_steers_writes_but_never_shifts_for_a_glyph(void **state UNUSED)
{
	struct model model = started();

	send(&model, false, "\x05\x85");
	send(&model, true, "ab");
	send(&model, false, "\x49");
	send(&model, true, "\x11\x12");
	assert_memory_equal(model.ddram + 4, "ba", 2);
	assert_memory_equal(model.cgram + 8, "\x12\x11", 2);
	assert_int_equal(model.shift, 78);
	send(&model, false, "\x01");
	assert_true(model.increment && !model.shift && model.ddram[4] == ' ');
}

static void nibbles_pair_up_for_reads_and_writes(void **state UNUSED)
{
	struct model model = started();

	send(&model, false, "\x28");
	send(&model, true, "\x4f\x1f");
	send(&model, false, "\x8f\x0f");
	assert_int_equal(model_read(&model, true, model.busy_until) >> 4, 4);
	assert_int_equal(model_read(&model, true, model.busy_until) >> 4, 1);
	assert_int_equal(model.address, 1);
}

static void the_st7032_is_blank_until_its_follower_is_on(void **state UNUSED)
{
	struct model model;

	model_init(&model, CONTROLLER_ST7032, &timing, 0);
	send(&model, false, "\x39\x0c\x14\x78\x56");
	assert_int_equal(model_visible(&model, 0, 0), -1);
	send(&model, false, "\x6c");
	assert_int_equal(model_visible(&model, 0, 0), ' ');
	assert_true(model.contrast == 40 && model.booster && !model.in_cgram && !model.address);
}

static void a_serial_port_has_no_four_bit_mode(void **state UNUSED)
{
	struct model model;

	model_init(&model, CONTROLLER_RW1063, &timing, 0);
	model_receive(&model, false, 0x28, model.busy_until);
	assert_int_equal(model.violations, 1);
}

static void the_virtual_bus_keeps_only_the_time_that_ops_ask_for(void **state UNUSED)
{
	struct bus *bus = bus_new(&(struct bus_settings){ .timing = timing, .chips = 1 });
	const struct op ops[] = { { OP_STROBE, 0x30, 1, 4100000 },
		                  { OP_STROBE, 0x30, 1, 99999 },
		                  { OP_STROBE, 0x30, 1, 0 } };
	struct reason why;

	assert_int_equal(bus_connect(bus, (struct backlight){ FULL_LIGHT, WHITE }, &why),
	                 DEVICE_READY);
	assert_true(bus_send(bus, ops, 2, &why));
	assert_int_equal(bus_model(bus, 0)->violations, 0);
	assert_true(bus_send(bus, ops + 2, 1, &why));
	assert_int_equal(bus_model(bus, 0)->violations, 1);
	bus_free(bus);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(power_on_is_dark_and_slow),
		cmocka_unit_test(an_early_write_is_counted_and_lost),
		cmocka_unit_test(the_counter_wraps_as_in_the_datasheet),
		cmocka_unit_test(a_shift_moves_both_lines_until_home),
		cmocka_unit_test(entry_mode_steers_writes_but_never_shifts_for_a_glyph),
		cmocka_unit_test(nibbles_pair_up_for_reads_and_writes),
		cmocka_unit_test(the_st7032_is_blank_until_its_follower_is_on),
		cmocka_unit_test(a_serial_port_has_no_four_bit_mode),
		cmocka_unit_test(the_virtual_bus_keeps_only_the_time_that_ops_ask_for),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
