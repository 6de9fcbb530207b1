#include "common/names.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

enum { LONGEST = 32 };

int names_find(const char *const *names, const char *name)
{
	for (int i = 0; names[i]; i++)
		if (*names[i] == *name &&
		    !strcmp(names[i], name)) /* this is on the path of every request */
			return i;
	return -1;
}

static bool letters_match(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edit distance. A wrong letter costs 3; a missing, extra or swapped one is likelier, and costs 2.
 */
static int distance(const char *a, const char *b)
{
	int rows = (int)strnlen(a, LONGEST), cols = (int)strnlen(b, LONGEST);
	int cost[LONGEST + 1][LONGEST + 1] = { 0 };

	for (int i = 0; i <= rows; i++) {
		for (int j = 0; j <= cols; j++) {
			int best = 2 * (i + j);

			if (i && j) {
				best = cost[i - 1][j - 1] +
				       (letters_match(a[i - 1], b[j - 1]) ? 0 : 3);
				best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 2);
			}
			if (i > 1 && j > 1 && letters_match(a[i - 1], b[j - 2]) &&
			    letters_match(a[i - 2], b[j - 1]))
				best = MIN(best, cost[i - 2][j - 2] + 2);
			cost[i][j] = best;
		}
	}
	return cost[rows][cols];
}

const char *names_nearest(const char *const *names, const char *typo)
{
	const char *nearest = NULL;
	int least = INT_MAX;

	for (; *names; names++) {
		int cost = distance(*names, typo);

		if (strlen(typo) >= 3 && !strncasecmp(*names, typo, strlen(typo)))
			cost = MIN(cost, 3); /* an abbreviation, such as "prio" */
		if (cost < least) {
			least = cost;
			nearest = *names;
		}
	}
	return nearest;
}

const char *names_join(const char *const *names, char *text, size_t size)
{
	size_t used = 0;

	*text = '\0';
	for (size_t i = 0; names[i] && used < size; i++) {
		const char *before = !i ? "" : names[i + 1] ? ", " : " or ";

		used += (size_t)snprintf(text + used, size - used, "%s%s", before, names[i]);
	}
	return text;
}
