#include "daemon/config/hardware.h"

#include <stdlib.h>

static const char *const bus_names[] = { "virtual", NULL };
static const char *const roms[] = { "a00", "a02", "0b", "cyrillic", NULL };

static bool parse_size(const struct option *option UNUSED, const char *value, void *field,
                       struct reason *why)
{
	struct panel_settings *panel = field;
	char *end;
	long cols = strtol(value, &end, 10);
	long rows = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : 0;

	if (*end || cols < 8 || cols > MAX_COLS || (rows != 1 && rows != 2 && rows != 4))
		return reason_set(why, "expected a size such as 16x2 or 20x4, not \"%s\"", value);
	panel->cols = (int)cols;
	panel->rows = (int)rows;
	return true;
}

const struct option hardware_options[] = {
	{ "display", "bus", option_choice, FIELD(panel.bus.kind), .names = bus_names },
	{ "display", "size", parse_size, FIELD(panel), .fallback = "20x4" },
	{ "display", "rom", option_choice, FIELD(panel.rom), .names = roms },
	{ "display", "heal", option_duration, FIELD(panel.heal), .fallback = "10s" },
	{ "display", "max_fps", option_number, FIELD(panel.max_fps), "20", .min = 1, .max = 1000 },
	{ 0 },
};

bool hardware_finish(struct config *config, const struct document *document UNUSED,
                     struct reason *why UNUSED)
{
	struct panel_settings *panel = &config->panel;

	panel->bus.chips = panel->cols * panel->rows > 80 ? 2 : 1;
	panel->bus.timing = (struct timing){ 53000, 59000, 2200000, 1000, 450, 100 };
	return true;
}
