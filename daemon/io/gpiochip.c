#include "daemon/io/gpiochip.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#define PI_HEADER "pinctrl-@(rp1|bcm2711|bcm2835)"

bool gpiochip_by_number(struct gpiochip *chip, int number)
{
	snprintf(chip->path, sizeof chip->path, "/dev/gpiochip%d", number);
	return gpio_lines_describe_chip(chip->path, &chip->info);
}

static bool find_by_label(struct gpiochip *chip, const char *pattern, struct reason *why)
{
	reason_set(why, "no GPIO chip has the label %s; lcdmuxd --probe lists them", pattern);
	for (int number = 0; number < DEVICE_NUMBERS; number++) {
		if (!gpiochip_by_number(chip, number)) {
			if (errno != ENOENT)
				device_explain(DEVICE_GPIO, chip->path, errno, why);
		} else if (!strcmp(pattern, chip->info.label) ||
		           !fnmatch(pattern, chip->info.label, FNM_EXTMATCH)) {
			return true;
		}
	}
	return false;
}

bool gpiochip_find(struct gpiochip *chip, const char *name, struct reason *why)
{
	if (!*name) {
		if (find_by_label(chip, PI_HEADER, why))
			return true;
		name = "gpiochip0";
	}
	if (*name == '/')
		snprintf(chip->path, sizeof chip->path, "%s", name);
	else if (!fnmatch("?(gpiochip)+([0-9])", name, FNM_EXTMATCH))
		snprintf(chip->path, sizeof chip->path, "/dev/gpiochip%s",
		         strpbrk(name, "0123456789"));
	else
		return find_by_label(chip, name, why);
	if (!gpio_lines_describe_chip(chip->path, &chip->info))
		return device_explain(DEVICE_GPIO, chip->path, errno, why);
	return true;
}

int gpiochip_offset(const struct gpiochip *chip, const struct wire *wire, struct reason *why)
{
	int offset = *wire->name ? gpio_lines_find(chip->path, wire->name) : wire->number;

	if (offset >= 0 && (unsigned)offset < chip->info.lines)
		return offset;
	if (*wire->name)
		reason_set(why, "%s has no line named %s; gpioinfo lists them", chip->path,
		           wire->name);
	else
		reason_set(why, "%s has no line %d: it has %u lines", chip->path, offset,
		           chip->info.lines);
	return -1;
}

enum device_result gpiochip_request(const struct gpiochip *chip, const struct line_request *request,
                                    struct gpio_lines **lines, struct reason *why)
{
	char offsets[MAX_LINES * 12] = "";
	size_t length = 0;

	*lines = gpio_lines_request(chip->path, request);
	if (*lines)
		return DEVICE_READY;
	bool taken = errno == EBUSY;
	const char *cause = strerror(errno);

	if (taken)
		cause = "in use by another program or a kernel driver; gpioinfo names it";
	for (unsigned i = 0; i < request->count; i++)
		length += (size_t)snprintf(offsets + length, sizeof offsets - length, " %u",
		                           request->offsets[i]);
	reason_set(why, "cannot claim line%s%s of %s: %s", request->count > 1 ? "s" : "", offsets,
	           chip->path, cause);
	return taken ? DEVICE_TAKEN : DEVICE_ABSENT;
}
