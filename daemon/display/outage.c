#include "daemon/display/outage.h"

#include "daemon/log.h"

enum { LOGGED_IN_FULL = 2, STEADY_MINUTES = 5 };

void outage_begin(struct outages *outages, const struct reason *why, int64_t now)
{
	if (now - outages->last_end >= STEADY_MINUTES * 60 * SECOND)
		outages->recent = 0;
	if (outages->recent < LOGGED_IN_FULL)
		log_warning("%s is offline: %s", outages->subject, why->text);
	else if (outages->recent == LOGGED_IN_FULL)
		log_warning("%s keeps dropping out, which is not logged again until it has "
		            "been steady for %d minutes: %s",
		            outages->subject, STEADY_MINUTES, why->text);
	if (outages->recent <= LOGGED_IN_FULL)
		outages->recent++;
}

void outage_end(struct outages *outages, int64_t now)
{
	outages->last_end = now;
	if (outages->recent <= LOGGED_IN_FULL)
		log_info("%s is back", outages->subject);
}
