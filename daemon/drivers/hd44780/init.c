#include "daemon/drivers/hd44780/init.h"

#include <string.h>

#include "common/macros.h"
#include "daemon/drivers/hd44780/oled.h"
#include "daemon/drivers/table.h"

/* What the datasheets ask for after the first two Function Sets. */
#define FIRST_PAUSE (4100 * MICROSECOND)
#define SECOND_PAUSE (100 * MICROSECOND)
/* Clones can need more. A start is in no hurry, and allows this for each reset and its Clear. */
#define START_PAUSE (10 * MILLISECOND)

/* Added to FUNCTION_SET. */
enum { EXTENDED = 0x01, TALL_FONT = 0x04, TWO_LINES = 0x08, EIGHT_BIT = 0x10 };

enum {
	ST7032_OSCILLATOR = 0x14,
	ST7032_POWER = 0x50,
	ST7032_BOOSTER = 0x04,
	ST7032_FOLLOWER = 0x6c,
	ST7032_CONTRAST = 0x70,
};

static uint8_t function_set(const struct batch *batch)
{
	uint8_t instruction = FUNCTION_SET;

	if (batch->traits.width == 8)
		instruction |= EIGHT_BIT;
	if (batch->geometry.lines == 2)
		instruction |= TWO_LINES;
	if (batch->geometry.tall)
		instruction |= TALL_FONT;
	return instruction;
}

/* Sends an op past the shadows: what it does depends on the controller's unknown state. */
static void send(struct batch *batch, enum op_kind kind, int value)
{
	batch_raw(batch,
	          (struct op){ (uint8_t)kind, (uint8_t)value, (uint8_t)batch_all_chips(batch),
	                       (uint32_t)batch->timing.command });
	batch_wait(batch, SECOND_PAUSE);
}

/* Pauses after each nibble, since a controller in 8-bit mode executes each as an instruction. */
static void send_by_nibbles(struct batch *batch, int instruction)
{
	if (batch->traits.width == 4) {
		send(batch, OP_STROBE, instruction & 0xf0);
		send(batch, OP_STROBE, instruction << 4);
	} else {
		send(batch, batch->traits.serial ? OP_COMMAND : OP_STROBE, instruction);
	}
}

/* A pending nibble 0 and our 3 form 0x03, a Return Home, so the pause allows for that too. */
static void pause_first(struct batch *batch)
{
	batch_wait(batch, MAX(FIRST_PAUSE, batch->timing.clear));
}

/* Three pulses of 3 leave any controller in 8-bit mode. */
static void force_eight_bit(struct batch *batch, int64_t pause)
{
	int pulse = batch->traits.width == 8 ? function_set(batch) : FUNCTION_SET | EIGHT_BIT;

	for (int i = 0; i < 3; i++) {
		send(batch, OP_STROBE, pulse);
		batch_wait(batch, pause);
		if (i == 0)
			pause_first(batch);
	}
}

/*
 * The datasheets' reset. Hitachi lets a Function Set change the number of lines only along with the
 * data length. Four data lines get such a change anyway; for eight, `full_reset` adds a detour.
 */
static void reset_interface(struct batch *batch, const struct bus_settings *bus, int64_t pause)
{
	force_eight_bit(batch, pause);
	if (batch->traits.width == 4) {
		send(batch, OP_STROBE, FUNCTION_SET);
	} else if (bus->full_reset) {
		send(batch, OP_STROBE, function_set(batch) & ~EIGHT_BIT);
		send(batch, OP_STROBE, function_set(batch));
		send(batch, OP_STROBE, function_set(batch) << 4);
	}
}

/*
 * The datasheets' 3, 3, 3, 2 would take a healthy panel through 8-bit mode, where the lines that
 * are not wired choose the number of rows. With an 8 before each, a controller that is in step sees
 * only addresses, 0x83 and 0x82. One that is a nibble out sees 0x38, and one in 8-bit mode the 3s
 * themselves; for both, the 2 then starts 4-bit mode. The first 8 needs no long pause: as a low
 * nibble it can form neither a Clear (0x01) nor a Return Home (0x02 or 0x03).
 */
static void find_nibble_order(struct batch *batch)
{
	send_by_nibbles(batch, SET_DDRAM_ADDRESS | 3);
	pause_first(batch);
	send_by_nibbles(batch, SET_DDRAM_ADDRESS | 3);
	send_by_nibbles(batch, SET_DDRAM_ADDRESS | 3);
	send_by_nibbles(batch, SET_DDRAM_ADDRESS | 2);
}

/* The supply for the glass is set up through a second table of instructions. */
static void st7032_send(struct batch *batch, const struct bus_settings *bus)
{
	int booster = bus->booster ? ST7032_BOOSTER : 0;

	send_by_nibbles(batch, function_set(batch) | EXTENDED);
	send(batch, OP_COMMAND, ST7032_OSCILLATOR);
	send(batch, OP_COMMAND, ST7032_CONTRAST | (bus->contrast & 0x0f));
	send(batch, OP_COMMAND, ST7032_POWER | booster | bus->contrast >> 4);
	send(batch, OP_COMMAND, ST7032_FOLLOWER);
}

const struct extension st7032_extension = { st7032_send, 200 * MILLISECOND };

static void set_function(struct batch *batch, const struct bus_settings *bus, bool first)
{
	const struct extension *extension = controller_types[bus->controller].extension;

	if (extension)
		extension->send(batch, bus);
	if (extension && first)
		batch_wait(batch, extension->settling);
	send_by_nibbles(batch, function_set(batch));
}

static void start_lcd(struct batch *batch, const struct bus_settings *bus)
{
	if (!batch->traits.serial)
		reset_interface(batch, bus, START_PAUSE);
	set_function(batch, bus, true);
}

static void restore_lcd(struct batch *batch, const struct bus_settings *bus)
{
	if ((batch->shadows[0].control | batch->shadows[1].control) & CURSOR_ANY)
		send_by_nibbles(batch, DISPLAY_ON);
	if (batch->traits.width == 4 && !bus->full_reset)
		find_nibble_order(batch);
	else if (!batch->traits.serial)
		reset_interface(batch, bus, SECOND_PAUSE);
	set_function(batch, bus, false);
}

void init_start(struct batch *batch, const struct bus_settings *bus)
{
	const struct character_oled *oled = controller_types[bus->controller].oled;
	unsigned chips = batch_all_chips(batch);

	if (oled)
		oled->set_modes(batch, true);
	else
		start_lcd(batch, bus);
	batch_wait(batch, START_PAUSE);
	batch_command(batch, chips, DISPLAY_OFF);
	batch_wait(batch, SECOND_PAUSE);
	batch_command(batch, chips, CLEAR);
	batch_wait(batch, START_PAUSE);
	if (oled) /* which can power up shifted, and stay so after a Clear */
		batch_command(batch, chips, RETURN_HOME);
	batch_command(batch, chips, ENTRY_FORWARDS);
	for (int chip = 0; chip < MAX_CHIPS; chip++)
		memset(batch->shadows[chip].memory + DDRAM_SIZE, UNKNOWN_ROW, CGRAM_SIZE);
}

void init_restore(struct batch *batch, const struct bus_settings *bus)
{
	const struct character_oled *oled = controller_types[bus->controller].oled;
	unsigned chips = batch_all_chips(batch);

	if (oled)
		oled->set_modes(batch, false);
	else
		restore_lcd(batch, bus);
	batch_command(batch, chips, ENTRY_FORWARDS);
	batch_command(batch, chips, DISPLAY_ON);
	for (int chip = 0; chip < MAX_CHIPS; chip++)
		batch->shadows[chip].counter = NOWHERE;
}
