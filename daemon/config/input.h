/* The keys of [buttons] for encoders, input devices and long presses. */
#pragma once

#include "daemon/config/option.h"
#include "daemon/input/key_roles.h"
#include "daemon/input/settings.h"

/* These fill a struct keypad_settings, and end in an empty row. */
extern const struct config_option input_options[];

/* Runs once the wiring is complete. Fills in what follows from the keys that there are. */
void input_finish(struct keypad_settings *keypad, struct key_roles *roles, const struct ini *ini);
