/*
 * Matrix Orbital's commands, and Adafruit's backpack, which has most of them. The backpack saves
 * several that a Matrix Orbital does not, so those are rationed unless the module has given a model
 * number, which no backpack does.
 */
#include <string.h>

#include "common/clock.h"
#include "daemon/drivers/eeprom.h"
#include "daemon/drivers/serial/module.h"
#include "daemon/io/pause.h"

#define ANSWER_TIMEOUT (500 * MILLISECOND)
/* A backpack is deaf for 1.3 s after power-up, when it sends a greeting. */
#define BACKPACK_BOOT_TIME (1500 * MILLISECOND)

enum command {
	READ_MODEL = 0x37,
	SEND_KEYS = 0x41,
	LIGHT_ON = 0x42,
	WRAP_ON = 0x43,
	LIGHT_OFF = 0x46,
	MOVE = 0x47,
	UNDERLINE_ON = 0x4a,
	UNDERLINE_OFF = 0x4b,
	DEFINE_GLYPH = 0x4e,
	CONTRAST = 0x50,
	SCROLL_OFF = 0x52,
	BLINK_ON = 0x53,
	BLINK_OFF = 0x54,
	CLEAR = 0x58,
	REMEMBER = 0x93,
	BRIGHTNESS = 0x99,
	BACKPACK_COLOR = 0xd0,
	BACKPACK_SIZE = 0xd1,
};

struct orbital {
	struct module module;
	bool has_model; /* it has answered once, and so is expected to again */
	uint8_t model;
	bool dimmed; /* the last brightness that it was sent was not the full one */
	struct eeprom_ration ration;
	struct saved_light saved_light;
};

/* Those of the LK204-7T-1U. Its lower corner key, G, has no name. */
static const char *const usual_keys[KEY_LETTERS] = {
	"Escape", "Up", "Right", "Left", "Enter", ['H' - 'A'] = "Down",
};

/*
 * If noise swallows a command's code, its parameter is taken for the code. So no parameter may be
 * one of those that set the address, the speed, the serial number or what is shown at power-up.
 */
static uint8_t harmless(uint32_t parameter)
{
	static const uint8_t harmful[] = { 0x33, 0x34, 0x39, 0x40, 0x91,  0x93,
		                           0x98, 0xc1, 0xc2, 0xc3, ESCAPE };
	uint8_t value = (uint8_t)parameter;

	while (memchr(harmful, value, sizeof harmful))
		value++;
	return value;
}

static void send_brightness(struct module *module, int level)
{
	module_send(module,
	            BYTES(ESCAPE, BRIGHTNESS, harmless((uint32_t)level * 255 / FULL_LIGHT)));
}

/* No module saves these two. */
static void switch_light(struct module *module)
{
	if (module->light.level)
		module_send(module, BYTES(ESCAPE, LIGHT_ON, 0));
	else
		module_send(module, BYTES(ESCAPE, LIGHT_OFF));
}

/* A backpack writes its EEPROM for each of these, whether or not anything changes. */
static void send_saved_modes(struct module *module)
{
	module_send(module, BYTES(ESCAPE, SCROLL_OFF)); /* or writing the last cell would scroll */
	if (module->bus->has_contrast)
		module_send(module,
		            BYTES(ESCAPE, CONTRAST, harmless((uint32_t)module->bus->contrast)));
}

static void orbital_move(struct module *module, int row, int col)
{
	module_send(module, BYTES(ESCAPE, MOVE, (uint8_t)(col + 1), (uint8_t)(row + 1)));
}

/* Where the cursor goes after a row's end depends on a mode, so every run has its own move. */
static void orbital_write(struct module *module, int row, int col, const uint8_t *codes, int count)
{
	uint8_t run[4 + MAX_COLS] = { ESCAPE, MOVE, (uint8_t)(col + 1), (uint8_t)(row + 1) };

	memcpy(run + 4, codes, (size_t)count);
	module_send(module, run, 4 + (size_t)count);
}

static void orbital_define(struct module *module, int slot, const uint8_t dots[DOT_ROWS])
{
	module_send(module, BYTES(ESCAPE, DEFINE_GLYPH, (uint8_t)slot));
	module_send(module, dots, DOT_ROWS);
}

/* On a backpack either "off" ends both kinds of cursor, so those go first. */
static void orbital_style_cursor(struct module *module, bool underline, bool blink)
{
	if (!underline)
		module_send(module, BYTES(ESCAPE, UNDERLINE_OFF));
	if (!blink)
		module_send(module, BYTES(ESCAPE, BLINK_OFF));
	if (underline)
		module_send(module, BYTES(ESCAPE, UNDERLINE_ON));
	if (blink)
		module_send(module, BYTES(ESCAPE, BLINK_ON));
}

static void take_key(struct module *module, uint8_t byte)
{
	if (byte >= 'A' && byte < 'A' + KEY_LETTERS)
		key_queue_add_letter(&module->keys, &module->bus->keys, usual_keys, byte - 'A');
}

static void orbital_listen(struct module *module)
{
	uint8_t bytes[QUEUED_KEYS];
	size_t count = module_receive(module, bytes, sizeof bytes, 0);

	for (size_t i = 0; i < count; i++)
		take_key(module, bytes[i]);
}

/* The answer is one bare byte, which may look like a key. Once it is known, it can be told apart.
 */
static void ask_model(struct orbital *self, bool may_differ)
{
	struct module *module = &self->module;
	uint8_t byte;

	orbital_listen(module);
	module_send(module, BYTES(ESCAPE, READ_MODEL));

	int64_t deadline = clock_now() + ANSWER_TIMEOUT;

	while (clock_now() < deadline && module_receive(module, &byte, 1, deadline)) {
		if (may_differ || byte == self->model) {
			self->has_model = true;
			self->model = byte;
			return;
		}
		take_key(module, byte);
	}
	if (self->has_model)
		module_give_up(module);
}

static void send_modes(struct orbital *self)
{
	if (self->has_model)
		module_send(&self->module, BYTES(ESCAPE, REMEMBER, 0, ESCAPE, SEND_KEYS));
	if (self->has_model || eeprom_spend(&self->ration, clock_now()))
		send_saved_modes(&self->module);
}

/* The brightness and colour that may be sent. Darkness comes by the switch, and leaves them be. */
static struct backlight follow_light(struct orbital *self, uint32_t color)
{
	struct module *module = &self->module;
	struct saved_light *saved = &self->saved_light;
	struct backlight wanted = { module->light.level, color };

	if (!wanted.level)
		wanted = saved->begun ? saved->held : (struct backlight){ FULL_LIGHT, color };
	module->driver->light_at = saved_light_follow(saved, wanted, clock_now());
	return saved->held;
}

static void orbital_start(struct module *module)
{
	struct orbital *self = (struct orbital *)module;

	ask_model(self, true);
	send_modes(self);
	/* Old firmware has no brightness, and prints the parameter. The Clear takes that away. */
	if (self->has_model && module->light.level)
		send_brightness(module, module->light.level);
	self->dimmed = module->light.level < FULL_LIGHT;
	module_send(module, BYTES(ESCAPE, WRAP_ON, ESCAPE, CLEAR));
}

static void orbital_restore(struct module *module)
{
	struct orbital *self = (struct orbital *)module;

	if (self->has_model)
		ask_model(self, false);
	send_modes(self);
}

/* For the sake of old firmware, a light that stays at its full brightness is only switched. */
static void orbital_set_light(struct module *module)
{
	struct orbital *self = (struct orbital *)module;
	int level = self->has_model ? module->light.level : follow_light(self, WHITE).level;

	if (module->light.level && (level < FULL_LIGHT || self->dimmed)) {
		send_brightness(module, level);
		self->dimmed = level < FULL_LIGHT;
	}
	switch_light(module);
}

const struct command_set matrix_orbital_commands = {
	.size = sizeof(struct orbital),
	.baud = 19200,
	.max_cols = MAX_COLS,
	.max_cells = 4 * MAX_COLS,
	.move_cost = 4,
	.has_escape = true,
	.start = orbital_start,
	.restore = orbital_restore,
	.write = orbital_write,
	.define = orbital_define,
	.move_cursor = orbital_move,
	.style_cursor = orbital_style_cursor,
	.set_light = orbital_set_light,
	.listen = orbital_listen,
};

static void backpack_start(struct module *module)
{
	const struct shape *shape = &module->driver->shape;

	if (module->reopened) {
		pause_until(clock_now() + BACKPACK_BOOT_TIME);
		module_drain(module); /* its greeting */
	}
	send_modes((struct orbital *)module);
	module_send(module, BYTES(ESCAPE, BACKPACK_SIZE, (uint8_t)shape->cols, (uint8_t)shape->rows,
	                          ESCAPE, CLEAR));
}

/* The brightness and the colour are saved only if they change. Each also turns the light on. */
static void backpack_set_light(struct module *module)
{
	struct backlight light = follow_light((struct orbital *)module, module->light.color);

	if (module->light.level) {
		send_brightness(module, light.level);
		module_send(module, BYTES(ESCAPE, BACKPACK_COLOR, harmless(light.color >> 16),
		                          harmless(light.color >> 8), harmless(light.color)));
	}
	switch_light(module);
}

/* It has no keys, and speaks only when its power has come back. */
static void backpack_listen(struct module *module)
{
	if (module_drain(module))
		module->awake_at = clock_now() + BACKPACK_BOOT_TIME;
}

const struct command_set adafruit_commands = {
	.size = sizeof(struct orbital),
	.baud = 9600,
	.max_cols = 20,
	.max_cells = 80,
	.move_cost = 4,
	.has_escape = true,
	.start = backpack_start,
	.write = orbital_write,
	.define = orbital_define,
	.move_cursor = orbital_move,
	.style_cursor = orbital_style_cursor,
	.set_light = backpack_set_light,
	.listen = backpack_listen,
};
