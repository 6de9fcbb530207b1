/* The keys of [light]. */
#pragma once

#include "daemon/config/option.h"

/* These fill a struct scene_settings, and end in an empty row. */
extern const struct config_option light_options[];
