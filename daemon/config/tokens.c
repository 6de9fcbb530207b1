#include "daemon/config/tokens.h"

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

/* What may follow "NAME." in a key. */
static const struct {
	const char *suffix;
	bool (*set)(struct token *token, const char *value, struct reason *why);
} properties[] = {
	{ ".file", token_set_file },
	{ ".credential", token_set_credential },
	{ ".priority", token_set_priority },
	{ ".admin", token_set_admin },
};

static struct token *token_named(struct config *config, const char *name, size_t length)
{
	for (size_t i = 0; i < config->token_count; i++)
		if (!strncasecmp(config->tokens[i].name, name, length) &&
		    !config->tokens[i].name[length])
			return &config->tokens[i];
	config->tokens =
		alloc_resize(config->tokens, config->token_count + 1, sizeof(struct token));

	struct token *token = &config->tokens[config->token_count++];
	*token = (struct token){ .ceiling = PRIORITY_INPUT };
	memcpy(token->name, name, length);
	return token;
}

static bool token_apply(struct config *config, const struct ini_entry *entry, struct reason *why)
{
	const char *suffix = strchrnul(entry->key, '.'), *suffixes[COUNT(properties) + 1] = { 0 };
	size_t length = (size_t)(suffix - entry->key);

	if (!length || length >= TOKEN_NAME_SIZE)
		return reason_set(why, "a token's name takes 1 to %d bytes", TOKEN_NAME_SIZE - 1);
	struct token *token = token_named(config, entry->key, length);
	if (!*suffix)
		return token_set_secret(token, entry->value, why);
	for (size_t i = 0; i < COUNT(properties); i++) {
		if (!strcasecmp(properties[i].suffix, suffix))
			return properties[i].set(token, entry->value, why);
		suffixes[i] = properties[i].suffix;
	}

	const char *meant = names_suggest(suffixes, suffix);

	if (!meant)
		return reason_set(why, "unknown key. A token's name has no dot");
	return reason_set(why, "unknown key; did you mean \"%s%s\"? A token's name has no dot",
	                  token->name, meant);
}

static bool token_check(struct config *config, const struct ini_entry *entry, struct reason *why)
{
	const struct token *token = token_named(config, entry->key, strcspn(entry->key, "."));
	const struct token *found = tokens_find(config, token->secret);

	if (!*token->secret)
		return reason_set(why, "token \"%s\" has no secret", token->name);
	return found == token || reason_set(why, "token \"%s\" has the same secret", found->name);
}

static bool each_entry(struct config *config, const struct ini *ini, struct reason *why,
                       bool (*step)(struct config *, const struct ini_entry *, struct reason *))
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
		if (!step(config, entry, &cause))
			return ini_error_at(ini, entry, why, "%s", cause.text);
	}
	return true;
}

bool tokens_read(struct config *config, const struct ini *ini, struct reason *why)
{
	return each_entry(config, ini, why, token_apply) &&
	       each_entry(config, ini, why, token_check);
}

const struct token *tokens_find(const struct config *config, const char *secret)
{
	const struct token *found = NULL;
	char offered[TOKEN_SECRET_SIZE] = { 0 };

	memcpy(offered, secret, strnlen(secret, sizeof offered)); /* too long, it matches nothing */
	for (size_t i = 0; i < config->token_count; i++) {
		volatile unsigned char difference = 0;

		for (size_t at = 0; at < sizeof offered; at++)
			difference |= (unsigned char)(offered[at] ^ config->tokens[i].secret[at]);
		if (!difference)
			found = &config->tokens[i];
	}
	return found;
}
