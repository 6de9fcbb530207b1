/* One of the kernel's input devices: gpio-keys, a rotary encoder, a remote control or a keypad. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/library.h"
#include "daemon/input/key_source.h"

/* Last, since the kernel has macros with the names of our buses. */
#include <libevdev/libevdev.h>

#define libevdev_event_code_get_name LOADED(libevdev_event_code_get_name)
#define libevdev_free LOADED(libevdev_free)
#define libevdev_get_abs_maximum LOADED(libevdev_get_abs_maximum)
#define libevdev_get_abs_minimum LOADED(libevdev_get_abs_minimum)
#define libevdev_get_event_value LOADED(libevdev_get_event_value)
#define libevdev_grab LOADED(libevdev_grab)
#define libevdev_has_event_code LOADED(libevdev_has_event_code)
#define libevdev_new_from_fd LOADED(libevdev_new_from_fd)
#define libevdev_next_event LOADED(libevdev_next_event)

enum { VALUE_UP, VALUE_DOWN, VALUE_REPEAT };

struct evdev {
	struct key_source source;
	struct libevdev *device;
	int positions[ABS_CNT]; /* as last reported */
};

/* The kernel's name, as "F1" for KEY_F1 or "Up" for KEY_UP; but these stand for our own keys. */
static struct key_name name_of(unsigned code)
{
	static const struct {
		unsigned code;
		struct key_name name;
	} ours[] = {
		{ KEY_KPENTER, { "Enter" } }, { KEY_OK, { "Enter" } },
		{ KEY_SELECT, { "Enter" } },  { KEY_ESC, { "Escape" } },
		{ KEY_BACK, { "Escape" } },   { KEY_EXIT, { "Escape" } },
		{ KEY_MENU, { "Escape" } },
	};
	const char *symbol = libevdev_event_code_get_name(EV_KEY, code);
	struct key_name name;

	for (size_t i = 0; i < COUNT(ours); i++)
		if (ours[i].code == code)
			return ours[i].name;
	if (!symbol)
		snprintf(name.text, sizeof name.text, "Key%u", code);
	else
		snprintf(name.text, sizeof name.text, "%s",
		         symbol + (strncmp(symbol, "KEY_", 4) ? 0 : 4));
	for (char *letter = name.text + 1; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	return name;
}

/* How far an absolute axis has moved. From one end to the other, it has rolled over. */
static int64_t evdev_move(struct evdev *evdev, unsigned axis, int position)
{
	int64_t range = (int64_t)libevdev_get_abs_maximum(evdev->device, axis) -
	                libevdev_get_abs_minimum(evdev->device, axis);
	int64_t distance = (int64_t)position - evdev->positions[axis];

	evdev->positions[axis] = position;
	if (range > 2 && llabs(distance) >= range - 1)
		return distance > 0 ? -1 : 1;
	return distance;
}

/* A wheel reports each detent a second time, in fine steps. */
static bool is_fine_wheel(unsigned axis)
{
	return axis == REL_WHEEL_HI_RES || axis == REL_HWHEEL_HI_RES;
}

static void evdev_take(struct evdev *evdev, const struct input_event *event)
{
	if (event->type == EV_KEY && event->value != VALUE_REPEAT)
		key_source_emit(&evdev->source, name_of(event->code).text,
		                event->value == VALUE_UP ? ACTION_UP : ACTION_DOWN);
	else if (event->type == EV_REL && !is_fine_wheel(event->code))
		key_source_turn(&evdev->source, event->value);
	else if (event->type == EV_ABS && event->code < ABS_CNT)
		key_source_turn(&evdev->source, evdev_move(evdev, event->code, event->value));
}

/* When the kernel's queue has overflowed, libevdev makes up the events that restore the state. */
static bool evdev_read(struct key_source *source, struct reason *why)
{
	struct evdev *evdev = (struct evdev *)source;
	unsigned mode = LIBEVDEV_READ_FLAG_NORMAL;
	struct input_event event;

	if (!source->fds[0].revents)
		return true;
	for (;;) {
		int status = libevdev_next_event(evdev->device, mode, &event);

		if (status == -EAGAIN && mode == LIBEVDEV_READ_FLAG_NORMAL)
			return true;
		if (status < 0 && status != -EAGAIN)
			return reason_set(why, "%s: %s", source->path, strerror(-status));
		if (status >= 0)
			evdev_take(evdev, &event);
		mode = status == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC
		                                           : LIBEVDEV_READ_FLAG_NORMAL;
	}
}

static bool evdev_open(struct key_source *source, struct reason *why)
{
	struct evdev *evdev = (struct evdev *)source;
	reason_set(why, "%s: ", source->path);
	if (!library_load(SONAME_EVDEV, "an input device", why))
		return false;

	int fd = open(source->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);

	if (fd < 0 && errno == EACCES)
		return reason_set(
			why,
			"no permission to read %s: a udev rule must give it to the daemon's "
			"user; see lcdmuxd.conf(5)",
			source->path);
	if (fd < 0)
		return reason_set(why, "cannot open %s: %m", source->path);
	key_source_watch(source, fd);
	if (libevdev_new_from_fd(fd, &evdev->device))
		return reason_set(why, "%s is not an event device", source->path);
	if (source->settings->grab && libevdev_grab(evdev->device, LIBEVDEV_GRAB))
		return reason_set(why, "another program has grabbed %s", source->path);
	for (unsigned code = 0; code < KEY_CNT; code++)
		if (libevdev_has_event_code(evdev->device, EV_KEY, code))
			source->key_count++;
	for (unsigned axis = 0; axis < ABS_CNT; axis++)
		evdev->positions[axis] = libevdev_get_event_value(evdev->device, EV_ABS, axis);
	return true;
}

static void evdev_close(struct key_source *source)
{
	struct evdev *evdev = (struct evdev *)source;

	if (evdev->device)
		libevdev_free(evdev->device);
	if (source->fd_count)
		close(source->fds[0].fd);
}

const struct key_source_ops evdev_source = {
	.size = sizeof(struct evdev),
	.open = evdev_open,
	.close = evdev_close,
	.read = evdev_read,
};
