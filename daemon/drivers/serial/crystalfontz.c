/*
 * Crystalfontz's packet modules. Each command is answered before the next is sent. None of those
 * here writes the flash, or touches the pins that can reset the computer.
 */
#include <string.h>

#include "common/clock.h"
#include "daemon/drivers/serial/module.h"
#include "daemon/drivers/serial/packet.h"

/* The module's 250 ms, and the delays of a USB adapter. */
#define REPLY_TIMEOUT (350 * MILLISECOND)

enum command {
	READ_VERSION = 1,
	CLEAR = 6,
	WRITE_FIRST_ROW = 7,
	WRITE_SECOND_ROW = 8,
	DEFINE_GLYPH = 9,
	MOVE_CURSOR = 11,
	STYLE_CURSOR = 12,
	CONTRAST = 13,
	LIGHT = 14,
	LIVE_READING = 21,
	REPORT_KEYS = 23,
	WRITE = 31,
};

/* A packet's type is a command plus one of the first two, or else a report. */
enum { DONE = 0x40, REFUSED = 0xc0, KEY_REPORT = 0x80 };

enum { CURSOR_NONE, CURSOR_BLOCK, CURSOR_UNDERLINE };
enum { TRIES = 3, ALL_KEYS = 0x3f, SLOW_BAUD = 19200, FAST_BAUD = 115200, OLD_ROW = 16 };

static const struct model {
	const char *number;
	struct shape shape;
	int max_contrast;
	int live_readings; /* fields for fans and temperatures, which would overwrite our text */
} models[] = {
	{ "533", { 16, 2, ROM_A00 }, 50, 4 },       { "633", { 16, 2, ROM_A00 }, 50, 8 },
	{ "631", { 20, 2, ROM_US2066_A }, 255, 4 }, { "635", { 20, 4, ROM_US2066_A }, 254, 0 },
	{ "735", { 20, 4, ROM_US2066_A }, 254, 0 },
};

/* By the code that reports a press. The last four are the 631's. */
static const char *const key_names[] = {
	[1] = "Up",     [2] = "Down", [3] = "Left",   [4] = "Right", [5] = "Enter",
	[6] = "Escape", [13] = "Up",  [14] = "Enter", [15] = "Down", [16] = "Escape",
};

struct crystalfontz {
	struct module module;
	const struct model *model;
	struct packet_buffer received;
	uint8_t rows[MAX_ROWS][MAX_COLS]; /* for a 633 that is too old to write part of a row */
};

static void take_key(struct module *module, const struct packet *packet)
{
	uint8_t code = packet->data[0];

	if (packet->type == KEY_REPORT && code < COUNT(key_names) && key_names[code])
		key_queue_add(&module->keys, key_names[code]);
}

/* Takes in what comes by the deadline. True if the reply to `request`, which may be NULL, did. */
static bool receive(struct crystalfontz *self, const struct packet *request, struct packet *reply,
                    int64_t deadline)
{
	struct packet_buffer *buffer = &self->received;
	struct packet packet;
	bool answered = false;

	do {
		buffer->size += module_receive(&self->module, buffer->bytes + buffer->size,
		                               sizeof buffer->bytes - buffer->size, deadline);
		while (packet_take(buffer, &packet)) {
			take_key(&self->module, &packet);
			if (request && (packet.type == (request->type | DONE) ||
			                packet.type == (request->type | REFUSED))) {
				*reply = packet;
				answered = true;
			}
		}
	} while (!answered && !self->module.failed && clock_now() < deadline);
	return answered;
}

static void crystalfontz_listen(struct module *module)
{
	receive((struct crystalfontz *)module, NULL, NULL, 0);
}

static bool exchange(struct crystalfontz *self, const struct packet *request, struct packet *reply)
{
	uint8_t bytes[PACKET_SIZE];
	size_t size = packet_encode(request, bytes);

	crystalfontz_listen(&self->module); /* so that no late reply is taken for this one's */
	module_send(&self->module, bytes, size);
	return receive(self, request, reply, clock_now() + REPLY_TIMEOUT);
}

/* False if the module refuses it. Most callers can do without whatever it refuses. */
static bool command(struct module *module, enum command type, const uint8_t *data, size_t size)
{
	struct packet request = { .type = (uint8_t)type, .size = (uint8_t)size }, reply;

	if (size)
		memcpy(request.data, data, size);
	for (int try = 0; try < TRIES; try++)
		if (exchange((struct crystalfontz *)module, &request, &reply))
			return reply.type == (request.type | DONE);
	module_give_up(module);
	return true;
}

/* A version is such as "CFA635:h1.1,v1.6". Another model is taken to be as it is configured. */
static const struct model *model_find(const struct packet *version)
{
	for (size_t i = 0; i < COUNT(models); i++)
		if (!memcmp(version->data + strlen("CFA"), models[i].number, strlen("635")))
			return &models[i];
	return NULL;
}

/* A module may have saved either speed, so without a `baud` both are tried. */
static void crystalfontz_identify(struct module *module)
{
	struct crystalfontz *self = (struct crystalfontz *)module;
	struct shape *shape = &module->driver->shape;
	struct packet version;

	self->received.size = 0;
	for (int try = 1; !exchange(self, &(struct packet){ .type = READ_VERSION }, &version);
	     try++) {
		if (try > TRIES) {
			module_give_up(module);
			return;
		}
		if (!module->bus->baud)
			module_set_speed(module, try % 2 ? SLOW_BAUD : FAST_BAUD);
	}
	self->model = model_find(&version);
	if (self->model)
		*shape = self->model->shape;
}

static void crystalfontz_restore(struct module *module)
{
	const struct model *model = ((struct crystalfontz *)module)->model;
	int contrast = module->bus->contrast;

	command(module, REPORT_KEYS, BYTES(ALL_KEYS, 0));
	for (int field = 0; model && field < model->live_readings; field++)
		command(module, LIVE_READING, BYTES((uint8_t)field, 0));
	/* One that is too high was meant for the models that go up to 255. */
	if (model && contrast > model->max_contrast)
		contrast = contrast * model->max_contrast / UINT8_MAX;
	if (module->bus->has_contrast)
		command(module, CONTRAST, BYTES((uint8_t)contrast));
}

static void crystalfontz_start(struct module *module)
{
	struct crystalfontz *self = (struct crystalfontz *)module;

	crystalfontz_restore(module);
	command(module, CLEAR, NULL, 0);
	memset(self->rows, ' ', sizeof self->rows);
}

static void crystalfontz_write(struct module *module, int row, int col, const uint8_t *codes,
                               int count)
{
	struct crystalfontz *self = (struct crystalfontz *)module;
	uint8_t data[PACKET_DATA] = { (uint8_t)col, (uint8_t)row };

	memcpy(data + 2, codes, (size_t)count);
	memcpy(&self->rows[row][col], codes, (size_t)count);
	if (!command(module, WRITE, data, 2 + (size_t)count) && row < 2)
		command(module, row ? WRITE_SECOND_ROW : WRITE_FIRST_ROW, self->rows[row], OLD_ROW);
}

static void crystalfontz_define(struct module *module, int slot, const uint8_t dots[DOT_ROWS])
{
	uint8_t data[1 + DOT_ROWS] = { (uint8_t)slot };

	memcpy(data + 1, dots, DOT_ROWS);
	command(module, DEFINE_GLYPH, data, sizeof data);
}

static void crystalfontz_move_cursor(struct module *module, int row, int col)
{
	command(module, MOVE_CURSOR, BYTES((uint8_t)col, (uint8_t)row));
}

/* The styles that mix the two differ from one firmware to the next. */
static void crystalfontz_style_cursor(struct module *module, bool underline, bool blink)
{
	uint8_t style = underline ? CURSOR_UNDERLINE : CURSOR_NONE;

	if (blink)
		style = CURSOR_BLOCK;
	command(module, STYLE_CURSOR, &style, 1);
}

static void crystalfontz_set_light(struct module *module)
{
	command(module, LIGHT, BYTES((uint8_t)module->light.level));
}

const struct command_set crystalfontz_commands = {
	.size = sizeof(struct crystalfontz),
	.baud = FAST_BAUD,
	.max_cols = PACKET_DATA - 2,
	.max_cells = 80,
	.move_cost = PACKET_OVERHEAD + 2,
	.start = crystalfontz_start,
	.write = crystalfontz_write,
	.define = crystalfontz_define,
	.move_cursor = crystalfontz_move_cursor,
	.style_cursor = crystalfontz_style_cursor,
	.restore = crystalfontz_restore,
	.set_light = crystalfontz_set_light,
	.identify = crystalfontz_identify,
	.listen = crystalfontz_listen,
};
