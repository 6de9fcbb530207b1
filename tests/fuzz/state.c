#include <stdlib.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/screens/persist.h"
#include "tests/fuzz/world.h"

static bool on_event(void *context UNUSED, const struct stored_screen *stored UNUSED,
                     enum store_event event UNUSED, const char *key UNUSED)
{
	return false;
}

static void ignore(void *context UNUSED)
{
}

/* Restores a store from the text, draws it, and returns it as a state file's text, to free(). */
static char *round_trip(const char *text, size_t *size, bool *whole)
{
	struct scene *scene = scene_new(&world_config(*size % 4)->scene, clock_now());
	struct budget budget = { .limit = 1 << 16 };
	struct store *store =
		store_new(scene, &budget, (struct store_hooks){ on_event, ignore, ignore, NULL });
	struct state_snapshot snapshot;
	struct reason why;
	struct frame frame;
	char *saved = NULL;

	*whole = persist_restore_text(store, text, *size, &why);
	if (scene_count(scene)) {
		scene_render(scene, (struct moment){ clock_now(), 0 }, &frame);

		FILE *out = alloc_check(open_memstream(&saved, size));

		persist_snapshot(store, "", &snapshot);
		state_file_write(&snapshot, out);
		persist_release(&snapshot);
		fclose(out);
	}
	store_free(store);
	scene_free(scene);
	if (budget.used)
		abort();
	return saved;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	bool whole;
	char *saved = round_trip((const char *)data, &size, &whole);

	if (!saved)
		return 0;
	/* Whatever the daemon made of the input, it must be able to read what it wrote. */
	free(round_trip(saved, &size, &whole));
	if (!whole)
		abort();
	free(saved);
	return 0;
}
