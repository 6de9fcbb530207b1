/* Numbers as people type them and programs print them. */
#pragma once

#include <stdbool.h>

/*
 * Reads "42", "-3.5", "21,5" or "51 °C". Returns the unit, which is the rest of the text, or NULL
 * if this is no number: an address, a time of day, or "1,234", which can be read in two ways.
 */
const char *number_parse(const char *text, double *number);

/* The same without a unit. */
bool number_parse_bare(const char *text, double *number);

struct number_text {
	char text[48];
};

/* As 512B, 1.5K or 120G. With negative `decimals`, it takes at most four characters. */
struct number_text number_as_bytes(double bytes, int decimals);

/* As 42m, 3h 05m or 12d 4h. */
struct number_text number_as_duration(double seconds);

/* As round(), whose library would slow the start of every command. */
double number_round(double number);

/* How far `number` is on the way from `min` to `max`: 0 to 1. */
double number_fraction(double number, double min, double max);
