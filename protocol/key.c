#include "protocol/key.h"

#include <stddef.h>

const char *const key_names[] = { "Up", "Down", "Left", "Right", "Enter", "Escape", NULL };
