/* Whatever display a running LCDd drives: lcdmux is its client, with one screen of plain rows. */
#pragma once

#include "daemon/display/driver.h"

extern const struct driver_ops lcdd_driver;
