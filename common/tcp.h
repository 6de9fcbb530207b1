#pragma once

#include <stdint.h>

/* Sends small writes at once, and notices a vanished peer within `keepalive`, unless that is 0. */
void tcp_tune(int fd, int64_t keepalive);
