#include "daemon/drivers/hd44780/bus/wiring.h"

/* A channel is lit if it is at least half as strong as the strongest. */
static unsigned pins_for_color(uint32_t color)
{
	int strongest = 1;
	unsigned pins = 0;

	for (enum channel channel = 0; channel < CHANNELS; channel++)
		strongest = MAX(strongest, color_channel(color, channel));
	for (enum channel channel = 0; channel < CHANNELS; channel++)
		if (2 * color_channel(color, channel) >= strongest)
			pins |= 1U << (PIN_LIGHT + channel);
	return pins;
}

unsigned light_levels(const struct bus *bus, struct backlight light)
{
	const struct wire *wires = bus->settings.pins + PIN_LIGHT;
	bool has_color =
		wires[CHANNEL_RED].wired && wires[CHANNEL_GREEN].wired && wires[CHANNEL_BLUE].wired;
	unsigned lit = 0;

	if (light.level)
		lit = has_color ? pins_for_color(light.color) : LIGHT_PINS;
	return bus->settings.light_active_low ? lit ^ LIGHT_PINS : lit;
}

struct bus_costs costs_with(const struct timing *timing, int64_t overhead)
{
	return (struct bus_costs){
		.command = (int32_t)(timing->command + overhead),
		.data = (int32_t)(timing->data + overhead),
		.clear = (int32_t)(timing->clear + overhead),
	};
}

struct timing timing_in_steps(const struct timing *timing, int64_t step)
{
	return (struct timing){
		.command = roundup(timing->command, step),
		.data = roundup(timing->data, step),
		.clear = roundup(timing->clear, step),
	};
}

size_t ops_run(const struct op *ops, size_t count, int64_t byte_time)
{
	size_t run = 1;

	while (run < count && ops[run].kind == ops->kind && ops[run - 1].busy_ns <= byte_time)
		run++;
	return run;
}
