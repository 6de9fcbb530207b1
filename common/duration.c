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

bool duration_parse(const char *text, int64_t *ns)
{
	double count = 0, place = 1;

	if (!strcasecmp(text, "off"))
		return *ns = 0, true;
	/* Not strtod(), which also takes "inf" and "0x1d", and follows the locale. */
	if (!isdigit((unsigned char)text[*text == '.']))
		return false;
	while (isdigit((unsigned char)*text))
		count = count * 10 + (*text++ - '0');
	if (*text == '.')
		while (isdigit((unsigned char)*++text))
			count += (*text - '0') * (place /= 10);
	while (*text == ' ')
		text++;
	for (size_t i = 0; i < COUNT(units); i++) {
		double total = count * (double)units[i].ns + 0.5;

		if (!strcasecmp(text, units[i].name) && total <= DURATION_MAX_SECONDS * 1e9)
			return *ns = (int64_t)total, true;
	}
	return false;
}
