#include "daemon/input/keypad.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/io/pause.h"
#include "daemon/io/thread.h"
#include "daemon/log.h"

#define RETRY_INTERVAL SECOND

/* The ends of a socket pair: key events go to the loop, and a request to stop to the thread. */
enum { LOOP_END, THREAD_END };

enum { MAX_SOURCES = 2 + MAX_INPUT_DEVICES, EVENTS_AT_ONCE = 64 };

/* A source that is configured, whether or not it works. */
struct slot {
	const struct key_source_ops *ops;
	const char *name; /* for the log; a plural */
	const char *path;
	struct key_source *source; /* NULL while it does not work */
	int64_t retry_at;          /* NEVER until it fails */
};

struct keypad {
	void (*take)(void *context, const struct key_event *event);
	void *context;
	int sockets[2];
	struct event *readable;
	pthread_t thread;

	/* The thread's, which runs while there are slots. */
	struct keypad_settings settings;
	struct slot slots[MAX_SOURCES];
	int slot_count;
};

static void slot_close(struct slot *slot)
{
	if (!slot->source)
		return;
	slot->ops->close(slot->source);
	free(slot->source);
	slot->source = NULL;
}

static void slot_drop(struct slot *slot)
{
	if (slot->source)
		key_source_emit(slot->source, "", ACTION_LOST);
	slot_close(slot);
}

static void slot_fail(struct slot *slot, const struct reason *why)
{
	if (slot->retry_at == NEVER)
		log_warning("%s do not work: %s", slot->name, why->text);
	slot->retry_at = clock_now() + RETRY_INTERVAL;
}

static void slot_open(struct slot *slot, const struct keypad *keypad)
{
	struct reason why;

	slot->source = alloc_zeroed(1, slot->ops->size);
	*slot->source = (struct key_source){ .settings = &keypad->settings,
		                             .path = slot->path,
		                             .socket = keypad->sockets[THREAD_END],
		                             .due = NEVER };
	if (!slot->ops->open(slot->source, &why)) {
		slot_close(slot);
		slot_fail(slot, &why);
	} else if (slot->retry_at != NEVER) {
		slot->retry_at = NEVER;
		log_info("%s work again", slot->name);
	}
}

static void slot_read(struct slot *slot, const struct pollfd *polled)
{
	struct key_source *source = slot->source;
	struct reason why;

	memcpy(source->fds, polled, (size_t)source->fd_count * sizeof *polled);
	if (slot->ops->read(source, &why))
		return;
	slot_drop(slot);
	slot_fail(slot, &why);
}

/* Waits for something to happen, and sees to it. False when the thread is asked to stop. */
static bool keypad_step(struct keypad *keypad)
{
	struct pollfd fds[1 + MAX_SOURCES * MAX_BUTTONS];
	nfds_t first[MAX_SOURCES] = { 0 }; /* of the descriptors of each slot */
	int64_t deadline = NEVER;
	nfds_t count = 0;
	char stop;

	fds[count++] = (struct pollfd){ keypad->sockets[THREAD_END], POLLIN, 0 };
	for (int i = 0; i < keypad->slot_count; i++) {
		const struct key_source *source = keypad->slots[i].source;

		first[i] = count;
		deadline = MIN(deadline, source ? source->due : keypad->slots[i].retry_at);
		for (int fd = 0; source && fd < source->fd_count; fd++)
			fds[count++] = (struct pollfd){ source->fds[fd].fd, POLLIN, 0 };
	}
	pause_poll(fds, count, deadline);
	if (fds[0].revents) {
		recv(fds[0].fd, &stop, sizeof stop, 0);
		return false;
	}
	for (int i = 0; i < keypad->slot_count; i++) {
		struct slot *slot = &keypad->slots[i];

		if (slot->source)
			slot_read(slot, fds + first[i]);
		else if (clock_now() >= slot->retry_at)
			slot_open(slot, keypad);
	}
	return true;
}

static void *keypad_run(void *context)
{
	while (keypad_step(context))
		continue;
	return NULL;
}

/* Takes several, so that after a stall a release that is waiting comes before any timer. */
static void on_readable(evutil_socket_t fd, short what UNUSED, void *context)
{
	const struct keypad *keypad = context;
	struct key_event event;

	for (int i = 0; i < EVENTS_AT_ONCE; i++) {
		if (recv(fd, &event, sizeof event, 0) != sizeof event)
			return;
		keypad->take(keypad->context, &event);
	}
}

struct keypad *keypad_new(struct event_base *base,
                          void (*take)(void *context, const struct key_event *event), void *context)
{
	struct keypad *keypad = ALLOC(struct keypad);

	keypad->take = take;
	keypad->context = context;
	if (socketpair(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, keypad->sockets)) {
		log_error("cannot make a socket pair: %m");
		_Exit(EXIT_FAILURE);
	}
	keypad->readable = alloc_check(event_new(base, keypad->sockets[LOOP_END],
	                                         EV_READ | EV_PERSIST, on_readable, keypad));
	event_add(keypad->readable, NULL);
	return keypad;
}

void keypad_free(struct keypad *keypad)
{
	keypad_close(keypad);
	event_free(keypad->readable);
	close(keypad->sockets[LOOP_END]);
	close(keypad->sockets[THREAD_END]);
	free(keypad);
}

static void keypad_add(struct keypad *keypad, const struct key_source_ops *ops, const char *name,
                       const char *path)
{
	struct slot *slot = &keypad->slots[keypad->slot_count++];

	*slot = (struct slot){ .ops = ops, .name = name, .path = path, .retry_at = NEVER };
	slot_open(slot, keypad);
}

void keypad_open(struct keypad *keypad, const struct keypad_settings *settings)
{
	keypad->settings = *settings;
	if (settings->buttons.count)
		keypad_add(keypad, &buttons_source, "the buttons", NULL);
	if (settings->encoder[0].wired)
		keypad_add(keypad, &encoder_source, "the encoder's lines", NULL);
	for (int i = 0; i < settings->devices.count; i++)
		keypad_add(keypad, &evdev_source, "an input device's keys",
		           keypad->settings.devices.paths[i]);
	if (keypad->slot_count)
		keypad->thread = thread_start(keypad_run, keypad);
}

void keypad_close(struct keypad *keypad)
{
	if (!keypad->slot_count)
		return;
	send(keypad->sockets[LOOP_END], "", 1, 0);
	pthread_join(keypad->thread, NULL);
	while (keypad->slot_count)
		slot_drop(&keypad->slots[--keypad->slot_count]);
}
