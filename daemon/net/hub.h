/* What every connection shares, whatever it speaks. server.c puts it together. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/display/display.h"
#include "daemon/scene/menu/menu.h"
#include "daemon/scene/scene.h"
#include "daemon/screens/budget.h"
#include "daemon/screens/sender.h"

struct hub {
	struct event_base *base;
	const struct config *config;
	struct scene *scene;
	struct display *display;
	struct menu *menu;
	struct keys *keys;
	struct store *store;
	struct saver *saver;
	struct page_timer *page_timer;
	struct events *events;
	struct budget budget;

	TAILQ_HEAD(, peer) peers;
	int peer_count;
	LIST_HEAD(, lingering_socket) lingering;
	size_t queued, queue_limit; /* bytes of everyone's output */
	struct shedder *shedder;

	int64_t started;
	uint64_t accepted, refused, requests, errors;
};
