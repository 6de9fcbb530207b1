/*
 * Boards that pass bytes on to an HD44780, as an instruction after ESCAPE and otherwise as data:
 * the LCD Serializer, and Portwell's EZIO, which is far slower and has keys.
 */
#include "common/clock.h"
#include "daemon/drivers/hd44780/batch.h"
#include "daemon/drivers/serial/module.h"
#include "daemon/io/pause.h"

/* An EZIO needs this after an escape, and again after the instruction. */
#define EZIO_PAUSE (40 * MILLISECOND)
#define HOME_TIME (5 * MILLISECOND)
#define ANSWER_TIMEOUT (250 * MILLISECOND)

enum { EIGHT_BIT_MODE = 0x10, TWO_LINE_MODE = 0x08 };

/* On an EZIO, what would be Entry Mode asks for the keys instead. */
enum { EZIO_POLL = ENTRY_FORWARDS, EZIO_ANSWER = 0xfd, EZIO_KEYS = 4, EZIO_MISSES = 3 };

struct bridge {
	struct module module;
	int64_t pause;
	unsigned held; /* an EZIO's keys, a bit for each letter */
	int misses;    /* polls in a row that got no answer */
};

static void instruct(struct module *module, int instruction)
{
	int64_t pause = ((struct bridge *)module)->pause;
	bool slow = instruction == CLEAR || instruction == RETURN_HOME;

	module_send(module, BYTES(ESCAPE));
	pause_until(clock_now() + pause);
	module_send(module, BYTES((uint8_t)instruction));
	pause_until(clock_now() + MAX(pause, slow ? HOME_TIME : 0));
}

static void bridge_move(struct module *module, int row, int col)
{
	struct geometry geometry = geometry_of(module->driver->settings);
	int place = geometry_place(&geometry, row, col);

	instruct(module, SET_DDRAM_ADDRESS | geometry_address(&geometry, place));
}

static void bridge_write(struct module *module, int row, int col, const uint8_t *codes, int count)
{
	/* Most 16x1 panels are two lines side by side. */
	int split = geometry_of(module->driver->settings).window - col;

	bridge_move(module, row, col);
	if (split > 0 && split < count) {
		module_send(module, codes, (size_t)split);
		bridge_move(module, row, col + split);
		codes += split;
		count -= split;
	}
	module_send(module, codes, (size_t)count);
}

static void bridge_define(struct module *module, int slot, const uint8_t dots[DOT_ROWS])
{
	instruct(module, SET_CGRAM_ADDRESS | slot * DOT_ROWS);
	module_send(module, dots, DOT_ROWS);
}

static void bridge_style_cursor(struct module *module, bool underline, bool blink)
{
	instruct(module,
	         DISPLAY_ON | (underline ? CURSOR_UNDERLINE : 0) | (blink ? CURSOR_BLINK : 0));
}

static void serializer_restore(struct module *module)
{
	int lines = geometry_of(module->driver->settings).lines;

	instruct(module, FUNCTION_SET | EIGHT_BIT_MODE | (lines == 2 ? TWO_LINE_MODE : 0));
	instruct(module, ENTRY_FORWARDS);
	instruct(module, RETURN_HOME); /* undoes a stray shift */
}

static void serializer_start(struct module *module)
{
	serializer_restore(module);
	instruct(module, CLEAR);
}

const struct command_set lcdserializer_commands = {
	.size = sizeof(struct bridge),
	.baud = 9600,
	.max_cols = MAX_COLS,
	.max_cells = DDRAM_SIZE,
	.move_cost = 2,
	.has_escape = true,
	.start = serializer_start,
	.write = bridge_write,
	.define = bridge_define,
	.move_cursor = bridge_move,
	.style_cursor = bridge_style_cursor,
	.restore = serializer_restore,
};

static const char *const ezio_key_names[KEY_LETTERS] = { "Enter", "Up", "Down", "Escape" };

/* The high half of the state tells the models apart. In the low half, a key's bit is 0 while held.
 */
static const struct {
	uint8_t none_held;
	uint8_t bits[EZIO_KEYS];
} ezio_models[] = {
	{ 0xbf, { 0x04, 0x01, 0x02, 0x08 } }, /* EZIO-300 */
	{ 0x4f, { 0x04, 0x02, 0x08, 0x01 } }, /* EZIO-100 */
};

static void ezio_take_keys(struct bridge *self, uint8_t state)
{
	struct module *module = &self->module;
	unsigned held = 0;

	for (size_t i = 0; i < COUNT(ezio_models); i++)
		for (int key = 0; key < EZIO_KEYS; key++)
			if ((state | 0x0f) == ezio_models[i].none_held &&
			    !(state & ezio_models[i].bits[key]))
				held |= 1U << key;
	for (int key = 0; key < EZIO_KEYS; key++)
		if ((held & ~self->held) >> key & 1)
			key_queue_add_letter(&module->keys, &module->bus->keys, ezio_key_names,
			                     key);
	self->held = held;
}

/* Some revisions answer with other bytes. Those give no keys, but show that the module is there. */
static void ezio_poll(struct module *module)
{
	struct bridge *self = (struct bridge *)module;
	uint8_t mark, state;

	module_drain(module);
	module_send(module, BYTES(ESCAPE));
	pause_until(clock_now() + EZIO_PAUSE);
	module_send(module, BYTES(EZIO_POLL));

	int64_t deadline = clock_now() + ANSWER_TIMEOUT;

	if (!module_receive(module, &mark, 1, deadline)) {
		if (++self->misses >= EZIO_MISSES)
			module_give_up(module);
		return;
	}
	self->misses = 0;
	if (module_receive(module, &state, 1, deadline) && mark == EZIO_ANSWER)
		ezio_take_keys(self, state);
}

static void ezio_restore(struct module *module)
{
	instruct(module, FUNCTION_SET | TWO_LINE_MODE);
	instruct(module, FUNCTION_SET | TWO_LINE_MODE);
	ezio_poll(module);
	instruct(module, RETURN_HOME);
}

static void ezio_start(struct module *module)
{
	((struct bridge *)module)->pause = EZIO_PAUSE;
	instruct(module, FUNCTION_SET | TWO_LINE_MODE);
	instruct(module, FUNCTION_SET | TWO_LINE_MODE);
	do
		ezio_poll(module);
	while (((struct bridge *)module)->misses && !module->failed);
	instruct(module, CLEAR);
}

const struct command_set ezio_commands = {
	.size = sizeof(struct bridge),
	.baud = 2400,
	.max_cols = 20,
	.max_cells = 40,
	.move_cost = 21, /* two bytes and two pauses, at 4.2 ms a byte */
	.has_escape = true,
	.key_interval = 125 * MILLISECOND,
	.start = ezio_start,
	.write = bridge_write,
	.define = bridge_define,
	.move_cursor = bridge_move,
	.style_cursor = bridge_style_cursor,
	.restore = ezio_restore,
	.poll_keys = ezio_poll,
};
