/*
 * The class is told by the files in the folder, which has many paths. They are opened for each
 * change, so the device may come and go.
 */
#include "daemon/drivers/light/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/names.h"
#include "daemon/io/pause.h"

#define PWM_PERIOD MILLISECOND
#define UDEV_WAIT SECOND

enum { BACKLIGHT_POWER_ON = 0, BACKLIGHT_POWER_OFF = 4, TEXT_SIZE = 256 };

struct path {
	char text[PATH_MAX];
};

static struct path path_join(const char *folder, const char *name)
{
	struct path path;

	snprintf(path.text, sizeof path.text, "%.*s/%s", PATH_MAX / 2, folder, name);
	return path;
}

static bool has_file(const char *folder, const char *name)
{
	return !access(path_join(folder, name).text, F_OK);
}

static bool read_text(const char *folder, const char *name, char text[TEXT_SIZE],
                      struct reason *why)
{
	int fd = open(path_join(folder, name).text, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	ssize_t size = fd < 0 ? -1 : read(fd, text, TEXT_SIZE - 1);

	text[MAX(size, 0)] = '\0';
	if (size < 0)
		reason_set(why, "cannot read %s/%s: %m", folder, name);
	if (fd >= 0)
		close(fd);
	return size >= 0;
}

static bool read_number(const char *folder, const char *name, int64_t *number, struct reason *why)
{
	char text[TEXT_SIZE], *end;

	if (!read_text(folder, name, text, why))
		return false;
	*number = strtoll(text, &end, 10);
	if (end == text || *number < 0 || *number > UINT32_MAX)
		return reason_set(why, "%s/%s holds no usable number", folder, name);
	return true;
}

static bool write_text(const char *folder, const char *name, const char *text, struct reason *why)
{
	int fd = open(path_join(folder, name).text, O_WRONLY | O_TRUNC | O_CLOEXEC | O_NONBLOCK);
	bool ok = fd >= 0 && write(fd, text, strlen(text)) >= 0;

	if (!ok && errno == EACCES)
		reason_set(why,
		           "no permission to write %s/%s: a udev rule must give it to the daemon's "
		           "user; see lcdmuxd.conf(5)",
		           folder, name);
	else if (!ok)
		reason_set(why, "cannot write %s/%s: %m", folder, name);
	if (fd >= 0)
		close(fd);
	return ok;
}

static bool write_number(const char *folder, const char *name, int64_t number, struct reason *why)
{
	char text[24];

	snprintf(text, sizeof text, "%" PRId64 "\n", number);
	return write_text(folder, name, text, why);
}

/* An LED of a colour other than these three gets what they have in common, if it is white. */
static int intensity_of(uint32_t color, const char *led)
{
	static const char *const names[] = { "red", "green", "blue", NULL };
	int index = names_find(names, led), common = UINT8_MAX;

	if (index >= 0)
		return color_channel(color, (enum channel)index);
	for (enum channel channel = 0; channel < CHANNELS; channel++)
		common = MIN(common, color_channel(color, channel));
	return strcmp(led, "white") ? 0 : common;
}

static bool set_color(const char *folder, uint32_t color, int64_t max, struct reason *why)
{
	char leds[TEXT_SIZE], intensities[TEXT_SIZE] = "", *rest;

	if (!read_text(folder, "multi_index", leds, why))
		return false;
	for (const char *led = strtok_r(leds, " \n", &rest); led;
	     led = strtok_r(NULL, " \n", &rest)) {
		size_t used = strlen(intensities);

		snprintf(intensities + used, sizeof intensities - used, "%s%" PRId64,
		         used ? " " : "", (intensity_of(color, led) * max + 127) / UINT8_MAX);
	}
	return write_text(folder, "multi_intensity", intensities, why);
}

/* Some systems grant `brightness` alone, which is enough for most lights. */
static bool set_led(const char *folder, bool started, struct backlight light, struct reason *why)
{
	int power = light.level ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF;
	struct reason unused;
	int64_t max;

	if (!read_number(folder, "max_brightness", &max, why))
		return false;
	if (!started)
		write_text(folder, "trigger", "none\n", &unused);
	if (!write_number(folder, "brightness", light_scale(light.level, FULL_LIGHT, max), why))
		return false;
	write_number(folder, "bl_power", power, &unused);
	if (has_file(folder, "multi_index"))
		return set_color(folder, light.color, max, why);
	return true;
}

/* A channel that has a period keeps it, so that a restart changes nothing. */
static bool set_pwm(const char *folder, int level, bool invert, struct reason *why)
{
	int64_t period;

	if (!read_number(folder, "period", &period, why))
		return false;
	if (!period) {
		period = PWM_PERIOD;
		if (!write_number(folder, "period", period, why))
			return false;
	}

	int64_t duty = light_scale(level, FULL_LIGHT, period);

	if (!write_number(folder, "duty_cycle", invert ? period - duty : duty, why))
		return false;
	return write_number(folder, "enable", 1, why);
}

/* A new channel's files are root's until udev has seen them. */
static void wait_for_udev(const char *folder)
{
	int64_t deadline = clock_now() + UDEV_WAIT;

	while (access(path_join(folder, "period").text, W_OK) && errno == EACCES &&
	       clock_now() < deadline)
		pause_until(clock_now() + UDEV_WAIT / 20);
}

/* Asks a PWM chip for its channel `folder`. True also if the folder is no such channel. */
static bool export_pwm(const char *folder, struct reason *why)
{
	const char *name = strrchr(folder, '/') + 1;
	struct path chip;

	snprintf(chip.text, sizeof chip.text, "%.*s", (int)(name - 1 - folder), folder);
	if (strncmp(name, "pwm", 3) != 0 || !has_file(chip.text, "export"))
		return true;
	if (!write_text(chip.text, "export", name + 3, why))
		return false;
	wait_for_udev(folder);
	return true;
}

bool sysfs_light_set(struct light_driver *driver, struct backlight light, struct reason *why)
{
	const char *folder = driver->settings->folder;
	struct path first_channel = path_join(folder, "pwm0");

	if (has_file(folder, "export"))
		folder = first_channel.text;
	if (!has_file(folder, ".") && !export_pwm(folder, why))
		return false;
	if (has_file(folder, "duty_cycle"))
		return set_pwm(folder, light.level, driver->settings->invert, why);
	if (has_file(folder, "max_brightness"))
		return set_led(folder, driver->started, light, why);
	if (has_file(folder, "."))
		return reason_set(why, "%s is not of the leds, backlight or pwm class", folder);
	return reason_set(why, "%s does not exist: its driver or overlay is not loaded", folder);
}
