#include "daemon/config/tokens.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/names.h"
#include "common/secret.h"
#include "daemon/config/option.h"

static bool token_set_secret(struct token *token, const char *value, struct reason *why)
{
	if (*token->secret)
		return reason_set(why, "token \"%s\" has a secret already", token->name);
	if (!*value || strlen(value) >= sizeof token->secret)
		return reason_set(why, "a secret takes 1 to %zu bytes", sizeof token->secret - 1);
	memcpy(token->secret, value, strlen(value));
	return true;
}

static bool token_set_file(struct token *token, const char *path, struct reason *why)
{
	char *secret = secret_read(path, why);

	if (!secret)
		return false;

	bool ok = token_set_secret(token, secret, why);

	free(secret);
	return ok;
}

static bool token_set_credential(struct token *token, const char *name, struct reason *why)
{
	const char *folder = getenv("CREDENTIALS_DIRECTORY");
	char path[PATH_MAX];

	if (!folder)
		return reason_set(
			why, "there are no credentials: add LoadCredential=%s:FILE to the unit",
			name);
	snprintf(path, sizeof path, "%s/%s", folder, name);
	return token_set_file(token, path, why);
}

static bool token_set_priority(struct token *token, const char *value, struct reason *why)
{
	return option_choice(&(struct config_option){ .names = priority_names }, value,
	                     &token->ceiling, why);
}

static bool token_set_admin(struct token *token, const char *value, struct reason *why)
{
	return option_flag(NULL, value, &token->admin, why);
}

const char *const token_suffixes[] = { ".file", ".credential", ".priority", ".admin", NULL };

/* In the order of the suffixes. */
static bool (*const setters[])(struct token *token, const char *value, struct reason *why) = {
	token_set_file,
	token_set_credential,
	token_set_priority,
	token_set_admin,
};

/* Adds the token if it is new. */
static struct token *token_named(struct tokens *tokens, const char *name, size_t length)
{
	for (size_t i = 0; i < tokens->count; i++)
		if (!strncasecmp(tokens->list[i].name, name, length) &&
		    !tokens->list[i].name[length])
			return &tokens->list[i];
	tokens->list = alloc_resize(tokens->list, tokens->count + 1, sizeof(struct token));

	struct token *token = &tokens->list[tokens->count++];
	*token = (struct token){ .ceiling = PRIORITY_INPUT };
	memcpy(token->name, name, length);
	return token;
}

static bool token_apply(struct tokens *tokens, const struct ini_entry *entry, struct reason *why)
{
	const char *suffix = strchrnul(entry->key, '.');
	size_t length = (size_t)(suffix - entry->key);

	if (!length || length >= TOKEN_NAME_SIZE)
		return reason_set(why, "a token's name takes 1 to %d bytes", TOKEN_NAME_SIZE - 1);
	struct token *token = token_named(tokens, entry->key, length);
	if (!*suffix)
		return token_set_secret(token, entry->value, why);
	for (size_t i = 0; i < COUNT(setters); i++)
		if (!strcasecmp(token_suffixes[i], suffix))
			return setters[i](token, entry->value, why);

	const char *meant = names_suggest(token_suffixes, suffix);

	if (!meant)
		return reason_set(why, "unknown key. A token's name has no dot");
	return reason_set(why, "unknown key; did you mean \"%s%s\"? A token's name has no dot",
	                  token->name, meant);
}

static bool token_check(struct tokens *tokens, const struct ini_entry *entry, struct reason *why)
{
	const struct token *token = token_named(tokens, entry->key, strcspn(entry->key, "."));
	const struct token *found = tokens_find(tokens, token->secret);

	if (!*token->secret)
		return reason_set(why, "token \"%s\" has no secret", token->name);
	if (found != token)
		return reason_set(why, "token \"%s\" has the same secret", found->name);
	return true;
}

static bool each_entry(struct tokens *tokens, const struct ini *ini, struct reason *why,
                       bool (*step)(struct tokens *, const struct ini_entry *, struct reason *))
{
	for (size_t i = 0; i < ini->count; i++) {
		const struct ini_entry *entry = &ini->entries[i];
		struct reason cause;

		if (strcasecmp(entry->section, TOKENS_SECTION) != 0)
			continue;
		/* A secret in base64, pasted alone, would pass for a name. */
		if (!entry->value[strspn(entry->value, "=")])
			return reason_set(why, "%s:%d: expected NAME = secret", ini->path,
			                  entry->line);
		if (!step(tokens, entry, &cause))
			return ini_error_at(ini, entry, why, "%s", cause.text);
	}
	return true;
}

bool tokens_read(struct tokens *tokens, const struct ini *ini, struct reason *why)
{
	if (!each_entry(tokens, ini, why, token_apply))
		return false;
	return each_entry(tokens, ini, why, token_check);
}

const struct token *tokens_find(const struct tokens *tokens, const char *secret)
{
	const struct token *found = NULL;
	char offered[TOKEN_SECRET_SIZE] = { 0 };

	/* A secret that is too long fills the last byte, which is zero in every token. */
	memcpy(offered, secret, strnlen(secret, sizeof offered));
	for (size_t i = 0; i < tokens->count; i++) {
		volatile unsigned char difference = 0;

		for (size_t at = 0; at < sizeof offered; at++)
			difference |= (unsigned char)(offered[at] ^ tokens->list[i].secret[at]);
		if (!difference)
			found = &tokens->list[i];
	}
	return found;
}
