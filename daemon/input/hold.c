#include "daemon/input/hold.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/loop.h"

#define REPEAT_DELAY (500 * MILLISECOND)
#define REPEAT_INTERVAL (125 * MILLISECOND)

/* Only the last key that went down counts as held, and only while one of the timers runs. */
struct hold {
	struct keys *keys;
	struct hold_settings settings;
	struct key_name key;
	struct event *long_press, *repeat;
};

static void on_long_press(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	const struct hold *hold = context;

	keys_route(hold->keys, key_names[KEY_ESCAPE]);
}

static void on_repeat(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	const struct hold *hold = context;

	if (!keys_repeats(hold->keys, hold->key.text))
		return;
	keys_route(hold->keys, hold->key.text);
	timer_arm(hold->repeat, REPEAT_INTERVAL);
}

static void hold_cancel(struct hold *hold)
{
	event_del(hold->long_press);
	event_del(hold->repeat);
}

/* A key that might have been long turns out to be short. */
static void hold_end(struct hold *hold)
{
	bool undecided = evtimer_pending(hold->long_press, NULL);

	hold_cancel(hold);
	if (undecided)
		keys_route(hold->keys, hold->key.text);
}

/* A lone button acts at once, unless there is an alert that it might be meant to dismiss. */
static bool may_be_long(const struct hold *hold, const struct key_event *event)
{
	if (!hold->settings.long_press)
		return false;
	if (hold->settings.long_enter && !strcmp(event->key.text, key_names[KEY_ENTER]))
		return true;
	return hold->settings.one_source && event->alone && keys_can_dismiss(hold->keys);
}

static void hold_begin(struct hold *hold, const struct key_event *event)
{
	const char *key = event->key.text;

	hold_end(hold);
	hold->key = event->key;
	if (keys_wake(hold->keys))
		return;
	if (may_be_long(hold, event)) {
		timer_arm(hold->long_press, hold->settings.long_press);
		return;
	}
	keys_route(hold->keys, key);
	if (keys_repeats(hold->keys, key))
		timer_arm(hold->repeat, REPEAT_DELAY);
}

void hold_take(void *context, const struct key_event *event)
{
	struct hold *hold = context;

	switch (event->action) {
	case ACTION_DOWN:
		hold_begin(hold, event);
		break;
	case ACTION_UP:
		if (!strcmp(event->key.text, hold->key.text))
			hold_end(hold);
		break;
	case ACTION_STEP:
		/* Pushing a knob often turns it a little, which must not move the selection. */
		if (!evtimer_pending(hold->long_press, NULL))
			keys_press(hold->keys, event->key.text);
		break;
	case ACTION_LOST:
		hold_cancel(hold);
		break;
	}
}

struct hold *hold_new(struct event_base *base, struct keys *keys)
{
	struct hold *hold = ALLOC(struct hold);

	hold->keys = keys;
	hold->long_press = alloc_check(evtimer_new(base, on_long_press, hold));
	hold->repeat = alloc_check(evtimer_new(base, on_repeat, hold));
	return hold;
}

void hold_free(struct hold *hold)
{
	event_free(hold->long_press);
	event_free(hold->repeat);
	free(hold);
}

void hold_configure(struct hold *hold, const struct hold_settings *settings)
{
	hold->settings = *settings;
}
