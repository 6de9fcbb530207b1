/* For a build without libevdev, whose configuration can name no input device. */
#include "daemon/input/key_source.h"

const struct key_source_ops evdev_source = { 0 };
