#include "client/cli/number.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

#define DIGITS "0123456789"

/* Whether the comma after `whole` digits could as well mark thousands. */
static bool may_mark_thousands(const char *digits, size_t whole)
{
	return *digits != '0' && whole <= 3 && strspn(digits + whole + 1, DIGITS) == 3;
}

const char *number_parse(const char *text, double *number)
{
	char copy[64], *end;

	text += strspn(text, " \t");
	snprintf(copy, sizeof copy, "%s", text);

	char *digits = copy + strspn(copy, "+-");
	size_t whole = strspn(digits, DIGITS);

	if (whole && digits[whole] == ',' && isdigit((unsigned char)digits[whole + 1])) {
		if (may_mark_thousands(digits, whole))
			return NULL;
		digits[whole] = '.';
	}
	*number = strtod(copy, &end);
	if (end == copy || !isfinite(*number))
		return NULL;

	const char *unit = text + (end - copy);
	size_t separators = strspn(unit, " .,:/-");

	return isdigit((unsigned char)unit[separators]) ? NULL : unit;
}

bool number_parse_bare(const char *text, double *number)
{
	const char *unit = number_parse(text, number);

	return unit && !*unit;
}

struct number_text number_as_bytes(double bytes, int decimals)
{
	const char *unit = "BKMGTPE";
	struct number_text result;

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1024;
	if (decimals < 0)
		decimals = *unit != 'B' && bytes < 9.95 ? 1 : 0;
	snprintf(result.text, sizeof result.text, "%.*f%c", decimals, bytes, *unit);
	return result;
}

struct number_text number_as_duration(double seconds)
{
	int minutes = (int)(seconds / 60), hours = minutes / 60, days = hours / 24;
	struct number_text result;

	if (days)
		snprintf(result.text, sizeof result.text, "%dd %dh", days, hours % 24);
	else if (hours)
		snprintf(result.text, sizeof result.text, "%dh %02dm", hours, minutes % 60);
	else
		snprintf(result.text, sizeof result.text, "%dm", minutes);
	return result;
}

double number_round(double number)
{
	if (!(fabs(number) < 0x1p52)) /* no larger double has a fraction */
		return number;

	int64_t halves = (int64_t)(2 * fabs(number)), whole = (halves + 1) / 2;

	return copysign((double)whole, number);
}

double number_fraction(double number, double min, double max)
{
	double fraction = max > min ? (number - min) / (max - min) : 0;

	return fraction > 0 ? MIN(fraction, 1) : 0;
}
