#include "daemon/drivers/hd44780/oled.h"

#include "common/macros.h"

/* Sends an op past the shadows, to which these instructions would mean something else. */
static void send(struct batch *batch, enum op_kind kind, int value)
{
	int64_t busy = kind == OP_DATA ? batch->timing.data : batch->timing.command;

	batch_raw(batch, (struct op){ (uint8_t)kind, (uint8_t)value,
	                              (uint8_t)batch_all_chips(batch), (uint32_t)busy });
}

static void send_commands(struct batch *batch, const uint8_t *commands, size_t count)
{
	for (size_t i = 0; i < count; i++)
		send(batch, OP_COMMAND, commands[i]);
}

static const char *refuse(const char *key, const char *cause, struct reason *why)
{
	reason_set(why, "%s", cause);
	return key;
}

static const char *check_shared(const struct panel_settings *settings, struct reason *why)
{
	if (!settings->no_shift)
		return refuse("shift", "an OLED's picture is never shifted", why);
	if (settings->bus.read != READ_NO)
		return refuse("read", "an OLED is never read", why);
	if (settings->tall)
		return refuse("tall_font", "an OLED has no tall font", why);
	return NULL;
}

/* The US2066 has three sets of instructions, each entered from the one before. */
enum {
	US2066_BASIC = 0x28,
	US2066_EXTENDED = 0x2a,

	US2066_UPSIDE_DOWN = 0x05,
	US2066_UPRIGHT = 0x06,
	US2066_TWO_ROWS = 0x08,
	US2066_FOUR_ROWS = 0x09,
	US2066_REGULATOR = 0x71, /* these two take their parameter as data */
	US2066_ROM = 0x72,
	US2066_LEAVE_PANEL_SET = 0x78,
	US2066_PANEL_SET = 0x79,

	US2066_CONTRAST = 0x81,
	US2066_CLOCK = 0xd5,
	US2066_PHASES = 0xd9,
	US2066_SEGMENT_PINS = 0xda,
	US2066_VCOMH = 0xdb,
	US2066_VSL = 0xdc,
};

enum { US2066_REGULATOR_ON = 0x5c, US2066_ALTERNATE = 0x10, US2066_MAX_COLS = 20 };

static const char *us2066_check(const struct panel_settings *settings, struct reason *why)
{
	if (settings->rom < ROM_US2066_A || settings->rom > ROM_US2066_C)
		return refuse("rom", "a US2066 has us2066-a, us2066-b and us2066-c", why);
	if (settings->cols > US2066_MAX_COLS || settings->rows == 1)
		return refuse("size", "a US2066 has 2 or 4 rows of up to 20 columns", why);
	return check_shared(settings, why);
}

static void us2066_dim(struct batch *batch)
{
	const uint8_t commands[] = {
		US2066_EXTENDED,        US2066_PANEL_SET,
		US2066_CONTRAST,        (uint8_t)(batch->brightness * UINT8_MAX / FULL_LIGHT),
		US2066_LEAVE_PANEL_SET, US2066_BASIC,
	};

	send_commands(batch, commands, sizeof commands);
}

static void us2066_set_modes(struct batch *batch, bool first UNUSED)
{
	const struct oled_settings *oled = &batch->settings->bus.oled;
	/* A command that was cut short takes the first of these as its parameter. */
	const uint8_t enter[] = { US2066_LEAVE_PANEL_SET, US2066_LEAVE_PANEL_SET, US2066_BASIC,
		                  US2066_EXTENDED };
	/* clang-format off */
	const uint8_t modes[] = {
		batch->geometry.rows > 2 ? US2066_FOUR_ROWS : US2066_TWO_ROWS,
		oled->flip ? US2066_UPSIDE_DOWN : US2066_UPRIGHT,
		US2066_PANEL_SET,
		US2066_CLOCK, 0x70,
		US2066_SEGMENT_PINS, oled->pin_order == PIN_ORDER_ALTERNATE ? US2066_ALTERNATE : 0,
		US2066_VSL, 0x00,
		US2066_PHASES, 0xf1,
		US2066_VCOMH, 0x40,
		US2066_LEAVE_PANEL_SET,
		US2066_BASIC,
	};
	/* clang-format on */

	send_commands(batch, enter, sizeof enter);
	/* On is safe at either supply voltage; off is only for 3.3 V. */
	send(batch, OP_COMMAND, US2066_REGULATOR);
	send(batch, OP_DATA, US2066_REGULATOR_ON);
	/* The low bits stay 0, for eight glyph slots. */
	send(batch, OP_COMMAND, US2066_ROM);
	send(batch, OP_DATA, (int)(batch->settings->rom - ROM_US2066_A) << 2);
	send_commands(batch, modes, sizeof modes);
	us2066_dim(batch);
}

const struct character_oled us2066_oled = {
	.check = us2066_check,
	.set_modes = us2066_set_modes,
	.dim = us2066_dim,
};

enum { WS0010_TWO_LINES = 0x08, WS0010_EIGHT_BIT = 0x10, WS0010_TEXT_AND_POWER = 0x17 };
enum { WS0010_SYNC_NIBBLES = 5 };

#define WS0010_POWER_PAUSE (500 * MICROSECOND)

/* The number of the font table that is nearest to a ROM, or -1. */
static int ws0010_font(enum rom rom)
{
	switch (rom) {
	case ROM_A00:
		return 0;
	case ROM_CYRILLIC:
		return 2;
	case ROM_0B:
		return 3;
	default:
		return -1;
	}
}

static const char *ws0010_check(const struct panel_settings *settings, struct reason *why)
{
	if (ws0010_font(settings->rom) < 0)
		return refuse("rom", "a WS0010 has tables like a00, cyrillic and 0b", why);
	if (settings->bus.oled.flip)
		return refuse("flip", "a WS0010 cannot turn its picture", why);
	return check_shared(settings, why);
}

/* Five zeros put it in step, where the HD44780's reset works only just after power-up. */
static void ws0010_choose_four_bits(struct batch *batch, int function)
{
	for (int i = 0; i < WS0010_SYNC_NIBBLES; i++)
		send(batch, OP_STROBE, 0);
	send(batch, OP_STROBE, FUNCTION_SET);
	/* A look-alike may have taken the last 0 and this 2 for a Return Home. */
	batch_wait(batch, batch->timing.clear);
	send(batch, OP_COMMAND, function);
}

/* Three pulses also bring it back from 4-bit mode, where the first may complete a slow command. */
static void ws0010_choose_eight_bits(struct batch *batch, int function)
{
	send(batch, OP_STROBE, function | WS0010_EIGHT_BIT);
	batch_wait(batch, batch->timing.clear);
	send(batch, OP_STROBE, function | WS0010_EIGHT_BIT);
	send(batch, OP_STROBE, function | WS0010_EIGHT_BIT);
}

static void ws0010_set_modes(struct batch *batch, bool first)
{
	int function = FUNCTION_SET | ws0010_font(batch->settings->rom);

	if (batch->geometry.lines == 2)
		function |= WS0010_TWO_LINES;
	if (batch->traits.width == 4)
		ws0010_choose_four_bits(batch, function);
	else
		ws0010_choose_eight_bits(batch, function);
	/* After a restart the display was still on, and the table may be changed only while off. */
	if (first) {
		send(batch, OP_COMMAND, DISPLAY_OFF);
		send(batch, OP_COMMAND,
		     batch->traits.width == 8 ? function | WS0010_EIGHT_BIT : function);
	}
	send(batch, OP_COMMAND, WS0010_TEXT_AND_POWER);
	batch_wait(batch, WS0010_POWER_PAUSE);
}

const struct character_oled ws0010_oled = {
	.power_up = 500 * MILLISECOND,
	.check = ws0010_check,
	.set_modes = ws0010_set_modes,
};
