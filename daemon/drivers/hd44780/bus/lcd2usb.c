/*
 * LCD2USB, whose firmware takes up to four instructions or data bytes in a request, and waits on
 * the controller itself. It saves the contrast and the brightness whenever they change.
 */
#include "common/clock.h"
#include "daemon/drivers/eeprom.h"
#include "daemon/drivers/hd44780/batch.h"
#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/drivers/key_queue.h"
#include "daemon/io/usb.h"

/* A request takes about one USB frame. */
#define REQUEST_TIME MILLISECOND

enum request {
	SEND_COMMANDS = 0x20,
	SEND_DATA = 0x40,
	SET_CONTRAST = 0x60,
	SET_BRIGHTNESS = 0x68,
	GET_BUTTONS = 0x88,
	GET_CONTROLLERS = 0x90,
};

enum { BYTES_PER_REQUEST = 4, CHIPS_SHIFT = 3, BOTH_BUTTONS = 0x03, EIGHT_BIT_MODE = 0x10 };

static const struct usb_id lcd2usb_id = { "LCD2USB", 0x0403, 0xc630 };

/* The first button, the second, and both together. */
static const char *const usual_keys[KEY_LETTERS] = { "Down", "Enter", "Escape" };

struct lcd2usb {
	struct bus bus;
	struct usb usb;
	struct saved_light light;
	unsigned last_read; /* the buttons that were down at the last poll */
	unsigned chord;     /* all that have been down since none was */
};

static bool send_brightness(const struct lcd2usb *self, int level, struct reason *why)
{
	return usb_send(&self->usb, SET_BRIGHTNESS, (uint16_t)(level * 255 / FULL_LIGHT), 0, why);
}

/* There is no switch but the brightness, so the light cannot blink. */
static bool lcd2usb_dim(struct bus *bus, int level, int64_t *again, struct reason *why)
{
	struct lcd2usb *self = (struct lcd2usb *)bus;

	*again = saved_light_follow(&self->light, (struct backlight){ level, WHITE }, clock_now());
	return send_brightness(self, self->light.held.level, why);
}

static enum device_result lcd2usb_connect(struct bus *bus, struct backlight light UNUSED,
                                          struct reason *why)
{
	struct lcd2usb *self = (struct lcd2usb *)bus;
	const struct bus_settings *settings = &bus->settings;
	enum device_result result = usb_open(&self->usb, &lcd2usb_id, settings->device, why);
	uint8_t found[2];

	if (result != DEVICE_READY)
		return result;
	if (!usb_ask(&self->usb, GET_CONTROLLERS, found, sizeof found, why))
		return DEVICE_ABSENT;
	if (!(found[0] & 1)) {
		reason_set(why, "the LCD2USB found no LCD when it was plugged in");
		return DEVICE_ABSENT;
	}
	if (settings->has_contrast &&
	    !usb_send(&self->usb, SET_CONTRAST, (uint16_t)settings->contrast, 0, why))
		return DEVICE_ABSENT;
	bus->traits = (struct bus_traits){
		.costs = { .command = REQUEST_TIME / BYTES_PER_REQUEST,
		           .data = REQUEST_TIME / BYTES_PER_REQUEST,
		           .clear = (int32_t)settings->timing.clear,
		           .to_command = REQUEST_TIME / 2,
		           .to_data = REQUEST_TIME / 2 },
		.width = 8,
		.serial = true,
		.has_keys = !settings->keys.off,
	};
	return DEVICE_READY;
}

/* A light that is still waiting for its turn, such as the one at exit, has no later chance. */
static void lcd2usb_release(struct bus *bus)
{
	struct lcd2usb *self = (struct lcd2usb *)bus;
	struct saved_light *light = &self->light;
	struct reason ignored;

	if (self->usb.handle && light->held.level != light->wanted.level &&
	    eeprom_spend(&light->ration, clock_now()))
		send_brightness(self, light->wanted.level, &ignored);
	usb_close(&self->usb);
}

/* To us the bytes go whole, but the firmware has only four data lines to the controller. */
static unsigned byte_for(const struct op *op)
{
	if (op->kind != OP_DATA && (op->value & 0xe0) == FUNCTION_SET)
		return op->value & ~(unsigned)EIGHT_BIT_MODE;
	return op->value;
}

static bool lcd2usb_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	struct lcd2usb *self = (struct lcd2usb *)bus;

	for (size_t run; count; ops += run, count -= run) {
		unsigned request = ops->kind == OP_DATA ? SEND_DATA : SEND_COMMANDS;
		uint32_t bytes = 0;

		for (run = 0; run < MIN(count, BYTES_PER_REQUEST); run++) {
			if (ops[run].kind != ops->kind || ops[run].chips != ops->chips)
				break;
			bytes |= byte_for(&ops[run]) << 8 * run;
		}
		request |= (unsigned)ops->chips << CHIPS_SHIFT | (unsigned)(run - 1);
		if (!usb_send(&self->usb, (uint8_t)request, (uint16_t)bytes,
		              (uint16_t)(bytes >> 16), why))
			return false;
	}
	return true;
}

/*
 * Nobody presses two buttons at the same instant, so a key is known only once they are let go. Two
 * polls must agree on that, or a bounce would make two keys.
 */
static int lcd2usb_read_keys(struct bus *bus, struct key_name *keys, int room, struct reason *why)
{
	struct lcd2usb *self = (struct lcd2usb *)bus;
	struct key_queue queue = { .count = 0 };
	uint8_t answer[2];

	if (!usb_ask(&self->usb, GET_BUTTONS, answer, sizeof answer, why))
		return -1;

	unsigned down = answer[0] & BOTH_BUTTONS;

	if (self->chord && !down && !self->last_read) {
		key_queue_add_letter(&queue, &bus->settings.keys, usual_keys, (int)self->chord - 1);
		self->chord = 0;
	}
	self->chord |= down;
	self->last_read = down;
	return key_queue_take(&queue, keys, room);
}

const struct wiring lcd2usb_wiring = {
	.size = sizeof(struct lcd2usb),
	.connect = lcd2usb_connect,
	.release = lcd2usb_release,
	.send = lcd2usb_send,
	.dim = lcd2usb_dim,
	.read_keys = lcd2usb_read_keys,
};
