/* A module's pins: it checks their timing, and turns enable pulses into calls on the model. */
#include <string.h>

#include "tests/standin/standin.h"

size_t bench_size(void)
{
	return sizeof(struct bench);
}

int module_visible(const struct module *module, int chip, int line, int position)
{
	return model_visible(&module->models[chip], line, position);
}

/* Left alone, data pins are pulled up by the controller. A pin that is not wired is grounded. */
static int64_t levels_of(const struct module *module, int64_t driven, int64_t high)
{
	int64_t levels = 0;

	for (int pin = 0; pin < MODULE_PINS; pin++) {
		int64_t bit = module->pins[pin];

		if (bit >= 0 && driven >> bit & 1)
			levels |= (high >> bit & 1) << pin;
		else if (pin < PIN_RS)
			levels |= 1 << pin;
	}
	return levels;
}

void module_power_on(struct module *module, int64_t now)
{
	for (int chip = 0; chip < 2; chip++) {
		model_power_on(&module->models[chip], now);
		module->rose_at[chip] = 0;
	}
	module->answer = 0xff;
	if (module->wiring >= BUS_PCF8574 && module->wiring <= BUS_MCP23017) {
		expander_power_on(module);
		module->levels = levels_of(module, module->wiring == BUS_PCF8574 ? 0xff : 0, 0xff);
	}
}

static void note_changes(struct module *module, const struct model *old, const struct model *new,
                         int64_t now)
{
	if (memcmp(old->ddram, new->ddram, sizeof old->ddram) != 0 ||
	    memcmp(old->cgram, new->cgram, sizeof old->cgram) != 0 || old->shift != new->shift ||
	    old->display_on != new->display_on) {
		module->changed_at = now;
		if (!module->first_change)
			module->first_change = now;
	}
	if (old->display_on && !new->display_on)
		module->blackouts++;
}

void module_receive(struct module *module, bool rs, uint8_t value, int64_t now)
{
	struct model old = module->models[0];

	if (module_is_tapped(module))
		tap_record(rs, value, now);
	else
		model_receive(&module->models[0], rs, value, now);
	note_changes(module, &old, &module->models[0], now);
}

static void enable_rises(struct module *module, int chip, int64_t now)
{
	struct model *model = &module->models[chip];
	bool shows_flag = !(module->levels & RS_PIN) && !model->half;

	if (now - module->selected_at < model->timing.setup ||
	    now - module->rose_at[chip] < model->timing.cycle)
		module->bad_edges++;
	module->rose_at[chip] = now;
	if (module->levels & RW_PIN) {
		module->answer = model_read(model, module->levels & RS_PIN, now);
		if (module->stuck_busy && shows_flag)
			module->answer |= 0x80;
		module->reads++;
	}
}

static void enable_falls(struct module *module, int chip, int64_t levels, int64_t now)
{
	struct model *model = &module->models[chip], old = *model;

	/* A pulse that began at power-on is no one's doing, and is lost in the reset. */
	if (!module->rose_at[chip] && now < model->busy_until)
		return;
	if (now - module->rose_at[chip] < model->timing.pulse)
		module->bad_edges++;
	if (levels & RW_PIN)
		return;
	if (now - module->data_at < model->timing.setup)
		module->bad_edges++;
	if (the_quirks()->low_data_grounded && module->pins[PIN_D0] < 0)
		levels &= ~0x0f;
	if (module_is_tapped(module))
		tap_record(levels & RS_PIN, (uint8_t)levels, now);
	else
		quirks_strobe(model, levels & RS_PIN, (uint8_t)levels, now);
	note_changes(module, &old, model, now);
}

/* A PCF8574's high is too weak to clash with anything. */
static bool clashes(const struct module *module, int64_t driven)
{
	bool data_driven = (levels_of(module, driven, 0) & DATA_PINS) != DATA_PINS;

	if (!(module->levels & RW_PIN) || !(module->levels & ENABLE_PINS))
		return false;
	return (module->levels & ENABLE_PINS) == ENABLE_PINS ||
	       (data_driven && module->wiring != BUS_PCF8574);
}

void module_drive(struct module *module, int64_t driven, int64_t high, int64_t now)
{
	int64_t rw = module->pins[PIN_RW], levels = levels_of(module, driven, high);

	if (the_quirks()->rw_floats_high && rw >= 0 && !(driven >> rw & 1))
		levels |= RW_PIN;
	int64_t old = module->levels, moved = old ^ levels;

	module->levels = levels;
	if (moved & LIGHT_PINS)
		module->light_changes++;
	if (moved & DATA_PINS)
		module->data_at = now;
	if (moved & (RS_PIN | RW_PIN)) {
		module->selected_at = now;
		if (old & ENABLE_PINS)
			module->bad_edges++;
	}
	for (int chip = 0; chip < 2; chip++) {
		if (!(moved >> (PIN_E + chip) & 1))
			continue;
		if (old >> (PIN_E + chip) & 1)
			enable_falls(module, chip, old, now);
		else
			enable_rises(module, chip, now);
	}
	if (clashes(module, driven))
		module->clashes++;
}

int64_t module_pulls_low(const struct module *module)
{
	int64_t bits = 0;

	if (!(module->levels & RW_PIN) || !(module->levels & ENABLE_PINS))
		return 0;
	for (int pin = PIN_D0; pin < PIN_RS; pin++)
		if (module->pins[pin] >= 0 && !(module->answer >> pin & 1))
			bits |= INT64_C(1) << module->pins[pin];
	return bits;
}
