/* The `code` of an error reply. */
#pragma once

enum error {
	ERROR_BAD_JSON,
	ERROR_BAD_UTF8,
	ERROR_TOO_LONG,
	ERROR_BAD_TYPE,
	ERROR_BAD_VALUE,
	ERROR_UNKNOWN_MEMBER,
	ERROR_MISSING_MEMBER,
	ERROR_UNKNOWN_COMMAND,
	ERROR_NOT_FOUND,
	ERROR_FORBIDDEN,
	ERROR_UNAUTHORIZED,
	ERROR_LIMIT,
	ERROR_OFFLINE,
};

/* In that order, ending in NULL. */
extern const char *const error_names[];
