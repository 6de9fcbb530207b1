/* `bus = virtual` for a family without a simulation: it has the family's limits, and no device. */
#pragma once

#include "daemon/display/driver.h"

extern const struct driver_ops virtual_driver;
