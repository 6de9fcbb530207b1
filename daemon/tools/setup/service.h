/* The systemd service that reads a configuration file, by way of systemctl. */
#pragma once

#include <stdbool.h>

struct service {
	char name[128]; /* lcdmuxd, or lcdmuxd@NAME */
};

/* False if no installed service reads that file. */
bool service_find(struct service *service, const char *path);

/* Makes it start at boot, and starts it afresh. */
bool service_start(const struct service *service);
