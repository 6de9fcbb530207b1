#include "daemon/scene/backlight.h"

#include "common/macros.h"

/* How long a key lights the night, unless the time-out is shorter. */
#define NIGHT_WAKE (30 * SECOND)

static void wake_from_night(struct backlight_state *state, const struct scene_settings *settings,
                            int64_t now)
{
	int64_t timeout = settings->light_timeout;

	state->awake_until = now + (timeout ? MIN(timeout, NIGHT_WAKE) : NIGHT_WAKE);
}

void backlight_wake(struct backlight_state *state, const struct scene_settings *settings,
                    int64_t now)
{
	state->woken_at = now;
	state->asleep = false;
	wake_from_night(state, settings, now);
}

/* A demand for light lasts from one drawing to the next, and the time-outs start when it ends. */
static void note_demands(struct backlight_state *state, const struct scene_settings *settings,
                         const struct content *content, int64_t now)
{
	if (state->demanded)
		state->woken_at = now;
	if (state->wakes_at_night)
		wake_from_night(state, settings, now);
	state->demanded = content->priority >= PRIORITY_ALERT || content->light == LIGHT_ON;
	state->wakes_at_night = content->wakes_at_night;
}

static void style_apply(const struct light_style *style, struct backlight *light)
{
	if (style->has_level)
		light->level = style->level;
	if (style->has_color)
		light->color = style->color;
}

/* The light while it is on and not dimmed. */
static struct backlight full_light(const struct backlight_state *state,
                                   const struct scene_settings *settings,
                                   const struct content *content)
{
	struct backlight light = settings->light;

	style_apply(&content->style, &light);
	style_apply(&state->override.style, &light);
	if (content->color_is_signal)
		light.color = content->style.color;
	return light;
}

/* Whether the configuration or a request holds the light on or off. */
static enum light forced_state(const struct backlight_state *state,
                               const struct scene_settings *settings)
{
	if (settings->light_mode == LIGHT_MODE_AUTO)
		return state->override.state;
	return settings->light_mode == LIGHT_MODE_ON ? LIGHT_ON : LIGHT_OFF;
}

/* Each of these three changes its last argument as of now, and returns when to ask it again. */

static int64_t dim_when_idle(const struct backlight_state *state,
                             const struct scene_settings *settings, int64_t now, int *level)
{
	int64_t timeout = state->woken_at + settings->light_timeout;

	if (!settings->light_timeout || state->demanded)
		return NEVER;
	if (now < timeout)
		return timeout;
	*level = MIN(*level, settings->idle_level);
	return NEVER;
}

static int64_t dim_at_night(const struct backlight_state *state,
                            const struct scene_settings *settings, struct moment moment, int *level)
{
	int64_t left;

	if (!night_is_set(settings->night) || state->wakes_at_night)
		return NEVER;
	if (moment.now < state->awake_until)
		return state->awake_until;
	if (night_includes(settings->night, moment.wall, &left))
		*level = MIN(*level, settings->night_level);
	return moment.now + left;
}

static int64_t blink(const struct scene_settings *settings, const struct screen *screen,
                     int64_t now, bool *on)
{
	const struct content *content = &screen->content;
	int64_t shown_for = screen->age - screen->raised;
	bool new_alert = content->priority == PRIORITY_ALERT && shown_for < settings->alert_blink;
	struct blink rhythm = content->blink;

	if (!rhythm.period && new_alert && content->light == LIGHT_AUTO)
		rhythm = (struct blink){ SECOND, SECOND / 3 };
	if (!rhythm.period)
		return NEVER;

	int64_t left = rhythm.period - shown_for % rhythm.period;

	if (left > rhythm.length)
		return now + left - rhythm.length;
	*on = !*on;
	return now + left;
}

int64_t backlight_apply(struct backlight_state *state, const struct scene_settings *settings,
                        const struct screen *screen, bool blanked, struct moment moment,
                        struct backlight *light)
{
	const struct content *content = &screen->content;
	enum light forced = forced_state(state, settings);
	bool on = content->light != LIGHT_OFF;

	note_demands(state, settings, content, moment.now);
	*light = full_light(state, settings, content);
	state->asleep = blanked && forced == LIGHT_AUTO;
	if (forced == LIGHT_ON)
		return NEVER;
	if (forced == LIGHT_OFF || blanked) {
		light->level = 0;
		return NEVER;
	}

	int full_level = light->level;
	int64_t idle = NEVER, night = dim_at_night(state, settings, moment, &light->level);

	if (!content->blink.period)
		idle = dim_when_idle(state, settings, moment.now, &light->level);
	state->asleep = on && light->level < full_level;

	int64_t toggle = light->level ? blink(settings, screen, moment.now, &on) : NEVER;

	if (!on)
		light->level = 0;
	return MIN(toggle, MIN(idle, night));
}
