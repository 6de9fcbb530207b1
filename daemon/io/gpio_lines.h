/*
 * The little that is needed of libgpiod, whose versions 1.6 and 2 share no calls. Levels are masks
 * with a bit for each line, in the order requested. A failure leaves its cause in errno.
 */
#pragma once

#include "daemon/drivers/hd44780/bus/settings.h"

#define LINES_CONSUMER "lcdmuxd"

enum { MAX_LINES = 8 };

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

struct lines;

bool lines_describe_chip(const char *path, struct chip_info *info);

/* The offset of the line with that name, or -1. */
int lines_find(const char *path, const char *name);

struct lines *lines_request(const char *path, const struct line_request *request);
void lines_release(struct lines *lines);

bool lines_set(struct lines *lines, unsigned levels);
bool lines_get(struct lines *lines, unsigned *levels);

/* Turns outputs into inputs, and back. */
bool lines_to_input(struct lines *lines);
bool lines_to_output(struct lines *lines, unsigned levels);

/* Readable while a watched line has an edge to take. */
int lines_edge_fd(struct lines *lines);
bool lines_take_edge(struct lines *lines);
