#include "daemon/tools/import.h"
#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct ini ini;
	struct reason why;

	if (world_parse(&ini, data, size))
		import_ini(&ini, stdout, &why);
	ini_free(&ini);
	return 0;
}
