/* A light in a folder of the kernel's leds, backlight or pwm class. */
#pragma once

#include "daemon/display/light_driver.h"

light_setter sysfs_light_set;
