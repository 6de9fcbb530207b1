/* The file "tap" gets what is sent to a controller whose model is in Python. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/standin/standin.h"

bool module_is_tapped(const struct module *module)
{
	return (int)module->models[0].controller < 0;
}

void tap_record(bool rs, uint8_t value, int64_t now)
{
	static int fd = -1;
	const int64_t record[] = { rs, value, now };
	char path[PATH_MAX];

	if (fd < 0) {
		snprintf(path, sizeof path, "%s/tap", getenv("LCDMUX_STANDIN"));
		fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
	}
	if (write(fd, record, sizeof record) != sizeof record)
		abort();
}
