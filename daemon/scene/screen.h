/* A screen: what its owner wants shown, and its place in the rotation. */
#pragma once

#include <sys/queue.h>

#include "daemon/scene/settings.h"
#include "daemon/scene/widget.h"

enum { DURATION_AUTO = -1, DURATION_HOLD = 0 };

enum light { LIGHT_AUTO, LIGHT_ON, LIGHT_OFF };

/* How the light should shine while it is on. All zeros leaves that to others. */
struct light_style {
	bool has_level, has_color;
	int level;
	uint32_t color;
};

/* What `backlight` requests have asked for, whatever the screens wish. */
struct light_override {
	enum light state;
	struct light_style style;
};

/* The light does the opposite for the last `length` of every `period`. */
struct blink {
	int64_t period, length;
};

/* The owner's to change, before a call of scene_update(). */
struct content {
	struct widget *root; /* a frame as large as the display */
	struct glyph *glyphs;
	int glyph_count;
	enum priority priority;
	int64_t duration;
	int64_t ttl;     /* 0 is for ever */
	bool show_whole; /* it outlives its ttl until it has been shown once to its end */
	int urgency; /* above 0, an alert goes before all others, and of these the highest first */
	enum light light;
	struct light_style style;
	bool color_is_signal; /* an override does not change it */
	bool wakes_at_night;
	struct blink blink;
	struct cursor cursor;
	bool continuous; /* scrolling carries on at each turn, rather than starting again */
};

enum screen_event {
	SCREEN_VISIBLE,
	SCREEN_HIDDEN,
	SCREEN_EXPIRED,   /* the owner must remove it, or give it more time */
	SCREEN_DISMISSED, /* by a key: the owner must remove it or lower its priority */
};

struct screen;

struct screen_handlers {
	void (*notify)(struct screen *screen, enum screen_event event);
	/* Offers a key pressed while the screen is shown. True if the owner took it. Optional. */
	bool (*press)(struct screen *screen, const char *key);
	/* Comes before each drawing, so that widgets can be fitted to new settings. Optional. */
	void (*prepare)(struct screen *screen);
};

struct screen {
	char *name;
	const char *owner; /* for listings */
	const struct screen_handlers *handlers;
	struct content content;

	/* The scene's own. */
	TAILQ_ENTRY(screen) link;
	int class;          /* its priority, with a class of their own for urgent alerts */
	bool paused;        /* its age stands still even on the display */
	bool seen;          /* to its end, since it last changed */
	int64_t age;        /* its time on the display so far */
	int64_t turn_began; /* the age at which its turn began */
	int64_t raised;     /* the age at which it joined its class, or said something new */
	int64_t expires;    /* on the scene's clock */
	int64_t max_age;    /* at which it expires too */
};

/* An empty screen's: an ordinary priority and the usual turn. */
struct content content_empty(void);
void content_free(struct content *content);

/* What its widgets and glyphs take on the heap. */
size_t content_cost(const struct content *content);

/* Enlarges `cols` and `rows` to take in its widgets and cursor. */
void content_widen_bounds(const struct content *content, struct scene_settings *bounds);
