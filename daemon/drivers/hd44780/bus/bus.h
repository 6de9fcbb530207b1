/* One interface to every wiring. A bus is used by one thread at a time. */
#pragma once

#include <stddef.h>

#include "common/reason.h"
#include "daemon/display/settings.h"

enum op_kind {
	OP_COMMAND, /* a byte with RS low */
	OP_DATA,    /* a byte with RS high */
	OP_STROBE,  /* one enable pulse with RS low: on four data lines, only the high nibble */
};

struct op {
	uint8_t kind;
	uint8_t value;
	uint8_t chips;    /* a mask of the controllers that take it: 1, 2 or 3 */
	uint32_t busy_ns; /* how long they may then be busy; the bus sends them nothing sooner */
};

/* Bus time in nanoseconds, execution included: what the planner minimises. */
struct bus_costs {
	int32_t command, data;
	int32_t clear;      /* the whole of a Clear or a Return Home */
	int32_t to_command; /* added where a command follows data */
	int32_t to_data;    /* added where data follows a command */
};

struct bus_traits {
	struct bus_costs costs;
	int width;     /* data lines: 4 or 8. A controller's own serial port counts as 8 */
	bool serial;   /* the controller's own port, which takes only whole bytes */
	bool can_read; /* bus_read_status() may be called */
	bool has_keys; /* bus_read_keys() should be polled */
	/* Whether the next op follows data, and so pays `to_command` rather than `to_data`. */
	bool after_data;
	bool try_again; /* after a failure: it is worth connecting again at once */
};

struct bus;

/* Touches no hardware. */
struct bus *bus_new(const struct bus_settings *settings);

/* Releases the panel, leaving its picture and, where the wiring allows, its light. */
void bus_free(struct bus *bus);

/*
 * Claims the panel and brings its pins to their idle levels, with the light as given. Call it
 * first, and again after any failure. `why` names the likely cause. The first op that follows is
 * held back for as long as a controller takes to power up.
 */
enum device_result bus_connect(struct bus *bus, struct backlight light, struct reason *why);

/* Valid while connected. */
struct bus_traits bus_traits(const struct bus *bus);

/* After a failure any part of the batch may have arrived, half a byte too. */
bool bus_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why);

bool bus_light(struct bus *bus, struct backlight light, struct reason *why);

/* For a light with levels. If it cannot take this one yet, `again` is set to when it can. */
bool bus_dim(struct bus *bus, int level, int64_t *again, struct reason *why);

/*
 * Puts right whatever lies between the host and the controller, such as an expander's registers
 * after a brown-out. Invisible on a healthy panel.
 */
bool bus_reinit(struct bus *bus, struct reason *why);

/* The busy flag and address counter of controller 0 or 1, once the last op has had its time. */
bool bus_read_status(struct bus *bus, int chip, uint8_t *status, struct reason *why);

/*
 * The status or, with `data`, the next byte of memory, just when the last op has had its time: the
 * busy flag is not waited for. Only on a real bus that can read.
 */
bool bus_peek(struct bus *bus, int chip, bool data, uint8_t *value, struct reason *why);

/* Stores the keys that went down since the last call. Returns their number, or -1. */
int bus_read_keys(struct bus *bus, struct key_name *keys, int room, struct reason *why);

/* Controller 0 or 1 of a virtual bus (see model.h); NULL on real hardware. */
struct model *bus_model(struct bus *bus, int chip);
