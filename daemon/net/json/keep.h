/* Kept screens, to and from the state file. */
#pragma once

#include "daemon/net/hub.h"

void keep_save(struct hub *hub);
void keep_restore(struct hub *hub);
