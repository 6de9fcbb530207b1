/* The [tokens] section, whose keys the user names. No message ever quotes a secret. */
#pragma once

#include "common/ini.h"
#include "protocol/priority.h"

#define TOKENS_SECTION "tokens"

enum { TOKEN_NAME_SIZE = 64, TOKEN_SECRET_SIZE = 256 };

struct token {
	char name[TOKEN_NAME_SIZE];
	char secret[TOKEN_SECRET_SIZE]; /* padded with zeros */
	enum priority ceiling;
	bool admin;
};

struct tokens {
	struct token *list; /* to free() */
	size_t count;
};

/* What may follow a token's name in a key, ending in NULL. */
extern const char *const token_suffixes[];

bool tokens_read(struct tokens *tokens, const struct ini *ini, struct reason *why);

/* The token with this secret, or NULL. The time taken tells nothing about any token. */
const struct token *tokens_find(const struct tokens *tokens, const char *secret);
