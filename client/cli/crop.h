/* Cutting a screen down to a display that is smaller than the one it was made for. */
#pragma once

#include <jansson.h>

/* A new `screen` request. The ids of the widgets that had to go become keys of `dropped`. */
json_t *crop_screen(const json_t *screen, int cols, int rows, json_t *dropped);
