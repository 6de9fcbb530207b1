#include "common/glass.h"

#include <stddef.h>

const char *const glass_kind_names[] = { "lcd", "oled", "pixel_oled", NULL };
