#include "tests/unit/mock_panel.h"
#include "daemon/drivers/hd44780/hd44780.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "common/alloc.h"

/* The bus */

static struct bus *newest;

struct bus *bus_new(UNUSED const struct bus_settings *settings)
{
	return newest;
}

void bus_free(UNUSED struct bus *bus)
{
}

enum device_result bus_connect(struct bus *bus, struct backlight light, struct reason *why)
{
	if (bus->taken)
		return DEVICE_TAKEN;
	if (!bus_light(bus, light, why))
		return DEVICE_ABSENT;
	bus->now += POWER_ON_TIME;
	return DEVICE_READY;
}

struct bus_traits bus_traits(const struct bus *bus)
{
	return (struct bus_traits){
		.costs = { 360000, 360000, 2600000, 90000, 90000 },
		.width = bus->wiring >= EIGHT_LINES ? 8 : 4,
		.serial = bus->wiring == SERIAL,
		.can_read = bus->can_read,
		.has_keys = bus->has_keys,
		.after_data = bus->after_data,
	};
}

bool bus_reinit(struct bus *bus, struct reason *why)
{
	if (bus->unplugged)
		return reason_set(why, "nothing answers");
	return true;
}

static bool strikes(int *countdown)
{
	if (!*countdown)
		return false;
	--*countdown;
	return !*countdown;
}

void mock_pulse(struct bus *mock, int chip, bool rs, int lines)
{
	if (mock->wiring < EIGHT_LINES)
		lines = (lines & 0xf0) | (mock->wiring == FOUR_LINES ? 0x0f : 0);
	if (mock->wiring == SERIAL)
		model_receive(&mock->models[chip], rs, (uint8_t)lines, mock->now);
	else
		model_strobe(&mock->models[chip], rs, (uint8_t)lines, mock->now);
}

static bool pulse(struct bus *bus, struct op op, int lines)
{
	int times = 1;

	if (strikes(&bus->lose_in))
		times--;
	if (strikes(&bus->repeat_in))
		times++;
	if (strikes(&bus->fail_in))
		return false;
	for (; times; times--) {
		bus->now += bus->pace;
		for (int chip = 0; chip < 2; chip++)
			if (op.chips >> chip & 1)
				mock_pulse(bus, chip, op.kind == OP_DATA, lines);
	}
	if (bus->after_pulse)
		bus->after_pulse(bus);
	return true;
}

bool bus_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	if (!bus_reinit(bus, why))
		return false;
	bus->sends++;
	for (const struct op *op = ops; op < ops + count; op++) {
		bool halves = bus->wiring < EIGHT_LINES && op->kind != OP_STROBE;

		assert_false(bus->wiring == SERIAL && op->kind == OP_STROBE);
		if (!pulse(bus, *op, op->value) || (halves && !pulse(bus, *op, op->value << 4)))
			return reason_set(why, "the message broke off");
		bus->now += MAX(op->busy_ns - bus->pace, 0);
		bus->after_data = op->kind == OP_DATA;
	}
	return true;
}

bool bus_dim(struct bus *bus UNUSED, int level UNUSED, int64_t *again UNUSED,
             struct reason *why UNUSED)
{
	return true;
}

bool bus_light(struct bus *bus, struct backlight light, struct reason *why)
{
	bool on = light.level > 0;

	if (!bus_reinit(bus, why))
		return false;
	if (bus->light != on)
		bus->light_changes++;
	bus->light = on;
	return true;
}

bool bus_read_status(struct bus *bus, int chip, uint8_t *status, struct reason *why)
{
	assert_true(bus->can_read);
	bus->reads++;
	*status = model_read(&bus->models[chip], false, bus->now);
	if (bus->wiring < EIGHT_LINES)
		*status = (*status & 0xf0) | model_read(&bus->models[chip], false, bus->now) >> 4;
	if (bus->misreads)
		*status = 0xff;
	return bus_reinit(bus, why);
}

int bus_read_keys(struct bus *bus, struct key_name *keys, int room, struct reason *why)
{
	int count = MIN(bus->presses, room);

	assert_true(bus->has_keys);
	for (int i = 0; i < count; i++)
		keys[i] = (struct key_name){ "Enter" };
	bus->presses -= count;
	return bus_reinit(bus, why) ? count : -1;
}

struct model *bus_model(struct bus *bus, int chip)
{
	return &bus->models[chip];
}

/* Driving the panel */

struct bus *mock_new(int cols, int rows)
{
	struct bus *mock = ALLOC(struct bus);

	newest = mock;
	mock->settings = (struct panel_settings){
		.driver = &hd44780_driver,
		.cols = cols,
		.rows = rows,
		.max_fps = 20,
		.bus.timing = { .command = 53000, .data = 59000, .clear = 2160000 },
	};
	mock->light = true;
	frame_init(&mock->frame, cols, rows);
	for (int chip = 0; chip < 2; chip++)
		model_init(&mock->models[chip], CONTROLLER_HD44780, &mock->settings.bus.timing, 0);
	return mock;
}

struct bus *mock_of_layout(int layout)
{
	static const struct {
		int cols, rows;
		bool linear, tall;
	} layouts[LAYOUTS] = {
		{ 8, 1, false, false },  { 8, 1, false, true },   { 16, 1, false, false },
		{ 16, 1, true, false },  { 16, 1, true, true },   { 40, 1, false, false },
		{ 8, 2, false, false },  { 16, 2, false, false }, { 24, 2, false, false },
		{ 40, 2, false, false }, { 16, 4, false, false }, { 20, 4, false, false },
		{ 40, 4, false, false },
	};
	struct bus *mock = mock_new(layouts[layout].cols, layouts[layout].rows);

	mock->settings.linear = layouts[layout].linear;
	mock->settings.tall = layouts[layout].tall;
	return mock;
}

void mock_start(struct bus *mock)
{
	struct reason why;

	mock->fit = fit_new(mock->settings.rom, hd44780_driver.glyph_limits(&mock->settings));
	mock->panel = panel_new(&mock->settings, mock->frame.light, &(struct panel_report){ 0 },
	                        mock->now, &why);
	assert_non_null(mock->panel);
	mock_submit(mock);
	while (mock_report(mock).online && !mock_report(mock).drawn)
		mock_work(mock);
}

void mock_free(struct bus *mock)
{
	assert_int_equal(mock->models[0].violations + mock->models[1].violations, 0);
	panel_free(mock->panel);
	fit_free(mock->fit);
	free(mock);
}

void mock_submit(struct bus *mock)
{
	mock->refit_at = fit_frame(mock->fit, &mock->frame, mock->now, &mock->fitted);
	panel_show(mock->panel, &mock->fitted, ++mock->serial);
}

int mock_draw(struct bus *mock)
{
	struct panel_counters before = mock_report(mock).counters, after;

	mock->before = mock_sight(mock);
	mock_submit(mock);
	while (mock_report(mock).drawn != mock->serial)
		mock_work(mock);
	after = mock_report(mock).counters;
	return (int)(after.commands + after.writes - before.commands - before.writes);
}

int64_t mock_due(const struct bus *mock)
{
	return MIN(panel_due(mock->panel), mock->refit_at);
}

void mock_work(struct bus *mock)
{
	assert_true(mock_due(mock) != NEVER);
	mock->now = MAX(mock->now, mock_due(mock));
	mock->jobs++;
	if (mock->refit_at <= mock->now)
		mock_submit(mock);
	panel_work(mock->panel, mock->now);
}

void mock_wait(struct bus *mock, int64_t time)
{
	int64_t end = mock->now + time;

	while (MAX(mock->now, mock_due(mock)) <= end)
		mock_work(mock);
	mock->now = MAX(mock->now, end);
}

void mock_print(struct bus *mock, int row, const char *utf8)
{
	for (int col = 0; col < mock->frame.cols; col++) {
		int32_t ch = ' ';

		if (*utf8)
			utf8 += utf8proc_iterate((const uint8_t *)utf8, -1, &ch);
		mock->frame.cells[row][col] = (struct cell){ .ch = (uint32_t)ch };
	}
}

struct panel_report mock_report(const struct bus *mock)
{
	return *panel_report(mock->panel);
}
