#include <string.h>

#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct ini ini;
	struct reason why;
	bool usable = world_parse(&ini, data, size);

	/* A token's file could be any file of this machine. */
	for (size_t i = 0; i < ini.count; i++)
		usable &= !strcasestr(ini.entries[i].key, ".file");
	if (usable)
		config_free(config_read(&ini, &why));
	ini_free(&ini);
	return 0;
}
