/* The options of LCDproc's menu items. */
#pragma once

#include "daemon/net/lcdproc/client.h"

/* A checkbox's states, in the order of their values. */
extern const char *const checkbox_states[];

/* Applies "-OPTION VALUE" pairs, and refuses each that is wrong. */
void item_options_apply(struct lcdproc_client *client, struct item *item, char **args);

/* Whether Enter or Escape can lead there: an item of the client's, or a word such as _quit_. */
bool item_is_destination(const struct lcdproc_client *client, const char *id);
