/*
 * The little that is needed of libgpiod, whose versions 1.6 and 2 share no calls. Levels are masks
 * with a bit for each line, in the order requested. A failure leaves its cause in errno.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define LINES_CONSUMER "lcdmuxd"

enum { MAX_LINES = 8 };

enum bias { BIAS_PULL_UP, BIAS_PULL_DOWN, BIAS_NONE };

struct chip_info {
	char label[32];
	unsigned lines;
};

struct line_request {
	unsigned offsets[MAX_LINES];
	unsigned count;
	unsigned levels; /* at which outputs start */
	bool watch;      /* instead of outputs, one input that reports both edges */
	enum bias bias;  /* of that input */
};

struct edge {
	bool rising;
	int64_t time; /* on a clock that all lines share */
};

struct gpio_lines;

bool gpio_lines_describe_chip(const char *path, struct chip_info *info);

/* The offset of the line with that name, or -1. */
int gpio_lines_find(const char *path, const char *name);

struct gpio_lines *gpio_lines_request(const char *path, const struct line_request *request);
void gpio_lines_release(struct gpio_lines *lines);

bool gpio_lines_set(struct gpio_lines *lines, unsigned levels);
bool gpio_lines_get(struct gpio_lines *lines, unsigned *levels);

/* Turns outputs into inputs, and back. */
bool gpio_lines_to_input(struct gpio_lines *lines);
bool gpio_lines_to_output(struct gpio_lines *lines, unsigned levels);

/* Readable while a watched line has an edge to take. */
int gpio_lines_edge_fd(struct gpio_lines *lines);
bool gpio_lines_take_edge(struct gpio_lines *lines, struct edge *edge);
