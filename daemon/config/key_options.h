/* The keys of [keys], which fill in a `struct key_roles`. */
#pragma once

#include "daemon/config/option.h"

/* Ends in an empty row. */
extern const struct config_option key_role_options[];
