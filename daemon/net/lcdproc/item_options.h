/* The options of LCDproc's menu items. */
#pragma once

#include "daemon/net/lcdproc/client.h"

/* A checkbox's states, in the order of their values. */
extern const char *const checkbox_states[];

/* These three are false if there is no room, and have then refused the command. */

/* Applies "-OPTION VALUE" pairs, and refuses each that is wrong. */
bool item_options_apply(struct lcdproc_client *client, struct item *item, char **args);

/* Replaces one of an item's strings: with a copy of `value`, or with a word of the client's as
 * UTF-8. */
bool item_store_string(struct lcdproc_client *client, char **field, const char *value);
bool item_store_text(struct lcdproc_client *client, char **field, const char *word);

/* Whether Enter or Escape can lead there: an item of the client's, or a word such as _quit_. */
bool item_is_destination(const struct lcdproc_client *client, const char *id);
