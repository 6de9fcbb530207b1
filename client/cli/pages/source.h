/* Where a value comes from: a built-in sensor, or a command or file that pages.conf names. */
#pragma once

#include <stddef.h>

#include "client/cli/pages/sensors.h"
#include "common/names.h"

/* How a number is written, unless a row says otherwise. */
enum notation { AS_TEXT, AS_WHOLE, AS_HUNDREDTHS, AS_BYTES, AS_DURATION };

struct builtin {
	const char *name;
	sensor *sense;
	int64_t every;
	enum notation notation;
	bool takes_argument;
	const char *default_argument;
};

struct source {
	char *name;                    /* NULL for one whose failures are not to be logged */
	const struct builtin *builtin; /* NULL for a value of the user's own, which has the rest */
	char *argument;                /* a built-in's; may be NULL */
	char *command, *file, *json;   /* each may be NULL */
	bool follow;
	bool stop_when_known;   /* a followed command is ended once it has given a value */
	int64_t every, timeout; /* a `timeout` of 0 is none */
	double scale, min, max; /* NAN where not given */
};

/* A growing array. Rows and conditions refer to a source by its index. */
struct sources {
	struct source *items;
	size_t count;
};

/* NULL if no built-in value has this name. */
const struct builtin *builtin_find(const char *name);

/* Each returns an index. The second reuses a source that reads the same. `argument` may be NULL. */
size_t sources_add_own(struct sources *sources, const char *name);
size_t sources_add_builtin(struct sources *sources, const struct builtin *builtin,
                           const char *argument);

/* The index of the user's own value of this name, or -1. */
int sources_find_own(const struct sources *sources, const char *name);

/* As names_hint(), among the user's values and the built-in ones. */
struct hint sources_hint(const struct sources *sources, const char *typo);

void sources_free(struct sources *sources);

bool source_equals(const struct source *a, const struct source *b);
