#include "daemon/drivers/hd44780/batch.h"

#include <assert.h>
#include <string.h>

static void append(struct batch *batch, struct op op, int32_t cost)
{
	const struct bus_costs *costs = &batch->traits.costs;
	bool data = op.kind == OP_DATA;

	if (data != batch->traits.after_data)
		cost += data ? costs->to_data : costs->to_command;
	batch->traits.after_data = data;
	batch->cost += cost;
	if (data)
		batch->counters.writes++;
	else
		batch->counters.commands++;
	assert(batch->count < BATCH_ROOM);
	if (batch->ops)
		batch->ops[batch->count] = op;
	batch->count++;
}

unsigned batch_all_chips(const struct batch *batch)
{
	return (1U << batch->geometry.chips) - 1;
}

void batch_raw(struct batch *batch, struct op op)
{
	append(batch, op, batch->traits.costs.command);
}

static bool is_control(uint8_t instruction)
{
	return instruction >= DISPLAY_OFF && instruction <= (DISPLAY_ON | CURSOR_ANY);
}

static void shadow_apply(struct shadow *shadow, const struct geometry *geometry,
                         uint8_t instruction)
{
	int length = geometry->line_length;

	if (instruction == CLEAR)
		memset(shadow->memory, ' ', DDRAM_SIZE);
	if (instruction == CLEAR || instruction == RETURN_HOME) {
		shadow->shift = 0;
		shadow->counter =
			NOWHERE; /* some controllers leave it where it was, even in CGRAM */
	} else if (instruction == SHIFT_LEFT) {
		shadow->shift = (shadow->shift + 1) % length;
	} else if (instruction == SHIFT_RIGHT) {
		shadow->shift = (shadow->shift + length - 1) % length;
	} else if (is_control(instruction)) {
		shadow->control = instruction;
	}
}

void batch_command(struct batch *batch, unsigned chips, uint8_t instruction)
{
	bool slow = instruction == CLEAR || instruction == RETURN_HOME;
	int64_t busy = slow ? batch->timing.clear : batch->timing.command;
	struct op op = { OP_COMMAND, instruction, (uint8_t)chips, (uint32_t)busy };

	if (is_control(instruction) && batch->geometry.oled && !batch->brightness)
		op.value = DISPLAY_OFF;
	append(batch, op, slow ? batch->traits.costs.clear : batch->traits.costs.command);
	if (instruction == CLEAR)
		batch->counters.clears++;
	if (instruction == SHIFT_LEFT || instruction == SHIFT_RIGHT)
		batch->counters.shifts++;
	for (int chip = 0; chip < MAX_CHIPS; chip++)
		if (chips >> chip & 1)
			shadow_apply(&batch->shadows[chip], &batch->geometry, instruction);
}

void batch_wait(struct batch *batch, int64_t time)
{
	struct op *last = &batch->ops[batch->count - 1];

	if (time > last->busy_ns) {
		batch->cost += time - last->busy_ns;
		last->busy_ns = (uint32_t)time;
	}
}

void batch_seek(struct batch *batch, int chip, int place)
{
	uint8_t instruction = place < DDRAM_SIZE ? SET_DDRAM_ADDRESS : SET_CGRAM_ADDRESS;
	bool starts_line = place < DDRAM_SIZE && place % batch->geometry.line_length == 0;

	if (batch->shadows[chip].counter == place && !(starts_line && batch->geometry.oled))
		return;
	batch_command(batch, 1U << chip, instruction | geometry_address(&batch->geometry, place));
	batch->shadows[chip].counter = place;
}

void batch_write(struct batch *batch, int chip, int place, uint8_t value)
{
	struct op op = { OP_DATA, value, (uint8_t)(1 << chip), (uint32_t)batch->timing.data };

	batch_seek(batch, chip, place);
	append(batch, op, batch->traits.costs.data);
	if (place >= DDRAM_SIZE)
		batch->counters.glyph_writes++;
	batch->shadows[chip].memory[place] = value;
	batch->shadows[chip].counter = geometry_next(place);
	if (batch->geometry.no_shift && (place + 1) % batch->geometry.line_length == 0)
		batch->shadows[chip].counter = NOWHERE;
}
