/* Hears from the kernel when this machine's IPv4 addresses change. Nothing polls. */
#pragma once

#include <event2/event.h>

struct address_watch;

/* NULL where netlink is not allowed. */
struct address_watch *address_watch_new(struct event_base *base, void (*changed)(void *context),
                                        void *context);
void address_watch_free(struct address_watch *watch);
