#include "protocol/error.h"

#include <stddef.h>

const char *const error_names[] = {
	"bad_json",       "bad_utf8",       "too_long",        "bad_type",  "bad_value",
	"unknown_member", "missing_member", "unknown_command", "not_found", "forbidden",
	"unauthorized",   "limit",          "offline",         NULL
};
