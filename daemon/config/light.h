/* The keys of [light]. */
#pragma once

#include "daemon/config/option.h"
#include "daemon/display/settings.h"

/* These fill a struct scene_settings, and end in an empty row. */
extern const struct config_option light_options[];

/* The same for a struct light_settings. */
extern const struct config_option light_device_options[];

/* Runs once the panel's bus is known, since a chip is usually on it too. */
void light_finish(struct panel_settings *panel);
