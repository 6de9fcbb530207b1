/* The names of the keys on a serial or USB display, which knows them by letters. */
#pragma once

#include "daemon/config/option.h"

option_parser option_key_map; /* struct key_map: a list of NAME:LETTER, or "none" */
