#include "daemon/tools/self_test/checks.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { LINE = 40, SECOND_LINE = 0x40, GLYPH_BITS = 0x1f, MOST_FACTOR = 16 };

#define LONGEST_SETTING (20 * MILLISECOND)

PRINTF(3, 4)
static void judge(struct verdict *verdict, enum outcome outcome, const char *format, ...)
{
	va_list args;

	verdict->outcome = outcome;
	va_start(args, format);
	vsnprintf(verdict->detail.text, sizeof verdict->detail.text, format, args);
	va_end(args);
}

/* Bytes to write from an address on, at a pace. */
struct stretch {
	int address, length;
	const struct timing *pace;
};

/* Neighbours differ, and so do bytes that are 64 apart. */
static uint8_t byte_for(int address, int flip)
{
	return (uint8_t)((address * 37 + (address >> 6)) ^ flip);
}

/* The bits that come back wrong, of a pattern and then its inverse. */
static unsigned wrong_bits(struct tester *tester, struct stretch stretch)
{
	int first = stretch.address, end = first + stretch.length;
	unsigned wrong = 0;

	for (int flip = 0; flip <= 0xff; flip += 0xff) {
		tester_send(tester, OP_COMMAND, first, stretch.pace->command);
		for (int address = first; address < end; address++)
			tester_send(tester, OP_DATA, byte_for(address, flip), stretch.pace->data);
		batch_wait(&tester->batch, tester->settings.timing.data);
		tester_command(tester, first);
		for (int address = first; address < end; address++)
			wrong |= tester_read(tester) ^ byte_for(address, flip);
	}
	return wrong;
}

static void check_ddram(struct tester *tester, struct panel_settings *settings UNUSED,
                        struct verdict *verdict)
{
	struct stretch line = { SET_DDRAM_ADDRESS, LINE, &tester->settings.timing };
	unsigned wrong = wrong_bits(tester, line);

	line.address += SECOND_LINE;
	wrong |= wrong_bits(tester, line);
	if (wrong)
		judge(verdict, OUTCOME_FAILED,
		      "bits 0x%02x come back wrong: check the data wires, and try slow = 20",
		      wrong);
	else
		judge(verdict, OUTCOME_OK, "all 80 bytes read back");
}

/* A controller need keep only the five bits that are seen. */
static void check_cgram(struct tester *tester, struct panel_settings *settings UNUSED,
                        struct verdict *verdict)
{
	struct stretch all = { SET_CGRAM_ADDRESS, CGRAM_SIZE, &tester->settings.timing };
	unsigned wrong = wrong_bits(tester, all) & GLYPH_BITS;

	if (wrong)
		judge(verdict, OUTCOME_FAILED, "bits 0x%02x come back wrong, which spoils glyphs",
		      wrong);
	else
		judge(verdict, OUTCOME_OK, "all 8 glyphs read back");
}

static int address_after(struct tester *tester, int address)
{
	tester_command(tester, SET_DDRAM_ADDRESS | address);
	tester_write(tester, ' ');
	return tester_status(tester);
}

static void check_wrap(struct tester *tester, struct panel_settings *settings,
                       struct verdict *verdict)
{
	int first = address_after(tester, LINE - 1);
	int second = address_after(tester, SECOND_LINE + LINE - 1);

	judge(verdict, OUTCOME_OK, "0x27 leads to 0x%02x, and 0x67 to 0x%02x", first, second);
	if (first == SECOND_LINE && second == 0)
		return;
	verdict->outcome = settings->no_shift ? OUTCOME_ODD : OUTCOME_FAILED;
	reason_append(&verdict->detail, ", not 0x40 and 0x00");
	settings->no_shift = true;
}

static void check_clear(struct tester *tester, struct panel_settings *settings UNUSED,
                        struct verdict *verdict)
{
	tester_command(tester, SET_DDRAM_ADDRESS | 1);
	tester_write(tester, 'x');
	tester_command(tester, SET_CGRAM_ADDRESS | 5);
	tester_command(tester, CLEAR);

	int address = tester_status(tester);

	tester_write(tester, 'A');
	tester_command(tester, SET_DDRAM_ADDRESS);

	int first = tester_read(tester), second = tester_read(tester);

	if (second != ' ')
		judge(verdict, OUTCOME_FAILED, "it leaves 0x%02x in DDRAM, not a space", second);
	else if (first != 'A')
		judge(verdict, OUTCOME_ODD,
		      "the address stays in CGRAM, at 0x%02x; lcdmux sets it anyway", address);
	else
		judge(verdict, OUTCOME_OK, "it blanks DDRAM, and goes to its address 0");
}

static void judge_time(int64_t seen, int64_t *allowed, struct verdict *verdict)
{
	if (seen)
		judge(verdict, OUTCOME_OK, "busy for %" PRId64 "us or more", seen / MICROSECOND);
	else
		judge(verdict, OUTCOME_OK, "over before this bus could look");
	reason_append(&verdict->detail, "; %" PRId64 "us is allowed", *allowed / MICROSECOND);
	if (seen < *allowed)
		return;
	verdict->outcome = OUTCOME_FAILED;
	/* What is seen falls a little short, and the oscillator drifts with heat and supply. */
	*allowed = MIN(2 * seen, LONGEST_SETTING);
}

static void check_command_time(struct tester *tester, struct panel_settings *settings,
                               struct verdict *verdict)
{
	judge_time(tester_busy_time(tester, OP_COMMAND, SET_DDRAM_ADDRESS),
	           &settings->bus.timing.command, verdict);
}

static void check_data_time(struct tester *tester, struct panel_settings *settings,
                            struct verdict *verdict)
{
	judge_time(tester_busy_time(tester, OP_DATA, ' '), &settings->bus.timing.data, verdict);
}

static void check_clear_time(struct tester *tester, struct panel_settings *settings,
                             struct verdict *verdict)
{
	judge_time(tester_busy_time(tester, OP_COMMAND, CLEAR), &settings->bus.timing.clear,
	           verdict);
}

/* This catches times that are too short for the bus to measure, and a `bus_khz` that is too low. */
static void check_pace(struct tester *tester, struct panel_settings *settings,
                       struct verdict *verdict)
{
	struct timing pace = settings->bus.timing;

	judge(verdict, OUTCOME_OK, "a line written at full speed reads back");
	for (int factor = 1; factor <= MOST_FACTOR; factor *= 2) {
		if (!wrong_bits(tester, (struct stretch){ SET_DDRAM_ADDRESS, LINE, &pace })) {
			settings->bus.timing = pace;
			return;
		}
		judge(verdict, OUTCOME_FAILED, "a line written at full speed loses characters");
		pace.command = MIN(2 * pace.command, LONGEST_SETTING);
		pace.data = MIN(2 * pace.data, LONGEST_SETTING);
		tester_start(tester);
	}
}

/* Tries a recovery as the settings have it and, failing that, with a full reset. */
static void judge_recovery(struct tester *tester, bool (*recovers)(struct tester *tester),
                           struct panel_settings *settings, struct verdict *verdict)
{
	tester->settings.full_reset = settings->bus.full_reset;
	judge(verdict, OUTCOME_OK, "a heal puts it right");
	if (recovers(tester))
		return;
	judge(verdict, OUTCOME_FAILED, "a heal does not put it right");
	tester->settings.full_reset = true;
	tester_start(tester);
	if (recovers(tester))
		settings->bus.full_reset = true;
}

/* In one-line mode, DDRAM ends at 0x4f. */
static bool regains_two_lines(struct tester *tester)
{
	bool full_reset = tester->settings.full_reset;

	tester->settings.full_reset = true;
	tester->batch.geometry.lines = 1;
	tester_start(tester);
	tester->settings.full_reset = full_reset;
	tester->batch.geometry.lines = 2;
	tester_restore(tester);
	return address_after(tester, 0x4f) == 0x50;
}

static void check_lines(struct tester *tester, struct panel_settings *settings,
                        struct verdict *verdict)
{
	judge_recovery(tester, regains_two_lines, settings, verdict);
}

static bool regains_nibble_order(struct tester *tester)
{
	const struct timing *patient = &tester->settings.timing;

	for (int nibble = 0; nibble <= 0xf; nibble += 3) {
		tester_send(tester, OP_STROBE, nibble << 4, patient->command);
		tester_restore(tester);
		if (!wrong_bits(tester, (struct stretch){ SET_DDRAM_ADDRESS | nibble, 2, patient }))
			continue;
		/* A second stray pulse may be the only way back into step. */
		tester_send(tester, OP_STROBE, 0xf0, patient->clear);
		return false;
	}
	return true;
}

static void check_nibbles(struct tester *tester, struct panel_settings *settings,
                          struct verdict *verdict)
{
	if (tester->batch.traits.width == 4)
		judge_recovery(tester, regains_nibble_order, settings, verdict);
	else
		judge(verdict, OUTCOME_OK, "cannot happen on eight data lines");
}

const struct check checks[] = {
	{ "DDRAM", check_ddram, .is_basic = true },
	{ "CGRAM", check_cgram, .is_basic = false },
	{ "Counter's wrap", check_wrap, .is_basic = false },
	{ "Clear", check_clear, .is_basic = false },
	{ "Instruction time", check_command_time, .is_basic = false },
	{ "Character time", check_data_time, .is_basic = false },
	{ "Clear time", check_clear_time, .is_basic = false },
	{ "Pace", check_pace, .is_basic = false },
	{ "One-line mode", check_lines, .is_basic = false },
	{ "Lost nibble", check_nibbles, .is_basic = false },
	{ 0 },
};
