#include "daemon/drivers/pin_group.h"

#include <errno.h>
#include <string.h>

/* From a bit for each pin to a bit for each line of the group. */
static unsigned pack(const struct pin_group *group, unsigned levels)
{
	unsigned packed = 0, line = 0;

	for (int pin = 0; pin < PINS; pin++)
		if (group->pins >> pin & 1)
			packed |= (levels >> pin & 1) << line++;
	return packed;
}

static void note_result(struct pin_group *group, bool ok)
{
	if (!ok && !group->error)
		group->error = errno;
}

enum device_result pin_group_claim(struct pin_group *group, const struct bus_settings *settings,
                                   unsigned pins, unsigned levels, struct reason *why)
{
	struct line_request request = { .count = 0 };
	struct gpiochip chip;

	for (int pin = 0; pin < PINS; pin++) {
		if (!(pins >> pin & 1) || !settings->pins[pin].wired)
			continue;
		if (!request.count && !gpiochip_find(&chip, settings->gpio_chip, why))
			return DEVICE_ABSENT;
		int offset = gpiochip_offset(&chip, &settings->pins[pin], why);
		if (offset < 0)
			return DEVICE_ABSENT;
		request.offsets[request.count++] = (unsigned)offset;
		group->pins |= 1U << pin;
	}
	group->levels = levels & group->pins;
	request.levels = pack(group, levels);
	if (!request.count)
		return DEVICE_READY;
	/* With an early kernel, a Pi 5 lets writes queue up, and then arrive 50 ns apart. */
	group->read_back = !strcmp(chip.info.label, "pinctrl-rp1");
	return gpiochip_request(&chip, &request, &group->lines, why);
}

void pin_group_release(struct pin_group *group)
{
	gpio_lines_release(group->lines);
	*group = (struct pin_group){ .lines = NULL };
}

void pin_group_set(struct pin_group *group, unsigned levels)
{
	levels &= group->pins;
	if (!group->input && levels == group->levels)
		return;
	if (group->input)
		note_result(group, gpio_lines_to_output(group->lines, pack(group, levels)));
	else
		note_result(group, gpio_lines_set(group->lines, pack(group, levels)));
	if (group->read_back)
		pin_group_get(group);
	group->input = false;
	group->levels = levels;
}

void pin_group_float(struct pin_group *group)
{
	if (!group->input)
		note_result(group, gpio_lines_to_input(group->lines));
	group->input = true;
}

unsigned pin_group_get(struct pin_group *group)
{
	unsigned packed = 0, levels = 0, line = 0;

	note_result(group, gpio_lines_get(group->lines, &packed));
	for (int pin = 0; pin < PINS; pin++)
		if (group->pins >> pin & 1)
			levels |= (packed >> line++ & 1) << pin;
	return levels;
}

bool pin_group_check(const struct pin_group *group, struct reason *why)
{
	if (group->error)
		return reason_set(why, "cannot drive the GPIO lines: %s", strerror(group->error));
	return true;
}
