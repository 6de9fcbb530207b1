#include "daemon/tools/owner.h"

#include <stdio.h>
#include <string.h>

#include "daemon/io/device.h"

bool owner_explain(const struct reason *why)
{
	if (!strstr(why->text, DEVICE_IS_OURS))
		return false;
	fputs("\nIf that is the service, stop it and its socket, and then try again:\n\n"
	      "    sudo systemctl stop lcdmuxd.socket lcdmuxd\n\n",
	      stderr);
	return true;
}
