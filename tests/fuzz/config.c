#include <string.h>

#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct document document;
	struct reason why;
	bool usable = world_parse(&document, data, size);

	/* A token's file could be any file of this machine. */
	for (size_t i = 0; i < document.count; i++)
		usable &= !strcasestr(document.entries[i].key, ".file");
	if (usable)
		config_free(config_read(&document, &why));
	document_free(&document);
	return 0;
}
