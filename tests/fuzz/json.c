#include "daemon/net/json/lines.h"
#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	world_converse(&json_dialect, data, size);
	return 0;
}
