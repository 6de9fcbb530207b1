/* What each wiring supplies to bus.c. The calls mean what their namesakes in bus.h do. */
#pragma once

#include "daemon/bus/bus.h"

/* The first member of each wiring's own state. */
struct bus {
	const struct driver *driver;
	struct bus_settings settings;
	struct bus_traits traits;
};

/* A wiring leaves out what it has no use for; only `connect` and `send` are required. */
struct driver {
	size_t size; /* of its state, which starts as zeros */
	enum bus_result (*connect)(struct bus *bus, bool light, struct reason *why);
	void (*release)(
		struct bus *bus); /* whatever `connect` took, even if that failed or never ran */
	bool (*send)(struct bus *bus, const struct op *ops, size_t count, struct reason *why);
	bool (*light)(struct bus *bus, bool on, struct reason *why);
	bool (*mend)(struct bus *bus, struct reason *why);
	bool (*read_status)(struct bus *bus, int chip, uint8_t *status, struct reason *why);
	int (*read_keys)(struct bus *bus, struct key_name *keys, int room, struct reason *why);
	struct model *(*model)(struct bus *bus, int chip);
};

extern const struct driver virtual_driver;
