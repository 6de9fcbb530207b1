/* gpio_lines.h on libgpiod 1.6. */
#include "daemon/io/gpio_lines.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/alloc.h"
#include "common/macros.h"

struct gpio_lines {
	struct gpiod_chip *chip;
	struct gpiod_line_bulk bulk;
};

struct values {
	int of[MAX_LINES];
};

static struct values values_from(unsigned levels)
{
	struct values values;

	for (int i = 0; i < MAX_LINES; i++)
		values.of[i] = (int)(levels >> i & 1);
	return values;
}

bool gpio_lines_describe_chip(const char *path, struct chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return false;
	snprintf(info->label, sizeof info->label, "%s", gpiod_chip_label(chip));
	info->lines = gpiod_chip_num_lines(chip);
	gpiod_chip_close(chip);
	return true;
}

int gpio_lines_find(const char *path, const char *name)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return -1;
	struct gpiod_line *line = gpiod_chip_find_line(chip, name);
	int offset = line ? (int)gpiod_line_offset(line) : -1;
	gpiod_chip_close(chip);
	return offset;
}

static bool take_lines(struct gpio_lines *lines, struct line_request request)
{
	static const int bias_flags[] = {
		[BIAS_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
		[BIAS_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
		[BIAS_NONE] = 0,
	};
	struct values values = values_from(request.levels);

	if (gpiod_chip_get_lines(lines->chip, request.offsets, request.count, &lines->bulk))
		return false;
	if (request.watch)
		return !gpiod_line_request_bulk_both_edges_events_flags(
			&lines->bulk, LINES_CONSUMER, bias_flags[request.bias]);
	return !gpiod_line_request_bulk_output(&lines->bulk, LINES_CONSUMER, values.of);
}

struct gpio_lines *gpio_lines_request(const char *path, const struct line_request *request)
{
	struct gpio_lines *lines = ALLOC(struct gpio_lines);

	lines->chip = gpiod_chip_open(path);
	if (lines->chip && take_lines(lines, *request))
		return lines;
	int error = errno;
	gpio_lines_release(lines);
	errno = error;
	return NULL;
}

void gpio_lines_release(struct gpio_lines *lines)
{
	if (lines && lines->chip)
		gpiod_chip_close(lines->chip);
	free(lines);
}

bool gpio_lines_set(struct gpio_lines *lines, unsigned levels)
{
	struct values values = values_from(levels);

	return !gpiod_line_set_value_bulk(&lines->bulk, values.of);
}

bool gpio_lines_get(struct gpio_lines *lines, unsigned *levels)
{
	struct values values = values_from(0);
	bool ok = !gpiod_line_get_value_bulk(&lines->bulk, values.of);

	*levels = 0;
	for (int i = 0; i < MAX_LINES; i++)
		if (values.of[i] == 1)
			*levels |= 1U << i;
	return ok;
}

bool gpio_lines_to_input(struct gpio_lines *lines)
{
	return !gpiod_line_set_direction_input_bulk(&lines->bulk);
}

bool gpio_lines_to_output(struct gpio_lines *lines, unsigned levels)
{
	struct values values = values_from(levels);

	return !gpiod_line_set_direction_output_bulk(&lines->bulk, values.of);
}

int gpio_lines_edge_fd(struct gpio_lines *lines)
{
	return gpiod_line_event_get_fd(gpiod_line_bulk_get_line(&lines->bulk, 0));
}

bool gpio_lines_take_edge(struct gpio_lines *lines, struct edge *edge)
{
	struct gpiod_line_event event;

	if (gpiod_line_event_read_fd(gpio_lines_edge_fd(lines), &event))
		return false;
	edge->rising = event.event_type == GPIOD_LINE_EVENT_RISING_EDGE;
	edge->time = event.ts.tv_sec * SECOND + event.ts.tv_nsec;
	return true;
}
