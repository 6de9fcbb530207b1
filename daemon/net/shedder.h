/*
 * Bounds the memory that peers can tie up in buffers, headers and handshakes. All that libevent and
 * OpenSSL allocate is counted, and past the limit the peers that hold the most are dropped.
 */
#pragma once

#include "daemon/net/hub.h"

struct shedder *shedder_new(struct hub *hub);
void shedder_free(struct shedder *shedder);
void shedder_set_limit(struct shedder *shedder, size_t limit);
