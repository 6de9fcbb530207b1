/* The [tokens] section, whose keys the user names. No message ever quotes a secret. */
#pragma once

#include "daemon/config/config.h"

#define TOKENS_SECTION "tokens"

bool tokens_read(struct config *config, const struct ini *ini, struct reason *why);

/* The token with this secret, or NULL. The time taken tells nothing about any token. */
const struct token *tokens_find(const struct config *config, const char *secret);
