/*
 * Every plan has four parts, any of which may be empty: early writes to DDRAM, a move of the whole
 * picture, writes to CGRAM, and the remaining writes to DDRAM. Each plan that could win is tried on
 * a copy of the batch. docs/planner.md has the reasoning.
 */
#include "daemon/drivers/hd44780/planner.h"

#include <stdlib.h>

enum move { MOVE_SHIFT, MOVE_HOME, MOVE_CLEAR };

struct plan {
	enum move move;
	int steps;  /* of a shift: to the left, or negative */
	bool eager; /* writes early all that it may, not just what keeps a glyph in its cell */
};

/* One controller's shadow, and the target to which it must be brought. */
struct task {
	const struct batch *from;
	int chip;
	const struct shadow *shadow;
	const struct target *target;
	unsigned redefined; /* a bit for each code whose glyph changes */
	int rows;           /* of those glyphs that differ */
};

static struct task task_of(const struct batch *from, int chip, const struct target *target)
{
	struct task task = { from, chip, &from->shadows[chip], target, 0, 0 };

	for (int slot = 0; slot < from->geometry.slots; slot++) {
		int code = geometry_slot_code(&from->geometry, slot);
		int first = geometry_glyph_place(code);

		for (int place = first; place < first + from->geometry.glyph_rows; place++) {
			if (target->memory[place] != ANY &&
			    target->memory[place] != task.shadow->memory[place]) {
				task.redefined |= 1U << code;
				task.rows++;
			}
		}
	}
	return task;
}

static int code_now(const struct task *task, int cell)
{
	return task->shadow
	        ->memory[geometry_along(&task->from->geometry, cell, task->shadow->shift)];
}

/*
 * Whether `code` may be at `place` while the display has this shift. A ROM code always may. A
 * glyph's code may only be under a cell that had that glyph or is to get it; and if the glyph is
 * redefined, only under a cell that had it and, during the upload, is also to get it.
 */
static bool is_safe(const struct task *task, int place, int code, int shift, bool uploading)
{
	int cell = geometry_along(&task->from->geometry, place, -shift);

	if (code >= FIRST_ROM_CODE || task->target->memory[cell] == ANY)
		return true;

	bool had = code_now(task, cell) == code;
	bool gets = task->target->memory[cell] == code;

	if (task->redefined >> code & 1)
		return had && (gets || !uploading);
	return had || gets;
}

static int final_shift(const struct task *task, struct plan plan)
{
	return plan.move == MOVE_SHIFT ? task->shadow->shift + plan.steps : 0;
}

/* Whether a code may be at a place from before the move until after the upload. */
static bool may_stay(const struct task *task, struct plan plan, int place, int code)
{
	int step = plan.steps < 0 ? -1 : 1;

	for (int steps = 0; steps != plan.steps + step && code < FIRST_ROM_CODE; steps += step)
		if (!is_safe(task, place, code, task->shadow->shift + steps, false))
			return false;
	return is_safe(task, place, code, final_shift(task, plan), true);
}

/* What to write at a place before the move, or ANY. */
static int16_t early_value(const struct task *task, struct plan plan, int place, int16_t wanted)
{
	bool ready = wanted != ANY && may_stay(task, plan, place, wanted);

	if (!may_stay(task, plan, place, task->shadow->memory[place]))
		return (int16_t)(ready ? wanted : ' ');
	return (int16_t)(ready && plan.eager ? wanted : ANY);
}

static void carry_out(const struct task *task, struct plan plan, struct batch *batch)
{
	int16_t early[DDRAM_SIZE], late[DDRAM_SIZE];
	int chip = task->chip, shift = final_shift(task, plan);

	for (int cell = 0; cell < DDRAM_SIZE; cell++) {
		int place = geometry_along(&batch->geometry, cell, shift);

		late[place] = task->target->memory[cell];
		early[place] = early_value(task, plan, place, late[place]);
	}
	if (plan.move != MOVE_CLEAR)
		runs_write(batch, chip, early, 0, DDRAM_SIZE);
	if (plan.move != MOVE_SHIFT)
		batch_command(batch, 1U << chip, plan.move == MOVE_CLEAR ? CLEAR : RETURN_HOME);
	for (int n = abs(plan.steps); n > 0; n--)
		batch_command(batch, 1U << chip, plan.steps > 0 ? SHIFT_LEFT : SHIFT_RIGHT);
	runs_write(batch, chip, task->target->memory, DDRAM_SIZE, MEMORY_SIZE);
	runs_write(batch, chip, late, 0, DDRAM_SIZE);
	planner_place_cursor(batch, chip, task->target);
}

/* The cells that are wrong at some shift. */
static int count_wrong(const struct task *task, int shift)
{
	int wrong = 0;

	for (int cell = 0; cell < DDRAM_SIZE; cell++) {
		int wanted = task->target->memory[cell];

		if (wanted == ANY)
			continue;
		if (wanted !=
		    task->shadow->memory[geometry_along(&task->from->geometry, cell, shift)])
			wrong++;
	}
	return wrong;
}

/* Whether most cells change, or nearly all the text. If not, a Clear would blink what stays. */
static bool replaces_most(const struct task *task)
{
	int cells = 0, kept = 0, changed = count_wrong(task, task->shadow->shift);

	for (int cell = 0; cell < DDRAM_SIZE; cell++) {
		int wanted = task->target->memory[cell];

		if (wanted != ANY)
			cells++;
		if (wanted != ' ' && wanted == code_now(task, cell))
			kept++;
	}
	return 2 * changed > cells || changed > 4 * kept;
}

struct choice {
	bool at_home; /* only plans that end at shift 0 are allowed */
	struct plan plan;
	int64_t cost;
	size_t ops;
};

static void try_plan(const struct task *task, struct plan plan, struct choice *best)
{
	struct batch trial = *task->from;

	trial.ops = NULL;
	trial.cost = 0;
	trial.count = 0;
	carry_out(task, plan, &trial);
	if (trial.cost < best->cost)
		*best = (struct choice){ best->at_home, plan, trial.cost, trial.count };
}

static void try_move(const struct task *task, enum move move, int steps, struct choice *best)
{
	const struct bus_costs *costs = &task->from->traits.costs;
	struct plan plan = { move, steps, true };
	int64_t least = move == MOVE_HOME ? costs->clear : (int64_t)abs(steps) * costs->command;

	if (best->at_home && final_shift(task, plan) % task->from->geometry.line_length)
		return;
	/* A lower bound, which leaves out address changes, rules out most moves cheaply. */
	least += (int64_t)task->rows * costs->data;
	if (least >= best->cost ||
	    least + (int64_t)count_wrong(task, final_shift(task, plan)) * costs->data >= best->cost)
		return;
	try_plan(task, plan, best);
	plan.eager = false;
	try_plan(task, plan, best);
}

/* Of equal plans the first wins, so the picture does not move without gain. */
static struct choice choose(const struct task *task)
{
	bool replaces = replaces_most(task);
	const struct geometry *geometry = &task->from->geometry;
	int most_steps = geometry->no_shift ? 0 : geometry->line_length / 2;
	struct choice best = { .at_home = replaces && task->target->must_end_home,
		               .cost = INT64_MAX };

	try_move(task, MOVE_SHIFT, 0, &best);
	for (int steps = 1; steps <= most_steps; steps++) {
		try_move(task, MOVE_SHIFT, steps, &best);
		try_move(task, MOVE_SHIFT, -steps, &best);
	}
	try_move(task, MOVE_HOME, 0, &best);
	if (replaces && !task->from->geometry.oled)
		try_plan(task, (struct plan){ .move = MOVE_CLEAR }, &best);
	return best;
}

void planner_draw(struct batch *batch, int chip, const struct target *target)
{
	struct task task = task_of(batch, chip, target);
	struct choice best = choose(&task);

	/* One op, such as a typed character, takes the cursor straight to where it belongs. */
	if (task.shadow->control & CURSOR_ANY && best.ops > 1) {
		planner_hide_cursor(batch, chip);
		best = choose(&task);
	}
	carry_out(&task, best.plan, batch);
}

void planner_go_home(struct batch *batch, int chip, const struct target *target)
{
	struct task task = task_of(batch, chip, target);

	planner_hide_cursor(batch, chip);
	carry_out(&task, (struct plan){ .move = MOVE_HOME, .eager = true }, batch);
}

bool planner_can_go_home_unseen(const struct batch *batch, int chip)
{
	const struct geometry *geometry = &batch->geometry;
	int shift = batch->shadows[chip].shift;

	return !shift ||
	       (shift >= geometry->window && shift <= geometry->line_length - geometry->window);
}

void planner_hide_cursor(struct batch *batch, int chip)
{
	if (batch->shadows[chip].control & CURSOR_ANY)
		batch_command(batch, 1U << chip, DISPLAY_ON);
}

void planner_place_cursor(struct batch *batch, int chip, const struct target *target)
{
	const struct shadow *shadow = &batch->shadows[chip];

	if (target->control & CURSOR_ANY)
		batch_seek(batch, chip,
		           geometry_along(&batch->geometry, target->cursor, shadow->shift));
	if (shadow->control != target->control)
		batch_command(batch, 1U << chip, target->control);
}
