/* The cheapest way to write some bytes of one memory: in runs, joined by jumps or by rewriting. */
#pragma once

#include "daemon/drivers/hd44780/batch.h"

/* In place of a byte's value: whatever is there will do. */
enum { ANY = -1 };

/* Makes the places from `first` up to `end`, all of DDRAM or all of CGRAM, hold `values[place]`. */
void runs_write(struct batch *batch, int chip, const int16_t *values, int first, int end);
