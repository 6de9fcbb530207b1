/* An LCDproc client's screens. */
#pragma once

#include "daemon/net/lcdproc/client.h"

enum heartbeat_request { HEARTBEAT_OPEN, HEARTBEAT_ON, HEARTBEAT_OFF };

/* The settings that a screen's widgets were made for. */
struct fitting {
	int cols;
	bool split_kana;
	uint32_t encoding; /* its checksum */
};

struct lcdproc_screen {
	struct screen base; /* first, so that its handlers can find the rest */
	struct lcdproc_client *client;
	struct widget *body; /* the frame that holds the client's widgets */
	struct widget *heartbeat;
	TAILQ_HEAD(lcdproc_widgets, lcdproc_widget) widgets; /* oldest first, those in frames too */
	int widget_count;
	int width, height; /* 0 is the display's */
	int duration;      /* in ticks; 0 is the configured turn */
	struct light_request light;
	enum heartbeat_request heartbeat_request;
	struct fitting fitting;
	size_t bytes; /* charged for it, without its widgets */
};

/* If there is no such screen, it refuses the command and returns NULL. */
struct lcdproc_screen *lcdproc_screen_require(struct lcdproc_client *client, const char *id);

/* Call after any change. */
void lcdproc_screen_update(struct lcdproc_screen *screen);
