/* gpio_lines.h on libgpiod 2. */
#include "daemon/io/gpio_lines.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/alloc.h"

struct gpio_lines {
	struct line_request wanted;
	struct gpiod_line_request *request;
};

static enum gpiod_line_value value_at(unsigned levels, unsigned index)
{
	return levels >> index & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

bool gpio_lines_describe_chip(const char *path, struct chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return false;
	struct gpiod_chip_info *found = gpiod_chip_get_info(chip);
	gpiod_chip_close(chip);
	if (!found)
		return false;
	snprintf(info->label, sizeof info->label, "%s", gpiod_chip_info_get_label(found));
	info->lines = (unsigned)gpiod_chip_info_get_num_lines(found);
	gpiod_chip_info_free(found);
	return true;
}

int gpio_lines_find(const char *path, const char *name)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	int offset = chip ? gpiod_chip_get_line_offset_from_name(chip, name) : -1;

	gpiod_chip_close(chip);
	return offset;
}

static struct gpiod_line_config *config_new(const struct line_request *wanted, bool input,
                                            unsigned levels)
{
	static const enum gpiod_line_bias biases[] = {
		[BIAS_PULL_UP] = GPIOD_LINE_BIAS_PULL_UP,
		[BIAS_PULL_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
		[BIAS_NONE] = GPIOD_LINE_BIAS_AS_IS,
	};
	struct gpiod_line_config *config = alloc_check(gpiod_line_config_new());
	struct gpiod_line_settings *settings = alloc_check(gpiod_line_settings_new());

	gpiod_line_settings_set_direction(settings, input ? GPIOD_LINE_DIRECTION_INPUT
	                                                  : GPIOD_LINE_DIRECTION_OUTPUT);
	if (wanted->watch) {
		gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
		gpiod_line_settings_set_bias(settings, biases[wanted->bias]);
	}
	for (unsigned i = 0; i < wanted->count; i++) {
		gpiod_line_settings_set_output_value(settings, value_at(levels, i));
		gpiod_line_config_add_line_settings(config, &wanted->offsets[i], 1, settings);
	}
	gpiod_line_settings_free(settings);
	return config;
}

struct gpio_lines *gpio_lines_request(const char *path, const struct line_request *request)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return NULL;
	struct gpiod_request_config *owner = alloc_check(gpiod_request_config_new());
	struct gpiod_line_config *config = config_new(request, request->watch, request->levels);
	gpiod_request_config_set_consumer(owner, LINES_CONSUMER);
	struct gpiod_line_request *granted = gpiod_chip_request_lines(chip, owner, config);
	int error = errno;
	gpiod_line_config_free(config);
	gpiod_request_config_free(owner);
	gpiod_chip_close(chip);
	if (!granted) {
		errno = error;
		return NULL;
	}
	struct gpio_lines *lines = ALLOC(struct gpio_lines);
	*lines = (struct gpio_lines){ *request, granted };
	return lines;
}

void gpio_lines_release(struct gpio_lines *lines)
{
	if (lines)
		gpiod_line_request_release(lines->request);
	free(lines);
}

bool gpio_lines_set(struct gpio_lines *lines, unsigned levels)
{
	enum gpiod_line_value values[MAX_LINES];

	for (unsigned i = 0; i < MAX_LINES; i++)
		values[i] = value_at(levels, i);
	return !gpiod_line_request_set_values(lines->request, values);
}

bool gpio_lines_get(struct gpio_lines *lines, unsigned *levels)
{
	enum gpiod_line_value values[MAX_LINES] = { GPIOD_LINE_VALUE_INACTIVE };
	bool ok = !gpiod_line_request_get_values(lines->request, values);

	*levels = 0;
	for (unsigned i = 0; i < MAX_LINES; i++)
		if (values[i] == GPIOD_LINE_VALUE_ACTIVE)
			*levels |= 1U << i;
	return ok;
}

static bool reconfigure(struct gpio_lines *lines, bool input, unsigned levels)
{
	struct gpiod_line_config *config = config_new(&lines->wanted, input, levels);
	bool ok = !gpiod_line_request_reconfigure_lines(lines->request, config);

	gpiod_line_config_free(config);
	return ok;
}

bool gpio_lines_to_input(struct gpio_lines *lines)
{
	return reconfigure(lines, true, 0);
}

bool gpio_lines_to_output(struct gpio_lines *lines, unsigned levels)
{
	return reconfigure(lines, false, levels);
}

int gpio_lines_edge_fd(struct gpio_lines *lines)
{
	return gpiod_line_request_get_fd(lines->request);
}

bool gpio_lines_take_edge(struct gpio_lines *lines, struct edge *edge)
{
	struct gpiod_edge_event_buffer *buffer = alloc_check(gpiod_edge_event_buffer_new(1));
	bool ok = gpiod_line_request_read_edge_events(lines->request, buffer, 1) > 0;

	if (ok) {
		struct gpiod_edge_event *event = gpiod_edge_event_buffer_get_event(buffer, 0);

		edge->rising =
			gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE;
		edge->time = (int64_t)gpiod_edge_event_get_timestamp_ns(event);
	}
	gpiod_edge_event_buffer_free(buffer);
	return ok;
}
