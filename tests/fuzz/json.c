#include "daemon/net/json/client.h"
#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	world_converse(&json_protocol, data, size);
	return 0;
}
