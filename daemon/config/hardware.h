/* The keys that describe the panel, its wiring and its buttons. */
#pragma once

#include "daemon/config/option.h"
#include "daemon/config/wiring.h"

/* Ends in an empty row. */
extern const struct config_option hardware_options[];

/*
 * Runs once every key has been read. Fills in what follows from other keys, and checks that they
 * fit together.
 */
bool hardware_finish(struct hardware_settings *hardware, const struct ini *ini, struct reason *why);
