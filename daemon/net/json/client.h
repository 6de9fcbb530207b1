/* The JSON protocol on a socket: one request a line, and one reply for each, in order. */
#pragma once

#include "daemon/net/connection.h"

extern const struct line_protocol json_protocol;
