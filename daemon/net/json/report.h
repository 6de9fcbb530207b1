/* What the daemon says about itself. Each adds its members to a reply or an event. */
#pragma once

#include <jansson.h>

#include "daemon/net/hub.h"

void report_picture(struct hub *hub, bool dots, json_t *message);
void report_panel(struct hub *hub, json_t *message);
void report_info(struct hub *hub, json_t *message);

void report_stats(struct hub *hub, json_t *message);

/* The name of the screen on the display, or null. */
json_t *report_shown(const struct hub *hub);
