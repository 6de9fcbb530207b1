#include "daemon/input/buttons.h"

#include <errno.h>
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

/* The ends of a socket pair: key names go to the loop, and a request to stop to the thread. */
enum { LOOP_END, THREAD_END };

struct contact {
	struct gpio_lines *line;
	int64_t settles_at; /* when the line will have been still for the debounce time, or NEVER */
	bool down;
};

struct keypad {
	void (*press)(void *context, const char *key);
	void *context;
	int sockets[2];
	struct event *pressed;
	pthread_t thread;

	/* The thread's, which runs while there are buttons. */
	struct keypad_settings settings;
	struct contact contacts[MAX_BUTTONS];
	int claimed;      /* how many contacts have their line */
	int64_t retry_at; /* NEVER while the buttons work */
};

static void keypad_release(struct keypad *keypad)
{
	for (int i = 0; i < keypad->claimed; i++)
		gpio_lines_release(keypad->contacts[i].line);
	keypad->claimed = 0;
}

static void keypad_fail(struct keypad *keypad, const char *cause)
{
	if (keypad->retry_at == NEVER)
		log_warning("the buttons do not work: %s", cause);
	keypad_release(keypad);
	keypad->retry_at = clock_now() + RETRY_INTERVAL;
}

static bool contact_read(struct contact *contact, bool active_low)
{
	unsigned level;
	bool ok = gpio_lines_get(contact->line, &level);

	contact->down = level == (active_low ? 0 : 1);
	contact->settles_at = NEVER;
	return ok;
}

static bool claim_lines(struct keypad *keypad, struct reason *why)
{
	const struct keypad_settings *settings = &keypad->settings;
	struct line_request request = { .count = 1, .watch = true, .bias = settings->bias };
	struct gpiochip chip;

	if (!gpiochip_find(&chip, settings->chip, why))
		return false;
	for (int i = 0; i < settings->buttons.count; i++) {
		struct contact *contact = &keypad->contacts[i];
		int offset = gpiochip_offset(&chip, &settings->buttons.list[i].wire, why);

		if (offset < 0)
			return false;
		request.offsets[0] = (unsigned)offset;
		if (gpiochip_request(&chip, &request, &contact->line, why) != DEVICE_READY)
			return false;
		keypad->claimed++;
		/* A button that is already held is not a press. */
		if (!contact_read(contact, settings->active_low))
			return reason_set(why, "%s", strerror(errno));
	}
	return true;
}

static void keypad_claim(struct keypad *keypad)
{
	struct reason why;

	if (!claim_lines(keypad, &why)) {
		keypad_fail(keypad, why.text);
	} else if (keypad->retry_at != NEVER) {
		keypad->retry_at = NEVER;
		log_info("the buttons work again");
	}
}

/* Debounces one button, and reports a press. False if its line has failed. */
static bool keypad_update(struct keypad *keypad, int index, bool has_edge)
{
	struct contact *contact = &keypad->contacts[index];
	const struct key_name *key = &keypad->settings.buttons.list[index].key;
	bool was_down = contact->down;

	if (has_edge) {
		contact->settles_at = clock_now() + keypad->settings.debounce;
		return gpio_lines_take_edge(contact->line);
	}
	if (clock_now() < contact->settles_at)
		return true;
	if (!contact_read(contact, keypad->settings.active_low))
		return false;
	if (contact->down && !was_down)
		send(keypad->sockets[THREAD_END], key, sizeof *key, 0);
	return true;
}

/* Waits for something to happen, and sees to it. False when the thread is asked to stop. */
static bool keypad_step(struct keypad *keypad)
{
	struct pollfd fds[1 + MAX_BUTTONS] = { { keypad->sockets[THREAD_END], POLLIN, 0 } };
	struct pollfd *edges = fds + 1;
	int64_t deadline = keypad->retry_at;
	char stop;

	for (int i = 0; i < keypad->claimed; i++) {
		edges[i] =
			(struct pollfd){ gpio_lines_edge_fd(keypad->contacts[i].line), POLLIN, 0 };
		deadline = MIN(deadline, keypad->contacts[i].settles_at);
	}
	pause_poll(fds, 1 + (nfds_t)keypad->claimed, deadline);
	if (fds[0].revents) {
		recv(fds[0].fd, &stop, sizeof stop, 0);
		return false;
	}
	for (int i = 0; i < keypad->claimed; i++)
		if (!keypad_update(keypad, i, edges[i].revents != 0))
			keypad_fail(keypad, strerror(errno));
	if (clock_now() >= keypad->retry_at)
		keypad_claim(keypad);
	return true;
}

static void *keypad_run(void *context)
{
	while (keypad_step(context))
		continue;
	return NULL;
}

static void on_pressed(evutil_socket_t fd, short what UNUSED, void *context)
{
	const struct keypad *keypad = context;
	struct key_name key;

	if (recv(fd, &key, sizeof key, 0) == sizeof key)
		keypad->press(keypad->context, key.text);
}

struct keypad *keypad_new(struct event_base *base, void (*press)(void *context, const char *key),
                          void *context)
{
	struct keypad *keypad = ALLOC(struct keypad);

	keypad->press = press;
	keypad->context = context;
	if (socketpair(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, keypad->sockets)) {
		log_error("cannot make a socket pair: %s", strerror(errno));
		_Exit(EXIT_FAILURE);
	}
	keypad->pressed = alloc_check(event_new(base, keypad->sockets[LOOP_END],
	                                        EV_READ | EV_PERSIST, on_pressed, keypad));
	event_add(keypad->pressed, NULL);
	return keypad;
}

void keypad_free(struct keypad *keypad)
{
	keypad_close(keypad);
	event_free(keypad->pressed);
	close(keypad->sockets[LOOP_END]);
	close(keypad->sockets[THREAD_END]);
	free(keypad);
}

void keypad_open(struct keypad *keypad, const struct keypad_settings *settings)
{
	keypad->settings = *settings;
	keypad->retry_at = NEVER;
	if (!settings->buttons.count)
		return;
	keypad_claim(keypad);
	keypad->thread = thread_start(keypad_run, keypad);
}

void keypad_close(struct keypad *keypad)
{
	if (!keypad->settings.buttons.count)
		return;
	send(keypad->sockets[LOOP_END], "", 1, 0);
	pthread_join(keypad->thread, NULL);
	keypad_release(keypad);
	keypad->settings.buttons.count = 0;
}
