/* Buttons on GPIO lines, debounced by time. */
#include "common/clock.h"
#include "daemon/input/key_source.h"

struct contact {
	struct gpio_lines *line;
	int64_t settles_at; /* when the line will have been still for the debounce time, or NEVER */
	bool down;
};

struct contacts {
	struct key_source source;
	struct contact list[MAX_BUTTONS]; /* one for each of the source's descriptors */
};

static bool contact_read(struct contact *contact, bool active_low)
{
	unsigned level;
	bool ok = gpio_lines_get(contact->line, &level);

	contact->down = level == (active_low ? 0 : 1);
	contact->settles_at = NEVER;
	return ok;
}

static bool buttons_open(struct key_source *source, struct reason *why)
{
	const struct keypad_settings *settings = source->settings;
	struct gpiochip chip;

	if (!gpiochip_find(&chip, settings->chip, why))
		return false;
	source->key_count = settings->buttons.count;
	for (int i = 0; i < settings->buttons.count; i++) {
		struct contact *contact = &((struct contacts *)source)->list[i];

		contact->line =
			key_source_watch_line(source, &chip, &settings->buttons.list[i].wire, why);
		if (!contact->line)
			return false;
		/* A button that is already held is not a press. */
		if (!contact_read(contact, settings->active_low))
			return reason_set(why, "%m");
	}
	return true;
}

static void buttons_close(struct key_source *source)
{
	for (int i = 0; i < source->fd_count; i++)
		gpio_lines_release(((struct contacts *)source)->list[i].line);
}

/* Debounces one button, and reports a change. False if its line has failed. */
static bool contact_update(struct contact *contact, const struct key_source *source, int index)
{
	const struct keypad_settings *settings = source->settings;
	bool was_down = contact->down;
	struct edge edge;

	if (source->fds[index].revents) {
		contact->settles_at = clock_now() + settings->debounce;
		return gpio_lines_take_edge(contact->line, &edge);
	}
	if (clock_now() < contact->settles_at)
		return true;
	if (!contact_read(contact, settings->active_low))
		return false;
	if (contact->down != was_down)
		key_source_emit(source, settings->buttons.list[index].key.text,
		                contact->down ? ACTION_DOWN : ACTION_UP);
	return true;
}

static bool buttons_read(struct key_source *source, struct reason *why)
{
	source->due = NEVER;
	for (int i = 0; i < source->fd_count; i++) {
		struct contact *contact = &((struct contacts *)source)->list[i];

		if (!contact_update(contact, source, i))
			return reason_set(why, "%m");
		source->due = MIN(source->due, contact->settles_at);
	}
	return true;
}

const struct key_source_ops buttons_source = {
	.size = sizeof(struct contacts),
	.open = buttons_open,
	.close = buttons_close,
	.read = buttons_read,
};
