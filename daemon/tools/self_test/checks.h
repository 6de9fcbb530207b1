/* What the driver assumes of a controller, each with a way to find out. */
#pragma once

#include "daemon/tools/self_test/tester.h"

enum outcome {
	OUTCOME_OK,
	OUTCOME_ODD, /* not as the datasheet has it, but harmless with these settings */
	OUTCOME_FAILED,
};

struct verdict {
	enum outcome outcome;
	struct reason detail;
};

struct check {
	const char *name;
	/* It finds the controller freshly started. If it knows a cure, it changes `settings` to
	 * that. */
	void (*run)(struct tester *tester, struct panel_settings *settings,
	            struct verdict *verdict);
	bool is_basic; /* the checks after it mean nothing if it fails */
};

/* Ends in an empty row. */
extern const struct check checks[];
