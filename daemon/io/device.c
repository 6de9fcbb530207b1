#include "daemon/io/device.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const struct {
	const char *group, *if_missing;
} kinds[] = {
	[DEVICE_I2C] = { "i2c", "I2C is not enabled (raspi-config, or modprobe i2c-dev), "
	                        "or the bus has another number" },
	[DEVICE_SPI] = { "spi", "SPI is not enabled (raspi-config, or a spidev overlay), "
	                        "or the port has another number" },
	[DEVICE_GPIO] = { "gpio",
	                  "a kernel update can renumber the chips, so name it by its label" },
	[DEVICE_SERIAL] = { "dialout", "the display is unplugged, or its port has another number; "
	                               "the names in /dev/serial/by-id do not change" },
};

bool device_explain(enum device_kind kind, const char *path, int error, struct reason *why)
{
	if (error == ENOENT)
		return reason_set(why, "%s does not exist: %s", path, kinds[kind].if_missing);
	if (kind == DEVICE_SERIAL && error == EACCES)
		return reason_set(
			why,
			"no permission to open %s: give the port to the daemon's user with "
			"a udev rule, such as KERNEL==\"ttyS1\", OWNER=\"lcdmux\", or "
			"put that user in the group %s",
			path, kinds[kind].group);
	if (kind == DEVICE_SERIAL && error == EPERM)
		return reason_set(why,
		                  "no permission to open %s: add DeviceAllow=%s to the service",
		                  path, path);
	if (error == EACCES || error == EPERM)
		return reason_set(why,
		                  "no permission to open %s: the daemon's user must be in the "
		                  "device's group, which is usually %s",
		                  path, kinds[kind].group);
	return reason_set(why, "cannot open %s: %s", path, strerror(error));
}

enum device_result device_claim(struct device *device, enum device_kind kind, const char *path,
                                int unit, struct reason *why)
{
	struct flock lock = {
		.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = unit, .l_len = 1
	};

	/* Without O_NONBLOCK, a serial port would wait here for a carrier. */
	device->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	device->open = device->fd >= 0;
	if (!device->open) {
		device_explain(kind, path, errno, why);
		return DEVICE_ABSENT;
	}
	/* Where locks do not work at all, a panel without one is better than no panel. */
	if (fcntl(device->fd, F_OFD_SETLK, &lock) && (errno == EAGAIN || errno == EACCES)) {
		reason_set(why, "the panel on %s is already in use: " DEVICE_IS_OURS, path);
		device_close(device);
		return DEVICE_TAKEN;
	}
	return DEVICE_READY;
}

void device_close(struct device *device)
{
	if (device->open)
		close(device->fd);
	device->open = false;
}
