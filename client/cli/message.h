/* Reading the members of a request, a reply or an event. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* The member's text, or "" if it is missing or is no string. */
const char *message_text(const json_t *message, const char *member);

/* Whether the member is this text. */
bool message_has(const json_t *message, const char *member, const char *text);

/* Whether the member is `true`. */
bool message_flag(const json_t *message, const char *member);

/* Whether an array holds this text. */
bool message_lists(const json_t *array, const char *text);

/* Whether the `screens` of a reply to `list` hold this one. */
bool message_lists_screen(const json_t *screens, const char *name, bool kept);

/* Whether a reply refuses a screen because part of it lies outside the display. */
bool message_is_misfit(const json_t *reply);

/* Whether a reply refuses a member that the daemon is too old to know. */
bool message_is_unknown_member(const json_t *reply, const char *member);
