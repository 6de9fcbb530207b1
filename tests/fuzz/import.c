#include "daemon/import.h"
#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct document document;
	struct reason why;

	if (world_parse(&document, data, size))
		import_document(&document, stdout, &why);
	document_free(&document);
	return 0;
}
