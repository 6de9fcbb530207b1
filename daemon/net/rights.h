#pragma once

#include "daemon/net/hub.h"

/*
 * Brings all that senders hold into line with what they may now do. `before` is the tokens that
 * were in force until this reload, or NULL at the start.
 */
void rights_apply(struct hub *hub, const struct tokens *before);
