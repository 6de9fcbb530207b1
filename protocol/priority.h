/* The classes of screens, lowest first. */
#pragma once

enum priority {
	PRIORITY_HIDDEN,
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT,
	PRIORITY_COUNT,
};

/* In that order, ending in NULL. */
extern const char *const priority_names[];
