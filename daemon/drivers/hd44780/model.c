#include "daemon/drivers/hd44780/model.h"

#include <stddef.h>
#include <string.h>

enum { CELLS = 80, LINE_CELLS = 40, SECOND_LINE = 0x40 };

/* How a controller differs from the HD44780. The driver's own table is not trusted here. */
static const struct {
	uint8_t serial_resets; /* slow Function Sets after power-on, through its own serial port */
	bool has_extended;     /* a second instruction table, which switches the glass's supply */
} quirks[CONTROLLERS] = {
	[CONTROLLER_RW1063] = { .serial_resets = 1 },
	[CONTROLLER_ST7032] = { .has_extended = true },
};

void model_init(struct model *model, enum controller controller, const struct timing *timing,
                int64_t now)
{
	*model = (struct model){ .controller = controller, .timing = *timing };
	model_power_on(model, now);
}

void model_power_on(struct model *model, int64_t now)
{
	memset(model, 0, offsetof(struct model, controller));
	memset(model->ddram, ' ', sizeof model->ddram);
	for (size_t i = 0; i < sizeof model->cgram; i++)
		model->cgram[i] = (uint8_t)(i * 37 + 11);
	model->increment = model->eight_bit = true;
	model->resets = 2;
	model->busy_until = now + POWER_ON_TIME;
}

static int next_address(const struct model *model, bool forwards)
{
	int address = model->address, step = forwards ? 1 : -1;
	int line = address & SECOND_LINE, other_line = line ^ SECOND_LINE;

	if (model->in_cgram)
		return (address + step) & 0x3f;
	if (!model->two_lines)
		return (address + step + CELLS) % CELLS;
	if (address - line == (forwards ? LINE_CELLS - 1 : 0))
		return other_line + (forwards ? 0 : LINE_CELLS - 1);
	return (address + step) & 0x7f;
}

static void move_cursor(struct model *model, bool forwards)
{
	model->address = (uint8_t)next_address(model, forwards);
}

static void move_picture(struct model *model, bool left)
{
	model->shift = (uint8_t)((model->shift + (left ? 1 : CELLS - 1)) % CELLS);
	model->shifts++;
}

static uint8_t *addressed(struct model *model)
{
	return model->in_cgram ? &model->cgram[model->address & 0x3f]
	                       : &model->ddram[model->address & 0x7f];
}

static int64_t write_data(struct model *model, uint8_t value)
{
	*addressed(model) = value;
	move_cursor(model, model->increment);
	if (model->in_cgram)
		model->glyph_writes++;
	else if (model->auto_shift)
		move_picture(model, model->increment);
	model->writes++;
	return model->timing.data;
}

static int64_t set_function(struct model *model, uint8_t value)
{
	static const int64_t reset_times[] = { 0, 100 * MICROSECOND, 4100 * MICROSECOND };
	int64_t reset_time = reset_times[model->resets];

	model->eight_bit = value & 0x10;
	model->two_lines = value & 0x08;
	model->tall = value & 0x04;
	model->extended = quirks[model->controller].has_extended && value & 0x01;
	if (model->resets)
		model->resets--;
	return MAX(reset_time, model->timing.command);
}

/* The oscillator (0x10) and the icons (0x40) have no bearing on the text. */
static void run_extended(struct model *model, uint8_t value)
{
	if (value >= 0x70) {
		model->contrast = (model->contrast & 0x30) | (value & 0x0f);
	} else if (value >= 0x60) {
		model->follower = value & 0x08;
	} else if (value >= 0x50) {
		model->booster = value & 0x04;
		model->contrast = (uint8_t)((model->contrast & 0x0f) | (value & 0x03) << 4);
	}
}

static int64_t go_home(struct model *model, bool clear)
{
	if (clear) {
		memset(model->ddram, ' ', sizeof model->ddram);
		model->increment = true;
		model->clears++;
	}
	model->address = model->shift = 0;
	model->in_cgram = false;
	return model->timing.clear;
}

/* The highest bit that is set names the instruction. Returns its execution time. */
static int64_t run_command(struct model *model, uint8_t value)
{
	model->commands++;
	if (value & 0x80) {
		model->address = value & 0x7f;
		model->in_cgram = false;
	} else if (value >> 5 == 1) {
		return set_function(model, value);
	} else if (model->extended && value >= 0x10) {
		run_extended(model, value);
	} else if (value & 0x40) {
		model->address = value & 0x3f;
		model->in_cgram = true;
	} else if (value >= 0x18) {
		move_picture(model, !(value & 0x04));
	} else if (value & 0x10) {
		move_cursor(model, value & 0x04);
	} else if (value & 0x08) {
		model->display_on = value & 0x04;
		model->underline = value & 0x02;
		model->blink = value & 0x01;
	} else if (value & 0x04) {
		model->increment = value & 0x02;
		model->auto_shift = value & 0x01;
	} else if (value) {
		return go_home(model, value == 0x01);
	}
	return model->timing.command;
}

static void execute(struct model *model, bool rs, uint8_t value, int64_t now)
{
	if (rs)
		model->busy_until = now + write_data(model, value);
	else
		model->busy_until = now + run_command(model, value);
}

static bool comes_too_early(struct model *model, int64_t now)
{
	if (now >= model->busy_until)
		return false;
	model->violations++;
	return true;
}

void model_strobe(struct model *model, bool rs, uint8_t data, int64_t now)
{
	if (comes_too_early(model, now))
		return;
	model->half = !model->eight_bit && !model->half;
	if (model->half)
		model->latch = data;
	else if (model->eight_bit)
		execute(model, rs, data, now);
	else
		execute(model, rs, (model->latch & 0xf0) | data >> 4, now);
}

uint8_t model_read(struct model *model, bool rs, int64_t now)
{
	bool low_nibble = !model->eight_bit && model->half;
	int busy_flag = now < model->busy_until ? 0x80 : 0;

	if (rs && comes_too_early(model, now))
		return 0xff;
	if (!low_nibble)
		model->latch = (uint8_t)(rs ? *addressed(model) : busy_flag | model->address);
	model->half = !model->eight_bit && !model->half;
	if (rs && !model->half) {
		move_cursor(model, model->increment);
		model->busy_until = now + model->timing.data;
	}
	return (uint8_t)(model->latch << (low_nibble ? 4 : 0));
}

void model_receive(struct model *model, bool rs, uint8_t value, int64_t now)
{
	if (comes_too_early(model, now))
		return;
	model->resets = MIN(model->resets, quirks[model->controller].serial_resets);
	execute(model, rs, value, now);
	if (!rs && value >> 5 == 1 && !model->eight_bit)
		model->violations++;
}

int model_address_at(const struct model *model, int line, int position)
{
	if (!model->display_on || (quirks[model->controller].has_extended && !model->follower))
		return -1;
	if (model->two_lines)
		return line * SECOND_LINE + (position + model->shift) % LINE_CELLS;
	return line ? -1 : (position + model->shift) % CELLS;
}

int model_visible(const struct model *model, int line, int position)
{
	int address = model_address_at(model, line, position);

	return address < 0 ? -1 : model->ddram[address];
}
