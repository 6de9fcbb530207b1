/* An input device that has every key and two axes. It is a pipe, and unplugged when that closes. */
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/standin/standin.h"

/* Last, since the kernel has macros with the names of our buses. */
#include <linux/input.h>

enum { ABSOLUTE_STEPS = 24 };

static int evdev_ioctl(struct handle *handle UNUSED, unsigned request, void *argument)
{
	unsigned number = _IOC_NR(request);

	if (_IOC_DIR(request) != _IOC_READ)
		return 0;
	memset(argument, 0, _IOC_SIZE(request));
	if (number == _IOC_NR(EVIOCGBIT(0, 0)))
		*(uint8_t *)argument = 1 << EV_SYN | 1 << EV_KEY | 1 << EV_REL | 1 << EV_ABS;
	else if (number == _IOC_NR(EVIOCGBIT(EV_KEY, 0)) || number == _IOC_NR(EVIOCGBIT(EV_REL, 0)))
		memset(argument, 0xff, _IOC_SIZE(request));
	else if (number == _IOC_NR(EVIOCGBIT(EV_ABS, 0)))
		*(uint8_t *)argument = 1 << ABS_X;
	else if (number == _IOC_NR(EVIOCGABS(ABS_X)))
		((struct input_absinfo *)argument)->maximum = ABSOLUTE_STEPS;
	return 0;
}

static ssize_t evdev_read(struct handle *handle, void *buffer, size_t size)
{
	ssize_t taken = syscall(SYS_read, handle->fd, buffer, size);

	return taken ? taken : fail(ENODEV);
}

const struct handle evdev_handle = { .ioctl = evdev_ioctl, .read = evdev_read };
