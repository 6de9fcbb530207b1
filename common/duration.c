#include "common/duration.h"

#include <ctype.h>
#include <strings.h>

#include "common/macros.h"

static const struct {
	const char *name;
	int64_t ns;
} units[] = {
	{ "", SECOND },         { "ns", 1 },
	{ "us", MICROSECOND },  { "ms", MILLISECOND },
	{ "s", SECOND },        { "sec", SECOND },
	{ "m", 60 * SECOND },   { "min", 60 * SECOND },
	{ "h", 3600 * SECOND }, { "d", 86400 * SECOND },
};

/* NULL without a number. Not strtod(), which takes "inf" and "0x1d", and follows the locale. */
static const char *read_decimal(const char *text, double *number)
{
	const char *first_digit = *text == '.' ? text + 1 : text;
	double place = 1;

	if (!isdigit((unsigned char)*first_digit))
		return NULL;
	for (*number = 0; isdigit((unsigned char)*text); text++)
		*number = *number * 10 + (*text - '0');
	if (*text != '.')
		return text;
	for (text++; isdigit((unsigned char)*text); text++) {
		place /= 10;
		*number += (*text - '0') * place;
	}
	return text;
}

bool duration_parse(const char *text, int64_t *ns)
{
	if (!strcasecmp(text, "off")) {
		*ns = 0;
		return true;
	}

	double count;
	const char *unit = read_decimal(text, &count);

	if (!unit)
		return false;
	while (*unit == ' ')
		unit++;
	for (size_t i = 0; i < COUNT(units); i++) {
		double total = count * (double)units[i].ns + 0.5;

		if (!strcasecmp(unit, units[i].name) && total <= DURATION_MAX_SECONDS * 1e9) {
			*ns = (int64_t)total;
			return true;
		}
	}
	return false;
}
