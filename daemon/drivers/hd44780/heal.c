#include "daemon/drivers/hd44780/heal.h"

#include "common/macros.h"
#include "daemon/drivers/hd44780/init.h"

void heal_begin(struct heal *heal, struct batch *batch, const struct bus_settings *bus,
                int64_t home_by)
{
	init_restore(batch, bus);
	heal->left = batch->geometry.chips * MEMORY_SIZE;
	heal->needs_home = batch_all_chips(batch);
	heal->home_by = home_by;
}

static int64_t home_due(const struct heal *heal, const struct batch *batch, int chip)
{
	if (!(heal->needs_home >> chip & 1))
		return NEVER;
	return planner_can_go_home_unseen(batch, chip) ? 0 : heal->home_by;
}

static void rewrite_next(struct heal *heal, struct batch *batch)
{
	int chip = heal->next / MEMORY_SIZE, place = heal->next % MEMORY_SIZE;
	uint8_t value = batch->shadows[chip].memory[place];

	heal->next = (heal->next + 1) % (batch->geometry.chips * MEMORY_SIZE);
	heal->left--;
	if (place >= DDRAM_SIZE && value == UNKNOWN_ROW)
		return;
	planner_hide_cursor(batch, chip);
	batch_write(batch, chip, place, value);
}

static void go_home(struct heal *heal, struct batch *batch, int chip, const struct target *target)
{
	planner_go_home(batch, chip, target);
	heal->needs_home &= ~(1U << chip);
}

void heal_draw(struct heal *heal, struct batch *batch, int chip, const struct target *target,
               int64_t next_frame)
{
	if (heal->needs_home >> chip & 1 && heal->home_by <= next_frame &&
	    !planner_can_go_home_unseen(batch, chip))
		go_home(heal, batch, chip, target);
	else
		planner_draw(batch, chip, target);
}

void heal_step(struct heal *heal, struct batch *batch, const struct target *targets, int64_t budget,
               int64_t now)
{
	while (heal->left && batch->cost < budget)
		rewrite_next(heal, batch);
	/* The slow Return Home goes last, so that no write has to wait for it. */
	for (int chip = 0; chip < batch->geometry.chips; chip++) {
		if (home_due(heal, batch, chip) <= now)
			go_home(heal, batch, chip, &targets[chip]);
		planner_place_cursor(batch, chip, &targets[chip]);
	}
}

int64_t heal_due(const struct heal *heal, const struct batch *batch)
{
	if (heal->left)
		return 0;
	return MIN(home_due(heal, batch, 0), home_due(heal, batch, 1));
}

uint8_t heal_prepare_check(struct batch *batch, int chip)
{
	const struct shadow *shadow = &batch->shadows[chip];

	/* What a read gives in CGRAM is not well specified, and 0 is also what a reset leaves. */
	if (!(shadow->control & CURSOR_ANY) &&
	    (shadow->counter <= 0 || shadow->counter >= DDRAM_SIZE))
		batch_seek(batch, chip, 1);
	return geometry_address(&batch->geometry, shadow->counter);
}
