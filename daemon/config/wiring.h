/* The values of [pins] and [buttons], and whether they make a circuit that can work. */
#pragma once

#include "daemon/config/option.h"
#include "daemon/input/settings.h"

struct hardware_settings {
	struct panel_settings panel;
	struct keypad_settings keypad;
};

option_parser option_wire;    /* struct wire: a number, a name or "none" */
option_parser option_button;  /* struct buttons: the wire of the key that the option names */
option_parser option_buttons; /* struct buttons: a list of KEY:WIRE */

/* Whether the file gives all the pins that a panel needs, so that no board's are wanted. */
bool wiring_is_complete(const struct ini *ini);

bool wiring_buttons_on_expander(const struct hardware_settings *hardware);

/* Resolves port bits, checks the pins and buttons, and hands an expander's buttons to its bus. */
bool wiring_finish(struct hardware_settings *hardware, const struct ini *ini, struct reason *why);
