/* A source of keys, as the keypad's thread sees it. Any of its calls may wait. */
#pragma once

#include <poll.h>

#include "daemon/input/settings.h"

enum key_action {
	ACTION_DOWN,
	ACTION_UP,
	ACTION_STEP, /* of a knob, which is never held */
	ACTION_LOST, /* a source has gone, with whatever key it held */
};

struct key_event {
	struct key_name key;
	enum key_action action;
	bool alone; /* its source has no other key */
};

/* The first member of each source's own state, which is zeros before each open(). */
struct key_source {
	const struct keypad_settings *settings;
	const char *path; /* of an input device */
	int socket;       /* to the loop */
	int key_count;

	/* What it waits for: one of its descriptors to be readable, or `due`. */
	struct pollfd fds[MAX_BUTTONS];
	int fd_count;
	int64_t due;
};

struct key_source_ops {
	size_t size; /* of its state */
	bool (*open)(struct key_source *source, struct reason *why);
	/* Also comes after an open() that failed. */
	void (*close)(struct key_source *source);
	/* Sees to whatever it has waited for, by the `revents` of its descriptors. */
	bool (*read)(struct key_source *source, struct reason *why);
};

extern const struct key_source_ops buttons_source, encoder_source, evdev_source;

void key_source_watch(struct key_source *source, int fd);
void key_source_emit(const struct key_source *source, const char *key, enum key_action action);

/* A knob has turned by so many detents; clockwise is positive. */
void key_source_turn(const struct key_source *source, int64_t detents);

/* Claims a line as an input, and watches its edges. NULL on failure. */
struct gpio_lines *key_source_watch_line(struct key_source *source, const struct gpiochip *chip,
                                         const struct wire *wire, struct reason *why);
