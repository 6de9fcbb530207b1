#include "daemon/scene/backlight.h"

#include "common/macros.h"

/* Returns the time to the blink's next change. */
static int64_t blink_apply(struct blink blink, int64_t time, bool *on)
{
	int64_t left = blink.period - time % blink.period;

	if (left > blink.length)
		return left - blink.length;
	*on = !*on;
	return left;
}

/* Returns when `*on` next changes. */
static int64_t decide(const struct backlight_state *state, const struct scene_settings *settings,
                      const struct screen *screen, int64_t now, bool *on)
{
	static const struct blink attention = { SECOND, SECOND / 3 };
	const struct content *content = &screen->content;
	int64_t shown_for = screen->age - screen->raised;
	int64_t timeout = state->woken_at + settings->light_timeout;

	if (settings->light_mode != LIGHT_MODE_AUTO) {
		*on = settings->light_mode == LIGHT_MODE_ON;
		return NEVER;
	}
	if (state->override != LIGHT_AUTO) {
		*on = state->override == LIGHT_ON;
		return NEVER;
	}
	*on = content->light != LIGHT_OFF;
	if (content->blink.period)
		return now + blink_apply(content->blink, shown_for, on);
	if (content->light != LIGHT_AUTO)
		return NEVER;
	if (content->priority == PRIORITY_ALERT && shown_for < settings->alert_blink)
		return now + blink_apply(attention, shown_for, on);
	if (!settings->light_timeout || state->urgent)
		return NEVER;
	*on = now < timeout;
	return *on ? timeout : NEVER;
}

int64_t backlight_apply(struct backlight_state *state, const struct scene_settings *settings,
                        const struct screen *screen, int64_t now, struct frame *frame)
{
	bool urgent = screen->content.priority >= PRIORITY_ALERT;
	bool on;

	if (urgent || state->urgent)
		state->woken_at = now;
	state->urgent = urgent;

	int64_t next = decide(state, settings, screen, now, &on);

	frame->light.level = on ? FULL_LIGHT : 0;
	return next;
}
