#include "daemon/net/json/listing.h"

#include <inttypes.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/screens/notification.h"
#include "protocol/limits.h"

/* A name and an owner with every byte escaped, and the rest. */
enum { LONGEST_ENTRY = 6 * (LIMIT_NAME + SENDER_SIZE + 24) + 320 };

/* Each of these writers returns the end of what it wrote. */

/* Not jansson's: with 30,000 screens it would hold the loop ten times as long. */
static char *write_string(char *out, const char *text)
{
	*out++ = '"';
	for (const char *end = text + strlen(text); text < end;) {
		const char *valid_end = text + text_valid_size(text, (size_t)(end - text));

		for (; text < valid_end; text++) {
			if (*text == '"' || *text == '\\')
				*out++ = '\\';
			if ((unsigned char)*text < ' ')
				out += sprintf(out, "\\u%04x", (unsigned)*text);
			else
				*out++ = *text;
		}
		if (text < end) { /* an LCDproc client's name need not be UTF-8 */
			*out++ = '?';
			text++;
		}
	}
	*out++ = '"';
	return out;
}

static char *write_seconds(char *out, bool known, int64_t ns)
{
	int64_t milliseconds = MAX(ns, 0) / MILLISECOND;

	if (!known)
		return stpcpy(out, "null");
	out += sprintf(out, "%" PRId64 ".%03d", milliseconds / 1000, (int)(milliseconds % 1000));
	while (out[-1] == '0' && out[-2] != '.')
		out--;
	return out;
}

static char *write_notification(char *out, const struct stored_screen *stored)
{
	struct notification_status status = notification_status(stored);

	return out + sprintf(out, ",\"notification\":{\"level\":\"%s\",\"count\":%d,\"read\":%s}",
	                     status.level, status.count, status.read ? "true" : "false");
}

static char *write_screen(char *out, const struct scene *scene, struct screen *screen, int64_t now)
{
	const struct stored_screen *stored = stored_screen_of(screen);
	bool revoked = stored && stored->set->revoked;
	int64_t duration = stored ? stored->duration : screen->content.duration;

	if (stored && stored->notification)
		duration = notification_status(stored).duration;
	out = write_string(stpcpy(out, "{\"name\":"), screen->name);
	out = write_string(stpcpy(out, ",\"owner\":"), screen->owner);
	out = stpcpy(out, ",\"priority\":\"");
	out = stpcpy(out, priority_names[revoked ? stored->priority : screen->content.priority]);
	out = stpcpy(out, stored && stored->set->kept ? "\",\"keep\":true" : "\",\"keep\":false");
	out = stpcpy(out,
	             screen == scene_shown(scene) ? ",\"visible\":true" : ",\"visible\":false");
	out = write_seconds(stpcpy(out, ",\"ttl\":"), screen->expires != NEVER,
	                    screen->expires - now);
	out = write_seconds(stpcpy(out, ",\"duration\":"), duration != DURATION_AUTO, duration);
	if (scene_is_held(scene, screen))
		out = stpcpy(out, ",\"held\":true");
	if (revoked)
		out = stpcpy(out, ",\"revoked\":true");
	if (stored && stored->notification)
		out = write_notification(out, stored);
	return stpcpy(out, "}");
}

json_t *listing_entry(const struct hub *hub, struct screen *screen)
{
	char entry[LONGEST_ENTRY];

	write_screen(entry, hub->scene, screen, clock_now());
	return alloc_check(json_loads(entry, 0, NULL));
}

struct evbuffer *listing_new(struct hub *hub)
{
	struct evbuffer *listing = alloc_check(evbuffer_new());
	size_t room = MAX(hub->queue_limit - MIN(hub->queued, hub->queue_limit), LIMIT_LINE);
	const char *separator = "";
	int64_t now = clock_now();

	display_refresh(hub->display);
	evbuffer_add(listing, "[", 1);
	for (struct screen *screen = scene_next(hub->scene, NULL); screen;
	     screen = scene_next(hub->scene, screen)) {
		char entry[LONGEST_ENTRY];
		char *end = write_screen(stpcpy(entry, separator), hub->scene, screen, now);

		evbuffer_add(listing, entry, (size_t)(end - entry));
		separator = ",";
		if (evbuffer_get_length(listing) > room) {
			evbuffer_free(listing);
			return NULL;
		}
	}
	evbuffer_add(listing, "]", 1);
	return listing;
}
