/* The pixel OLEDs: SSD1306, SSD1309 and SH1106, on I2C or SPI. */
#pragma once

#include "daemon/display/driver.h"

extern const struct driver_ops ssd1306_driver;
