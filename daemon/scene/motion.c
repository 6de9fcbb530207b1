#include "daemon/scene/motion.h"

#include "common/macros.h"

struct motion motion_default(enum motion_kind kind)
{
	return (struct motion){
		.kind = kind, .step = SECOND / 3, .pause = SECOND, .stride = 1, .gap = 3
	};
}

/* Steps made `time` after setting off, when the first comes at the end of the pause. */
static int64_t motion_steps(const struct motion *motion, int64_t time)
{
	return time < motion->pause ? 0 : (time - motion->pause) / motion->step + 1;
}

static int motion_loop(struct motion *motion, const struct canvas *canvas, int period)
{
	struct drawing *drawing = canvas->drawing;
	int64_t steps = motion_steps(motion, drawing->now - motion->since);

	canvas_wake_in(canvas, motion->since + motion->pause + steps * motion->step - drawing->now);
	drawing->pass = MAX(drawing->pass, motion->pause + period * motion->step / motion->stride);
	/* Forgetting whole rounds keeps the place when a number in the text grows a digit. */
	motion->since += (steps - steps % period) * motion->step;
	return (int)(steps % period * motion->stride % period);
}

static int motion_shuttle(struct motion *motion, const struct canvas *canvas, int travel)
{
	struct drawing *drawing = canvas->drawing;
	int64_t last = (travel + motion->stride - 1) / motion->stride;
	int64_t leg = motion->pause + last * motion->step;
	int64_t time =
		(drawing->now - motion->since) % (motion->kind == MOTION_BOUNCE ? 2 * leg : leg);
	int64_t steps = motion_steps(motion, time % leg);
	int64_t due = motion->pause + steps * motion->step;
	int moved = (int)MIN(steps * motion->stride, travel);

	if (steps == last && motion->kind == MOTION_BOUNCE)
		due += motion->pause;
	canvas_wake_in(canvas, due - time % leg);
	drawing->pass =
		MAX(drawing->pass, motion->kind == MOTION_BOUNCE ? leg + motion->pause : leg);
	motion->since = drawing->now - time;
	return time < leg ? moved : travel - moved;
}

struct position motion_advance(struct motion *motion, const struct canvas *canvas, int content,
                               int window)
{
	const struct drawing *drawing = canvas->drawing;
	bool loops = motion->kind == MOTION_LOOP || motion->kind == MOTION_TICKER;
	struct position position = { .moving = motion->step > 0 };

	if (motion->kind == MOTION_NONE ||
	    content <= (motion->kind == MOTION_TICKER ? 0 : window)) {
		motion->started = false;
		return (struct position){ 0 };
	}
	if (!motion->started || motion->since < drawing->rewound)
		motion->since = drawing->now;
	motion->started = true;
	if (loops) {
		position.period = MAX(content + motion->gap, window);
		position.offset = position.period - motion->lead;
		if (position.moving)
			position.offset += motion_loop(motion, canvas, position.period);
		position.offset %= position.period;
	} else if (position.moving) {
		position.offset = motion_shuttle(motion, canvas, content - window);
	}
	return position;
}
