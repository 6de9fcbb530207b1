/* The model does what the datasheets say, and a quirk then undoes or spoils part of that. */
#include "tests/standin/quirks.h"

enum { END_OF_LINE = 0x27, RESETS = 3, POSTED_GAP = 50 };

#define SLOW_RESET (9 * MILLISECOND)

static void after_function_set(struct quirks *quirks, struct model *model, const struct model *old,
                               int64_t now)
{
	if (quirks->slow_resets && quirks->function_sets++ < RESETS)
		model->busy_until = now + SLOW_RESET;
	if (quirks->keeps_four_bits && !old->eight_bit)
		model->eight_bit = false;
	if (model->eight_bit != old->eight_bit)
		quirks->function_locked = false;
	if (quirks->function_locked)
		model->two_lines = old->two_lines;
}

static void after_command(struct quirks *quirks, struct model *model, const struct model *old,
                          uint8_t command)
{
	quirks->function_locked = quirks->locks_function;
	if (quirks->clear_keeps_address && command <= 0x03) {
		model->address = old->address;
		model->in_cgram = old->in_cgram;
	}
}

static void after_write(const struct quirks *quirks, struct model *model, const struct model *old)
{
	if (old->in_cgram) {
		model->cgram[old->address] &= (uint8_t)~quirks->lost_cgram_bits;
		return;
	}
	model->ddram[old->address] &= (uint8_t)~quirks->lost_ddram_bits;
	if (quirks->lines_run_on && old->address == END_OF_LINE)
		model->address = END_OF_LINE + 1;
}

void quirks_strobe(struct model *model, bool rs, uint8_t data, int64_t now)
{
	const struct model old = *model;
	uint8_t value = old.eight_bit ? data : (old.latch & 0xf0) | data >> 4;

	model_strobe(model, rs, data, now);
	if (model->writes != old.writes)
		after_write(the_quirks(), model, &old);
	else if (model->commands != old.commands && value >> 5 == 1)
		after_function_set(the_quirks(), model, &old, now);
	else if (model->commands != old.commands)
		after_command(the_quirks(), model, &old, value);
}

int64_t quirks_post(int64_t now)
{
	struct quirks *quirks = the_quirks();

	if (!quirks->posted_writes)
		return now;
	quirks->posted_at = quirks->posted_at ? quirks->posted_at + POSTED_GAP : now;
	return quirks->posted_at;
}
