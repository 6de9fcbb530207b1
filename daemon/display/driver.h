/*
 * The seam between the display and a family of devices. A driver is told what to do and when; it
 * knows which bytes that takes. It is used by one thread at a time, never the event loop's, so any
 * call but glyph_limits() and check() may wait.
 */
#pragma once

#include "daemon/display/frame.h"
#include "daemon/display/settings.h"

/* The display takes any dots in any cell, and has no use for a ROM. */
enum { GLYPHS_UNLIMITED = -1 };

/* How many different bitmaps a display can show at once. */
struct glyph_limits {
	int slots;           /* in each bank, or GLYPHS_UNLIMITED */
	int bank_rows;       /* how many rows share one bank */
	uint8_t barred_code; /* one of the ROM's that cannot be sent, or 0 */
};

/* Since the daemon's start. A driver counts those of the last line that apply to it. */
struct panel_counters {
	uint64_t frames;         /* drawn */
	uint64_t frames_skipped; /* overtaken by a newer one */
	uint64_t heals, bus_errors;
	uint64_t commands, writes, glyph_writes, clears, shifts;
};

/* The first member of each driver's own state, which starts as zeros. */
struct driver {
	const struct panel_settings *settings;
	struct panel_counters *counters;

	/* It starts as configured, and open() may correct it. A frame or two may still be for the
	 * old one. */
	struct shape shape;

	/* What a driver may ask for, from any call. These are reset before each open(). */
	int64_t work_at;      /* when to call work(), or NEVER */
	int64_t light_at;     /* when to call set_light() again, or NEVER */
	bool needs_heal;      /* call heal() now, rather than at the end of its period */
	bool try_again;       /* after this failure, open() at once: it is no outage yet */
	bool has_keys;        /* call read_keys() now */
	int key_fd;           /* call read_keys() when this is readable; or -1 */
	int64_t key_interval; /* call read_keys() this often; or 0 */
};

/*
 * When a call fails, the panel is offline: open() is tried until it succeeds, then start() and
 * draw() follow. The calls after draw() may be NULL.
 */
struct driver_ops {
	size_t size; /* of the driver's state */

	struct glyph_limits (*glyph_limits)(const struct panel_settings *settings);

	/* Claims the device, with the light as given. After a failure it comes without close(). */
	enum device_result (*open)(struct driver *driver, struct backlight light,
	                           struct reason *why);

	/* Releases whatever is claimed, and leaves the picture and the light as they are. */
	void (*close)(struct driver *driver);

	/* Initialises the display from any state. It comes after open(), and may take long. */
	bool (*start)(struct driver *driver, struct reason *why);

	/*
	 * Shows the cells and the cursor. The frame keeps within the glyph limits, and rom_find()
	 * has a code for each cell that is no bitmap. An unchanged frame should send nothing.
	 */
	bool (*draw)(struct driver *driver, const struct frame *frame, int64_t now,
	             struct reason *why);

	bool (*set_light)(struct driver *driver, struct backlight light, struct reason *why);

	/* Restores the modes and the last frame, whatever has happened to them, unseen. */
	bool (*heal)(struct driver *driver, int64_t now, struct reason *why);

	/* Does a short piece of the driver's own work, such as the rest of a heal. */
	bool (*work)(struct driver *driver, int64_t now, struct reason *why);

	/* Stores the keys that went down since the last call. Returns their number, or -1. */
	int (*read_keys)(struct driver *driver, struct key_name *keys, int room,
	                 struct reason *why);

	/* If the settings cannot work, says why and returns the key to blame. Otherwise NULL. */
	const char *(*check)(const struct panel_settings *settings, struct reason *why);

	/* What a simulated display shows, having drawn `frame`. False for a real one. */
	bool (*read_back)(struct driver *driver, const struct frame *frame, struct glass *glass);
};
