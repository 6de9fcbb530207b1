#include <stdlib.h>
#include <unistd.h>

#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char path[32], aside[48];

	snprintf(path, sizeof path, "state-%d.json", getpid());
	snprintf(aside, sizeof aside, "%s.damaged", path);
	FILE *file = fopen(path, "we");
	if (!file || fwrite(data, 1, size, file) != size || fclose(file))
		abort();
	world_free(world_new(path, size));

	/* Whatever the daemon made of it, it must be able to read what it wrote. */
	unlink(aside);
	world_free(world_new(path, size + 1));
	if (!access(aside, F_OK))
		abort();
	unlink(path);
	return 0;
}
