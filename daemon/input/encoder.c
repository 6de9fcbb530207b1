/*
 * A quadrature encoder on two GPIO lines. Bounce flips between two neighbouring phases and so
 * cancels itself; a timed debounce would only lose fast turns.
 */
#include "daemon/input/key_source.h"

enum { PHASES = 4 };

struct pin_state {
	struct gpio_lines *line;
	bool high;
	bool has_edge; /* that is read, and not yet applied */
	struct edge edge;
};

struct encoder {
	struct key_source source;
	struct pin_state pins[ENCODER_LINES];
	int rest;     /* the phase of a detent: the one at the start */
	int quarters; /* of a cycle, since the last detent */
};

/* Clockwise, the lines A and B run 00, 10, 11, 01. */
static int encoder_phase(const struct encoder *encoder)
{
	static const int phases[2][2] = { { 0, 3 }, { 1, 2 } };

	return phases[encoder->pins[0].high][encoder->pins[1].high];
}

static void encoder_apply(struct encoder *encoder, struct pin_state *pin)
{
	static const int quarters[PHASES] = { 0, 1, 0, -1 };
	int per_detent = PHASES >> encoder->source.settings->detents;
	int before = encoder_phase(encoder);

	pin->high = pin->edge.rising;
	pin->has_edge = false;

	int phase = encoder_phase(encoder);

	encoder->quarters += quarters[(phase - before + PHASES) % PHASES];
	if ((phase - encoder->rest) % per_detent)
		return;
	key_source_turn(&encoder->source, encoder->quarters / per_detent);
	encoder->quarters = 0;
}

/* The pin with the oldest edge in hand, or NULL. */
static struct pin_state *encoder_oldest(struct encoder *encoder)
{
	struct pin_state *a = &encoder->pins[0], *b = &encoder->pins[1];

	if (a->has_edge && b->has_edge)
		return a->edge.time <= b->edge.time ? a : b;
	if (a->has_edge)
		return a;
	return b->has_edge ? b : NULL;
}

/*
 * Each line has a queue of its own. An edge is known to be the next only once the other line has
 * been polled after it was read, so each call either takes edges in hand or applies one.
 */
static bool encoder_read(struct key_source *source, struct reason *why)
{
	struct encoder *encoder = (struct encoder *)source;
	bool took = false;

	for (int i = 0; i < ENCODER_LINES; i++) {
		struct pin_state *pin = &encoder->pins[i];

		if (pin->has_edge || !source->fds[i].revents)
			continue;
		if (!gpio_lines_take_edge(pin->line, &pin->edge))
			return reason_set(why, "%m");
		pin->has_edge = took = true;
	}

	struct pin_state *oldest = encoder_oldest(encoder);

	if (oldest && !took)
		encoder_apply(encoder, oldest);
	source->due = encoder_oldest(encoder) ? 0 : NEVER;
	return true;
}

static bool encoder_open(struct key_source *source, struct reason *why)
{
	struct encoder *encoder = (struct encoder *)source;
	struct gpiochip chip;
	unsigned level;

	if (!gpiochip_find(&chip, source->settings->chip, why))
		return false;
	for (int i = 0; i < ENCODER_LINES; i++) {
		struct pin_state *pin = &encoder->pins[i];

		pin->line =
			key_source_watch_line(source, &chip, &source->settings->encoder[i], why);
		if (!pin->line)
			return false;
		if (!gpio_lines_get(pin->line, &level))
			return reason_set(why, "%m");
		pin->high = level;
	}
	encoder->rest = encoder_phase(encoder);
	return true;
}

static void encoder_close(struct key_source *source)
{
	for (int i = 0; i < source->fd_count; i++)
		gpio_lines_release(((struct encoder *)source)->pins[i].line);
}

const struct key_source_ops encoder_source = {
	.size = sizeof(struct encoder),
	.open = encoder_open,
	.close = encoder_close,
	.read = encoder_read,
};
