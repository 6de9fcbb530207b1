#include "daemon/input/key_source.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

/* A device that is no knob may report any distance. */
enum { LONGEST_TURN = 32 };

void key_source_watch(struct key_source *source, int fd)
{
	source->fds[source->fd_count++] = (struct pollfd){ .fd = fd, .events = POLLIN };
}

void key_source_emit(const struct key_source *source, const char *key, enum key_action action)
{
	struct key_event event = { .action = action, .alone = source->key_count == 1 };

	snprintf(event.key.text, sizeof event.key.text, "%s", key);
	send(source->socket, &event, sizeof event, 0);
}

void key_source_turn(const struct key_source *source, int64_t detents)
{
	if (source->settings->reverse)
		detents = -detents;
	for (int i = 0; i < MIN(llabs(detents), LONGEST_TURN); i++)
		key_source_emit(source, detents > 0 ? "Down" : "Up", ACTION_STEP);
}

struct gpio_lines *key_source_watch_line(struct key_source *source, const struct gpiochip *chip,
                                         const struct wire *wire, struct reason *why)
{
	struct line_request request = { .count = 1, .watch = true, .bias = source->settings->bias };
	int offset = gpiochip_offset(chip, wire, why);
	struct gpio_lines *line;

	if (offset < 0)
		return NULL;
	request.offsets[0] = (unsigned)offset;
	if (gpiochip_request(chip, &request, &line, why) != DEVICE_READY)
		return NULL;
	key_source_watch(source, gpio_lines_edge_fd(line));
	return line;
}
