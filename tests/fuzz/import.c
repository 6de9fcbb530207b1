#include <stdlib.h>

#include "common/decode.h"
#include "daemon/tools/import/import.h"
#include "tests/fuzz/world.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct reason why;
	char *text = decode_bytes(data, size, why.text, sizeof why.text);

	if (text)
		import_text("fuzz", text, stdout, &why);
	free(text);
	return 0;
}
