#include "daemon/scene/ambience.h"

#include "common/macros.h"

#define SWEEP_STEP (80 * MILLISECOND)
enum { SWEEP_WIDTH = 4 }; /* wide enough that each cell has time to turn fully dark */

void ambience_wake(struct ambience *ambience, int64_t now)
{
	ambience->roused = ambience->still_since = now;
}

/* Returns the time to its next change. */
static int64_t blink_apply(struct blink blink, int64_t time, struct frame *frame)
{
	int64_t left = blink.period - time % blink.period;

	frame->light ^= left <= blink.length;
	return left > blink.length ? left - blink.length : left;
}

static int64_t light_apply(const struct ambience *ambience, const struct scene_settings *settings,
                           const struct screen *screen, int64_t now, struct frame *frame)
{
	static const struct blink attention = { SECOND, SECOND / 3 };
	const struct content *content = &screen->content;
	bool alert = content->priority == PRIORITY_ALERT;
	int64_t shown_for = screen->age - screen->raised;

	frame->light = (ambience->override ? ambience->override : content->light) != LIGHT_OFF;
	if (ambience->override)
		return NEVER;
	if (content->blink.period)
		return now + blink_apply(content->blink, shown_for, frame);
	if (content->light)
		return NEVER;
	if (alert && shown_for < settings->alert_blink)
		return now + blink_apply(attention, shown_for, frame);
	if (!settings->light_timeout || ambience->urgent)
		return NEVER;
	frame->light = now < ambience->roused + settings->light_timeout;
	return frame->light ? ambience->roused + settings->light_timeout : NEVER;
}

static int64_t saver_sweep(struct ambience *ambience, int64_t period, int64_t now,
                           struct frame *frame)
{
	int64_t began = ambience->still_since + period;
	int64_t front = (now - began) / SWEEP_STEP;

	if (front >= frame->cols + SWEEP_WIDTH - 1) {
		ambience->still_since = now;
		return now + period;
	}
	for (int row = 0; row < frame->rows; row++)
		for (int col = 0; col < frame->cols; col++)
			if (col <= front && col > front - SWEEP_WIDTH)
				frame->cells[row][col] = (struct cell){ .ch = FULL_BLOCK };
	return began + (front + 1) * SWEEP_STEP;
}

int64_t ambience_apply(struct ambience *ambience, const struct scene_settings *settings,
                       const struct screen *screen, int64_t now, struct frame *frame)
{
	bool urgent = screen->content.priority >= PRIORITY_ALERT;

	if (urgent || ambience->urgent)
		ambience->roused = now;
	ambience->urgent = urgent;

	int64_t next = light_apply(ambience, settings, screen, now, frame);
	if (!frame_same_content(frame, &ambience->last)) {
		ambience->last = *frame;
		ambience->still_since = now;
	}
	if (!settings->saver)
		return next;
	if (now < ambience->still_since + settings->saver)
		return MIN(next, ambience->still_since + settings->saver);
	/* An alert must be there when someone comes to look, so it is swept, never put out. */
	if (settings->saver_mode == SAVER_SWEEP || screen->content.priority == PRIORITY_ALERT) {
		int64_t step = saver_sweep(ambience, settings->saver, now, frame);

		return MIN(next, step);
	}
	frame_init(frame, frame->cols, frame->rows);
	frame->light = ambience->override == LIGHT_ON;
	return NEVER;
}
