#include "daemon/net/rights.h"

#include <string.h>

#include "daemon/log.h"
#include "daemon/net/peer.h"
#include "daemon/screens/store.h"

static const struct token *token_of(const struct tokens *tokens, const char *sender)
{
	if (strncmp(sender, TOKEN_SENDER, strlen(TOKEN_SENDER)) != 0)
		return NULL;
	for (size_t i = 0; i < tokens->count; i++)
		if (!strcasecmp(tokens->list[i].name, sender + strlen(TOKEN_SENDER)))
			return &tokens->list[i];
	return NULL;
}

/* Whether the sender can no longer connect. */
static bool is_revoked(const struct tokens *tokens, const char *sender)
{
	if (!strcmp(sender, LOCAL_SENDER))
		return tokens->count > 0;
	return !strncmp(sender, TOKEN_SENDER, strlen(TOKEN_SENDER)) && !token_of(tokens, sender);
}

static enum priority ceiling_of(const struct tokens *tokens, const char *sender)
{
	const struct token *token = token_of(tokens, sender);

	return token ? token->ceiling : PRIORITY_INPUT;
}

/*
 * A token that is deleted while the daemon runs takes its screens with it. Those that a state file
 * has for an unknown sender are only lowered: the file may have outlived a mistake in the settings.
 */
static void review_kept_set(struct screen_set *set, const struct tokens *tokens,
                            const struct tokens *before)
{
	int count = set->screens.count + set->notifications.count;

	set->ceiling = ceiling_of(tokens, set->owner);
	set->revoked = is_revoked(tokens, set->owner);
	if (set->revoked && count && before && token_of(before, set->owner)) {
		log_info("%s is revoked; removed what it kept (%d)", set->owner, count);
		screen_set_clear(set);
	}
}

void rights_apply(struct hub *hub, const struct tokens *before)
{
	const struct tokens *tokens = &hub->config->tokens;
	const char *light_owner = store_light_owner(hub->store);

	peers_review(hub);
	for (struct screen_set *set = store_next_set(hub->store, NULL); set;
	     set = store_next_set(hub->store, set))
		review_kept_set(set, tokens, before);
	store_apply_ceilings(hub->store);
	if (is_revoked(tokens, light_owner) || ceiling_of(tokens, light_owner) < PRIORITY_INPUT)
		store_override_light(hub->store, "",
		                     (struct light_override){ .state = LIGHT_AUTO });
}
