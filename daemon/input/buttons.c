#include "daemon/input/buttons.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/io/gpiochip.h"
#include "daemon/log.h"
#include "daemon/loop.h"

#define RETRY_INTERVAL SECOND

struct contact {
	struct keypad *keypad;
	const struct button *button;
	struct gpio_lines *line;
	struct event *edge;
	struct event *settled; /* fires once the line has been still for the debounce time */
	bool down;
};

struct keypad {
	struct keypad_settings settings;
	struct event_base *base;
	void (*press)(void *context, const char *key);
	void *context;
	struct event *retry;
	bool failing;
	struct contact contacts[MAX_BUTTONS];
};

static void keypad_release(struct keypad *keypad)
{
	for (struct contact *contact = keypad->contacts;
	     contact < keypad->contacts + MAX_BUTTONS && contact->line; contact++) {
		event_free(contact->edge);
		event_free(contact->settled);
		gpio_lines_release(contact->line);
		contact->line = NULL;
	}
}

static void keypad_fail(struct keypad *keypad, const char *cause)
{
	if (!keypad->failing)
		log_warning("the buttons do not work: %s", cause);
	keypad->failing = true;
	keypad_release(keypad);
	timer_arm(keypad->retry, RETRY_INTERVAL);
}

static bool contact_read(struct contact *contact)
{
	unsigned level;
	bool ok = gpio_lines_get(contact->line, &level);

	contact->down = level != contact->keypad->settings.active_low;
	return ok;
}

static void on_edge(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct contact *contact = context;

	if (gpio_lines_take_edge(contact->line))
		timer_arm(contact->settled, contact->keypad->settings.debounce);
	else
		keypad_fail(contact->keypad, strerror(errno));
}

static void on_settled(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct contact *contact = context;
	struct keypad *keypad = contact->keypad;
	bool was_down = contact->down;

	if (!contact_read(contact))
		keypad_fail(keypad, strerror(errno));
	else if (contact->down && !was_down)
		keypad->press(keypad->context, contact->button->key.text);
}

static bool contact_claim(struct contact *contact, const struct gpiochip *chip, struct reason *why)
{
	struct keypad *keypad = contact->keypad;
	int offset = gpiochip_offset(chip, &contact->button->wire, why);
	struct line_request request = { .offsets = { (unsigned)offset },
		                        .count = 1,
		                        .watch = true,
		                        .bias = keypad->settings.bias };

	if (offset < 0 || gpiochip_request(chip, &request, &contact->line, why) != DEVICE_READY)
		return false;
	contact->settled = alloc_check(evtimer_new(keypad->base, on_settled, contact));
	contact->edge = alloc_check(event_new(keypad->base, gpio_lines_edge_fd(contact->line),
	                                      EV_READ | EV_PERSIST, on_edge, contact));
	event_add(contact->edge, NULL);
	/* A button that is already held is not a press. */
	return contact_read(contact) || reason_set(why, "%s", strerror(errno));
}

static void keypad_claim(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct keypad *keypad = context;
	const struct buttons *buttons = &keypad->settings.buttons;
	struct gpiochip chip;
	struct reason why;
	bool ok = gpiochip_find(&chip, keypad->settings.chip, &why);

	for (int i = 0; ok && i < buttons->count; i++) {
		keypad->contacts[i] =
			(struct contact){ .keypad = keypad, .button = &buttons->list[i] };
		ok = contact_claim(&keypad->contacts[i], &chip, &why);
	}
	if (!ok) {
		keypad_fail(keypad, why.text);
	} else if (keypad->failing) {
		keypad->failing = false;
		log_info("the buttons work again");
	}
}

struct keypad *keypad_new(struct event_base *base, const struct keypad_settings *settings,
                          void (*press)(void *context, const char *key), void *context)
{
	if (!settings->buttons.count)
		return NULL;
	struct keypad *keypad = ALLOC(struct keypad);
	*keypad = (struct keypad){
		.settings = *settings, .base = base, .press = press, .context = context
	};
	keypad->retry = alloc_check(evtimer_new(base, keypad_claim, keypad));
	keypad_claim(-1, 0, keypad);
	return keypad;
}

void keypad_free(struct keypad *keypad)
{
	if (!keypad)
		return;
	keypad_release(keypad);
	event_free(keypad->retry);
	free(keypad);
}
