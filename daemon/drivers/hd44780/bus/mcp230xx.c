/*
 * The MCP23008 and MCP23017. With BANK set, the larger is two of the smaller, 0x10 apart. With
 * SEQOP set the register pointer stands still, so that one message streams values to a port.
 */
#include "daemon/drivers/hd44780/bus/expander.h"
#include "daemon/drivers/table.h"

enum { IODIR = 0x00, IPOL = 0x01, IOCON = 0x05, GPPU = 0x06, GPIO = 0x09, OLAT = 0x0a };
enum { PORT_STRIDE = 0x10, IOCON_WITHOUT_BANK = 0x0b };
enum { SEQOP = 0x20, BANK = 0x80 };

struct mcp {
	struct expander expander;
	int pointer;     /* the register of the message being queued */
	bool configured; /* since the connection was made */
	unsigned keys;   /* the port bits of those that were down */
};

static struct bus *bus_of(struct mcp *self)
{
	return &self->expander.parallel.bus;
}

static int ports(struct mcp *self)
{
	return bus_types[bus_of(self)->settings.kind].port_bits / 8;
}

static uint8_t mode(struct mcp *self)
{
	return ports(self) == 2 ? SEQOP | BANK : SEQOP;
}

static int64_t put(struct mcp *self, int reg, uint8_t value, int64_t earliest)
{
	if (reg != self->pointer)
		i2c_flush(&self->expander.i2c);
	self->pointer = reg;
	return i2c_put_padded(&self->expander.i2c, value, reg, earliest);
}

/* Writes a register on each port that has a bit in `mask`. get_ports() reads likewise. */
static int64_t put_ports(struct mcp *self, int reg, unsigned bits, unsigned mask, int64_t earliest)
{
	int64_t time = self->expander.i2c.clock;

	for (int port = 0; port < ports(self); port++)
		if (mask >> 8 * port & 0xff)
			time = put(self, reg + port * PORT_STRIDE, (uint8_t)(bits >> 8 * port),
			           earliest);
	return time;
}

static unsigned get_ports(struct mcp *self, int reg, unsigned mask, int64_t earliest)
{
	unsigned bits = 0;

	for (int port = 0; port < ports(self); port++)
		if (mask >> 8 * port & 0xff)
			bits |= (unsigned)i2c_get(&self->expander.i2c, reg + port * PORT_STRIDE,
			                          earliest)
			        << 8 * port;
	return bits;
}

/* IODIR's bits while the module's pins are at these levels. Spare pins stay inputs. */
static unsigned inputs(const struct bus *bus, unsigned levels)
{
	return ~expander_bits(bus, levels & RW_PIN ? ~(unsigned)DATA_PINS : ~0U);
}

static int64_t mcp_drive(struct parallel *parallel, unsigned levels, int64_t earliest)
{
	struct mcp *self = (struct mcp *)parallel;
	const struct bus *bus = &parallel->bus;
	unsigned moved = levels ^ parallel->levels;
	int64_t time = put_ports(self, OLAT, expander_bits(bus, levels), expander_bits(bus, moved),
	                         earliest);

	if (moved & RW_PIN)
		put_ports(self, IODIR, inputs(bus, levels), expander_bits(bus, DATA_PINS), 0);
	return time;
}

static unsigned mcp_sense(struct parallel *parallel, int64_t earliest)
{
	unsigned data = expander_bits(&parallel->bus, DATA_PINS);

	return expander_levels(&parallel->bus,
	                       get_ports((struct mcp *)parallel, GPIO, data, earliest));
}

static enum device_result mcp_connect(struct bus *bus, struct backlight light, struct reason *why)
{
	static const struct port port = { mcp_drive, mcp_sense, expander_finish };

	((struct mcp *)bus)->configured = false;
	bus->traits.has_keys = bus->settings.buttons.count > 0;
	return expander_connect(bus, &port, light, why);
}

/* Other programs expect the registers to work as they do at power-on. */
static void mcp_release(struct bus *bus)
{
	struct mcp *self = (struct mcp *)bus;

	if (self->expander.i2c.device.open) {
		put(self, IOCON, 0, 0);
		i2c_flush(&self->expander.i2c);
	}
	expander_release(bus);
}

static void set_mode(struct mcp *self)
{
	if (ports(self) == 1) {
		put(self, IOCON, mode(self), 0);
		return;
	}
	/* Clears BANK. If BANK is clear already, this address is port B's interrupt enable. */
	put(self, IOCON, 0, 0);
	put(self, IOCON_WITHOUT_BANK, mode(self), 0);
}

static unsigned key_bits(const struct buttons *buttons)
{
	unsigned bits = 0;

	for (int i = 0; i < buttons->count; i++)
		bits |= 1U << buttons->list[i].wire.number;
	return bits;
}

/* The latches are set before the directions, so that the light comes up as it should be. */
static void set_up(struct mcp *self)
{
	struct parallel *parallel = &self->expander.parallel;
	const struct bus *bus = &parallel->bus;

	set_mode(self);
	put_ports(self, IPOL, 0, ~0U, 0);
	put_ports(self, GPPU, expander_bits(bus, DATA_PINS) | key_bits(&bus->settings.buttons), ~0U,
	          0);
	parallel_settle(parallel, expander_levels(bus, get_ports(self, OLAT, ~0U, 0)));
	/* The controller may have been reset along with the expander. */
	parallel->ready_at = put_ports(self, IODIR, inputs(bus, 0), ~0U, 0) + START_DELAY;
	self->configured = true;
}

/* A reset changes the mode. A message sent after a reset also overwrites the directions. */
static bool is_set_up(struct mcp *self)
{
	const struct bus *bus = bus_of(self);
	unsigned watched = expander_bits(bus, DATA_PINS | RS_PIN | ENABLE_PINS);
	unsigned expected = inputs(bus, self->expander.parallel.levels);

	if (!self->configured)
		return false;
	if (i2c_get(&self->expander.i2c, IOCON, 0) != mode(self))
		return false;
	return (get_ports(self, IODIR, watched, 0) & watched) == (expected & watched);
}

static bool mcp_reinit(struct bus *bus, struct reason *why)
{
	struct mcp *self = (struct mcp *)bus;

	if (!is_set_up(self))
		set_up(self);
	return i2c_finish(&self->expander.i2c, why);
}

static int mcp_read_keys(struct bus *bus, struct key_name *keys, int room, struct reason *why)
{
	struct mcp *self = (struct mcp *)bus;
	const struct buttons *buttons = &bus->settings.buttons;
	unsigned down = ~get_ports(self, GPIO, key_bits(buttons), 0) & key_bits(buttons);
	unsigned pressed = down & ~self->keys;
	int count = 0;

	/* After a brown-out the read may have hit another register, or pins with no pull-ups. */
	if (pressed && !is_set_up(self))
		return mcp_reinit(bus, why) ? 0 : -1;
	self->keys = down;
	for (int i = 0; i < buttons->count && count < room; i++)
		if (pressed >> buttons->list[i].wire.number & 1)
			keys[count++] = buttons->list[i].key;
	return i2c_finish(&self->expander.i2c, why) ? count : -1;
}

const struct wiring mcp230xx_wiring = {
	.size = sizeof(struct mcp),
	.connect = mcp_connect,
	.release = mcp_release,
	.send = parallel_send,
	.light = parallel_light,
	.reinit = mcp_reinit,
	.read_status = parallel_read_status,
	.peek = parallel_peek,
	.read_keys = mcp_read_keys,
};
