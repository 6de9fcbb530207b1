#include "daemon/scene/screensaver.h"

#include "common/macros.h"

#define SWEEP_STEP (80 * MILLISECOND)
enum { SWEEP_WIDTH = 4 }; /* wide enough that each cell has time to turn fully dark */

/* Returns when the saver next changes the frame. */
static int64_t sweep(struct screensaver *saver, int64_t period, int64_t now, struct frame *frame)
{
	int64_t began = saver->still_since + period;
	int64_t front = (now - began) / SWEEP_STEP;

	if (front >= frame->cols + SWEEP_WIDTH - 1) {
		saver->still_since = now;
		return now + period;
	}
	for (int row = 0; row < frame->rows; row++)
		for (int col = 0; col < frame->cols; col++)
			if (col <= front && col > front - SWEEP_WIDTH)
				frame->cells[row][col] = (struct cell){ .ch = FULL_BLOCK };
	return began + (front + 1) * SWEEP_STEP;
}

bool screensaver_apply(struct screensaver *saver, const struct scene_settings *settings,
                       const struct screen *screen, int64_t now, struct frame *frame, int64_t *next)
{
	if (!frame_same_content(frame, &saver->last)) {
		saver->last = *frame;
		saver->still_since = now;
	}
	if (!settings->saver)
		return false;
	if (now < saver->still_since + settings->saver) {
		*next = MIN(*next, saver->still_since + settings->saver);
		return false;
	}
	/* An alert must be there when someone comes to look, so it is swept, never blanked. */
	if (settings->saver_mode == SAVER_SWEEP || screen->content.priority == PRIORITY_ALERT) {
		int64_t step = sweep(saver, settings->saver, now, frame);

		*next = MIN(*next, step);
		return false;
	}
	frame_init(frame, frame->cols, frame->rows);
	return true;
}
