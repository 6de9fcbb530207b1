#include "daemon/net/lcdproc/pace.h"

/* A client that lets this long go by has a pace of its own. */
#define PAUSE (2 * MILLISECOND)

enum { FREE_ROUNDS = 64 };

bool pace_end_round(struct pace *pace, int widget_count, int64_t now)
{
	if (!pace->has_commands)
		return false;

	bool idle = !pace->has_changes && now - pace->last_round < PAUSE;
	int allowed = FREE_ROUNDS + widget_count;

	*pace = (struct pace){ .idle_rounds = idle ? MIN(pace->idle_rounds, allowed) + 1 : 0,
		               .last_round = now };
	return pace->idle_rounds > allowed;
}
