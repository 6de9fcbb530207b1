/* The keys that describe the panel, its wiring and its buttons. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/option.h"

/* Ends in an empty row. */
extern const struct config_option hardware_options[];

/*
 * Runs once every key has been read. Fills in what follows from other keys, and checks that they
 * fit together.
 */
bool hardware_finish(struct config *config, const struct ini *ini, struct reason *why);
