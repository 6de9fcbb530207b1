#include "daemon/config/wiring.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "daemon/config/presets.h"
#include "daemon/drivers/table.h"
#include "daemon/log.h"

enum { LAST_LINE = 65535, LOW_DATA_PINS = 0x0f << PIN_D0 };

static const char *const pin_keys[PINS] = { "d0",        "d1",         "d2",         "d3",
	                                    "d4",        "d5",         "d6",         "d7",
	                                    "rs",        "rw",         "e",          "e2",
	                                    "backlight", "backlight2", "backlight3", "reset" };

bool option_wire(const struct config_option *option UNUSED, const char *value, void *field,
                 struct reason *why)
{
	struct wire *wire = field;

	memset(wire, 0, sizeof *wire);
	if (!*value || !strcasecmp(value, "none") || !strcasecmp(value, "off"))
		return true;
	wire->wired = true;
	if (!value[strspn(value, "-0123456789")] || !strncasecmp(value, "0x", 2))
		return option_number(&(struct config_option){ .max = LAST_LINE }, value,
		                     &wire->number, why);
	return option_text(&(struct config_option){ .size = sizeof wire->name }, value, wire->name,
	                   why);
}

bool option_button(const struct config_option *option, const char *value, void *field,
                   struct reason *why)
{
	struct buttons *buttons = field;
	struct button *button = buttons->list, *end = button + buttons->count;

	while (button < end && strcmp(button->key.text, option->key) != 0)
		button++;
	if (button == buttons->list + MAX_BUTTONS)
		return reason_set(why, "there can be at most %d buttons", MAX_BUTTONS);
	if (!option_text(&(struct config_option){ .size = sizeof button->key.text }, option->key,
	                 button->key.text, why))
		return false;
	if (!option_wire(option, value, &button->wire, why))
		return false;
	if (button == end)
		buttons->count++;
	if (!button->wire.wired)
		*button = buttons->list[--buttons->count];
	return true;
}

bool option_buttons(const struct config_option *option UNUSED, const char *value, void *field,
                    struct reason *why)
{
	char item[128];

	while (config_next_item(&value, item, sizeof item)) {
		char *colon = strchr(item, ':');

		if (!colon || colon == item || !colon[1])
			return reason_set(why, "expected KEY:LINE, as in Menu:17, not \"%s\"",
			                  item);
		*colon = '\0';
		if (!option_button(&(struct config_option){ .key = item }, colon + 1, field, why))
			return false;
	}
	return true;
}

bool wiring_is_complete(const struct ini *ini)
{
	for (int pin = 0; pin < PINS; pin++)
		if (ESSENTIAL_PINS >> pin & 1 && !ini_find(ini, "pins", pin_keys[pin]))
			return false;
	return true;
}

bool wiring_buttons_on_expander(const struct hardware_settings *hardware)
{
	return !strcasecmp(hardware->keypad.chip, "expander");
}

/* A wire, and the line of the file that gave it: NULL for a board's. */
struct claim {
	const char *name;
	struct wire *wire;
	const struct ini_entry *entry;
};

struct circuit {
	const struct ini *ini;
	struct claim claims[PINS + MAX_BUTTONS + ENCODER_LINES];
	size_t count;
	int port_bits;
};

/* An expander's pins go by their number or by the names on its data sheet: P3, GP3, B3, GPB3. */
static bool resolve_bit(struct wire *wire, int port_bits)
{
	const char *name = wire->name + strspn(wire->name, "GPgp");
	int port = toupper((unsigned char)*name) - 'A';
	bool has_port = port_bits > 8 && (port == 0 || port == 1);

	if (*wire->name) {
		if (has_port)
			name++;
		if (*name < '0' || *name > '7' || name[1])
			return false;
		wire->number = (has_port ? 8 * port : 0) + *name - '0';
		memset(wire->name, 0, sizeof wire->name);
	}
	return wire->number < port_bits;
}

static bool same_wire(const struct wire *a, const struct wire *b)
{
	return a->wired && b->wired && a->number == b->number && !strcmp(a->name, b->name);
}

/* Where the file and a board want the same pin, the board's use of it is dropped. */
static bool circuit_add(struct circuit *circuit, struct claim claim, struct reason *why)
{
	if (circuit->port_bits && !resolve_bit(claim.wire, circuit->port_bits))
		return ini_error_at(circuit->ini, claim.entry, why,
		                    "%s must be one of the expander's pins, %s", claim.name,
		                    circuit->port_bits > 8 ? "A0 to B7 or 0 to 15" : "0 to 7");
	for (struct claim *other = circuit->claims; other < circuit->claims + circuit->count;
	     other++) {
		if (!same_wire(other->wire, claim.wire))
			continue;
		if ((other->entry != NULL) == (claim.entry != NULL))
			return ini_error_at(circuit->ini, claim.entry, why,
			                    "%s and %s are on the same pin", other->name,
			                    claim.name);
		memset(claim.entry ? other->wire : claim.wire, 0, sizeof(struct wire));
	}
	circuit->claims[circuit->count++] = claim;
	return true;
}

static bool add_pins(struct circuit *circuit, struct bus_settings *bus, struct reason *why)
{
	for (int pin = 0; pin < PINS; pin++) {
		struct claim claim = { pin_keys[pin], &bus->pins[pin],
			               ini_find(circuit->ini, "pins", pin_keys[pin]) };

		if (!(bus_types[bus->kind].usable_pins >> pin & 1)) {
			if (claim.entry && claim.wire->wired && bus->kind != BUS_VIRTUAL)
				log_warning("%s:%d: %s: this bus has no such pin",
				            circuit->ini->path, claim.entry->line, claim.name);
			memset(claim.wire, 0, sizeof *claim.wire);
		} else if (claim.wire->wired && !circuit_add(circuit, claim, why)) {
			return false;
		}
	}
	return true;
}

static bool add_buttons(struct circuit *circuit, struct buttons *buttons, struct reason *why)
{
	for (struct button *button = buttons->list; button < buttons->list + buttons->count;
	     button++) {
		const char *keys[] = { button->key.text, "others", "chip" };
		struct claim claim = { button->key.text, &button->wire, NULL };

		for (size_t i = 0; i < COUNT(keys) && !claim.entry; i++)
			claim.entry = ini_find(circuit->ini, "buttons", keys[i]);
		if (!circuit_add(circuit, claim, why))
			return false;
		if (circuit->port_bits && claim.entry && button->wire.number % 8 == 7)
			log_warning("%s:%d: %s: GP7, A7 and B7 are for output only, and a button "
			            "there can upset the I2C bus; move it to another pin",
			            circuit->ini->path, claim.entry->line, claim.name);
	}
	return true;
}

static bool add_encoder(struct circuit *circuit, struct wire *wires, struct reason *why)
{
	static const char *const names[ENCODER_LINES] = { "the encoder's A", "the encoder's B" };

	for (int i = 0; i < ENCODER_LINES; i++) {
		struct claim claim = { names[i], &wires[i],
			               ini_find(circuit->ini, "buttons", "encoder") };

		if (!circuit_add(circuit, claim, why))
			return false;
	}
	return true;
}

static bool finish_buttons(struct circuit *circuit, struct hardware_settings *hardware,
                           struct reason *why)
{
	struct bus_settings *bus = &hardware->panel.bus;
	struct keypad_settings *keypad = &hardware->keypad;

	if (!wiring_buttons_on_expander(hardware)) {
		if (!*keypad->chip)
			memcpy(keypad->chip, bus->gpio_chip, sizeof keypad->chip);
		/* On another chip, they cannot clash with the panel's pins. */
		if (circuit->port_bits || strcmp(keypad->chip, bus->gpio_chip) != 0)
			*circuit = (struct circuit){ .ini = circuit->ini };
		if (!add_buttons(circuit, &keypad->buttons, why))
			return false;
		return add_encoder(circuit, keypad->encoder, why);
	}
	if (keypad->encoder[0].wired)
		return ini_error_at(
			circuit->ini, ini_find(circuit->ini, "buttons", "encoder"), why,
			"an expander is read too seldom for an encoder; use GPIO lines");
	if (bus_types[bus->kind].buttons)
		bus->buttons = keypad->buttons;
	else if (bus->kind != BUS_VIRTUAL)
		return ini_error_at(circuit->ini, ini_find(circuit->ini, "buttons", "chip"), why,
		                    "only an mcp23008 or an mcp23017 can have buttons on it");
	memset(&keypad->buttons, 0, sizeof keypad->buttons);
	return add_buttons(circuit, &bus->buttons, why);
}

static bool require(const struct bus_settings *bus, const struct ini *ini, unsigned pins,
                    const struct ini_entry *cause, struct reason *why)
{
	for (int pin = 0; pin < PINS; pin++)
		if (pins >> pin & 1 && !bus->pins[pin].wired)
			return ini_error_at(
				ini, cause, why,
				"this needs a pin for %s: give it one of its own under [pins]",
				pin_keys[pin]);
	return true;
}

static bool check_pins(const struct bus_settings *bus, const struct ini *ini, struct reason *why)
{
	const struct ini_entry *chosen = ini_find(ini, "display", "bus");

	if (!bus_types[bus->kind].usable_pins)
		return true;
	for (int pin = PIN_D0; pin < PIN_D4; pin++)
		if (bus->pins[pin].wired &&
		    !require(bus, ini, LOW_DATA_PINS, ini_find(ini, "pins", pin_keys[pin]), why))
			return false;
	if (!chosen)
		chosen = ini_find(ini, "display", "board");
	if (!require(bus, ini, bus_types[bus->kind].needed_pins, chosen, why))
		return false;
	if (bus->chips > 1 &&
	    !require(bus, ini, 1 << PIN_E2, ini_find(ini, "display", "size"), why))
		return false;
	if (bus->pins[PIN_RESET].wired &&
	    controller_types[bus->controller].glass != GLASS_PIXEL_OLED)
		return ini_error_at(ini, ini_find(ini, "pins", "reset"), why,
		                    "this is for a pixel OLED; tie any other's reset pin high");
	if (bus->read == READ_YES)
		return require(bus, ini, RW_PIN, ini_find(ini, "display", "read"), why);
	return true;
}

/* Where a board's preset puts a pin. */
static struct wire board_wire(const struct bus_settings *bus, const struct preset *board, int pin)
{
	struct wire wire = { .wired = false };
	char key[16], value[8];

	snprintf(key, sizeof key, " %s=", pin_keys[pin]);
	const char *rest = strstr(board->values, key) + strlen(key);
	config_next_item(&rest, value, sizeof value);
	option_wire(NULL, value, &wire, &(struct reason){ "" });
	resolve_bit(&wire, bus_types[bus->kind].port_bits);
	return wire;
}

static bool is_wired_as(const struct bus_settings *bus, const struct preset *board)
{
	if (!strstr(board->values, bus_types[bus->kind].name))
		return false;
	for (int pin = 0; pin < PINS; pin++)
		if (ESSENTIAL_PINS >> pin & 1 &&
		    board_wire(bus, board, pin).number != bus->pins[pin].number)
			return false;
	return true;
}

static bool is_spare(const struct bus_settings *bus, const struct wire *wire)
{
	for (int pin = 0; pin < PINS; pin++)
		if (same_wire(&bus->pins[pin], wire))
			return false;
	for (int i = 0; i < bus->buttons.count; i++)
		if (same_wire(&bus->buttons.list[i].wire, wire))
			return false;
	return true;
}

/*
 * An MCP230xx's spare pins are inputs. If the pin map is that of a board with R/W on one of them,
 * that pin is driven low all the same, or R/W would float. It is never used to read.
 */
static void hold_rw_low(struct bus_settings *bus)
{
	for (const struct preset *board = board_presets; board->name; board++) {
		if (bus->pins[PIN_RW].wired || !is_wired_as(bus, board))
			continue;
		struct wire rw = board_wire(bus, board, PIN_RW);

		if (rw.wired && is_spare(bus, &rw)) {
			bus->pins[PIN_RW] = rw;
			bus->read = READ_NO;
		}
	}
}

bool wiring_finish(struct hardware_settings *hardware, const struct ini *ini, struct reason *why)
{
	struct bus_settings *bus = &hardware->panel.bus;
	struct circuit circuit = { .ini = ini, .port_bits = bus_types[bus->kind].port_bits };

	if (!add_pins(&circuit, bus, why))
		return false;
	if (!finish_buttons(&circuit, hardware, why))
		return false;
	if (!check_pins(bus, ini, why))
		return false;
	if (bus->kind == BUS_MCP23008 || bus->kind == BUS_MCP23017)
		hold_rw_low(bus);
	return true;
}
