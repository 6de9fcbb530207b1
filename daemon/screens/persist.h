/* Kept screens, to and from the state file. */
#pragma once

#include "daemon/net/hub.h"

void persist_save(struct hub *hub);
void persist_restore(struct hub *hub);
