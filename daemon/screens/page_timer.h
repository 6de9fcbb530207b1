/* Starts the time of a notification's page once the display says that the page is on the glass. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/scene/scene.h"

struct page_timer;

struct page_timer *page_timer_new(struct event_base *base, struct scene *scene,
                                  struct display *display);
void page_timer_free(struct page_timer *timer);

/* Call when a new page is drawn, which may be in the middle of a render. */
void page_timer_restart(struct page_timer *timer);
