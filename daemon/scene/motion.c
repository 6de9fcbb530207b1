#include "daemon/scene/motion.h"

#include "common/macros.h"

struct motion motion_default(enum motion_kind kind)
{
	return (struct motion){
		.kind = kind, .step = SECOND / 3, .pause = SECOND, .stride = 1, .gap = 3
	};
}

void motion_carry_on(struct motion *motion, const struct motion *old)
{
	motion->started = old->started && motion->kind == old->kind && motion->step == old->step;
	motion->since = old->since;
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
	/* `since` skips the finished rounds, so a change in the period does not move the text. */
	motion->since += (steps - steps % period) * motion->step;
	return (int)(steps % period * motion->stride % period);
}

/* For a bounce or a rewind, whose content is `travel` cells larger than its window. */
static int motion_back_and_forth(struct motion *motion, const struct canvas *canvas, int travel)
{
	struct drawing *drawing = canvas->drawing;
	bool bounces = motion->kind == MOTION_BOUNCE;
	int64_t last_step = (travel + motion->stride - 1) / motion->stride;
	int64_t one_way = motion->pause + last_step * motion->step;
	int64_t in_cycle = (drawing->now - motion->since) % (bounces ? 2 * one_way : one_way);
	int64_t steps = motion_steps(motion, in_cycle % one_way);
	int64_t next_step = motion->pause + steps * motion->step;
	int64_t pause_at_end = bounces ? motion->pause : 0;
	int moved = (int)MIN(steps * motion->stride, travel);

	if (steps == last_step)
		next_step += pause_at_end;
	canvas_wake_in(canvas, next_step - in_cycle % one_way);
	drawing->pass = MAX(drawing->pass, one_way + pause_at_end);
	motion->since = drawing->now - in_cycle;
	return in_cycle < one_way ? moved : travel - moved;
}

struct position motion_advance(struct motion *motion, const struct canvas *canvas, int content,
                               int window)
{
	const struct drawing *drawing = canvas->drawing;
	bool loops = motion->kind == MOTION_LOOP || motion->kind == MOTION_TICKER;
	struct position position = { .moving = motion->step > 0 };

	if (motion->kind == MOTION_NONE || !content ||
	    (content <= window && motion->kind != MOTION_TICKER)) {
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
		position.offset = motion_back_and_forth(motion, canvas, content - window);
	}
	return position;
}
