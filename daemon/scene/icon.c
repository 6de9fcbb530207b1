#include "daemon/scene/icon.h"

#include <string.h>

#include "common/macros.h"
#include "common/names.h"
#include "daemon/scene/text.h"

/* An icon without dots is a character, which costs no slot where the ROM has it. */
static const struct {
	const char *name;
	uint32_t ch;
	uint8_t dots[DOT_ROWS];
} icons[] = {
	{ "arrow_down", U'↓', { 0 } },
	{ "arrow_left", U'←', { 0 } },
	{ "arrow_right", U'→', { 0 } },
	{ "arrow_up", U'↑', { 0 } },
	{ "battery_empty", U'_', { 0x0e, 0x1b, 0x11, 0x11, 0x11, 0x11, 0x1f } },
	{ "battery_full", U'#', { 0x0e, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f } },
	{ "battery_half", U'=', { 0x0e, 0x1b, 0x11, 0x11, 0x1f, 0x1f, 0x1f } },
	{ "bell", U'🔔', { 0 } },
	{ "block", U'█', { 0 } },
	{ "check", U'✓', { 0 } },
	{ "checkbox_gray", U'☒', { 0 } },
	{ "checkbox_off", U'☐', { 0 } },
	{ "checkbox_on", U'☑', { 0 } },
	{ "clock", U'@', { 0x00, 0x0e, 0x15, 0x17, 0x11, 0x0e } },
	{ "cloud", U'c', { 0x00, 0x00, 0x0c, 0x1e, 0x1f, 0x1f } },
	{ "cpu", U'C', { 0x0a, 0x1f, 0x11, 0x15, 0x11, 0x1f, 0x0a } },
	{ "cross", U'✗', { 0 } },
	{ "degree", U'°', { 0 } },
	{ "disk", U'D', { 0x0e, 0x11, 0x1f, 0x1f, 0x1f, 0x1f, 0x0e } },
	{ "drop", U'o', { 0x04, 0x04, 0x0e, 0x0e, 0x1f, 0x1f, 0x0e } },
	{ "ellipsis", U'…', { 0 } },
	{ "fog", U'=', { 0x00, 0x1e, 0x00, 0x0f, 0x00, 0x1e } },
	{ "forward", U'⏩', { 0 } },
	{ "heart", U'♥', { 0 } },
	{ "heart_open", U'♡', { 0 } },
	{ "lock", U'L', { 0x0e, 0x11, 0x11, 0x1f, 0x1b, 0x1b, 0x1f } },
	{ "mail", U'✉', { 0 } },
	{ "memory", U'M', { 0x0e, 0x1b, 0x0a, 0x1b, 0x0a, 0x1b, 0x0e } },
	{ "moon", U'(', { 0x07, 0x0e, 0x1c, 0x1c, 0x1c, 0x0e, 0x07 } },
	{ "network", U'N', { 0x0e, 0x0e, 0x04, 0x1f, 0x11, 0x1b, 0x1b } },
	{ "next", U'⏭', { 0 } },
	{ "note", U'♪', { 0 } },
	{ "pause", U'⏸', { 0 } },
	{ "play", U'▶', { 0 } },
	{ "previous", U'⏮', { 0 } },
	{ "rain", U'/', { 0x0c, 0x1e, 0x1f, 0x00, 0x0a, 0x0a, 0x14 } },
	{ "record", U'●', { 0 } },
	{ "rewind", U'⏪', { 0 } },
	{ "signal", U'Y', { 0x00, 0x01, 0x01, 0x05, 0x05, 0x15, 0x15 } },
	{ "snow", U'*', { 0x04, 0x15, 0x0e, 0x04, 0x0e, 0x15, 0x04 } },
	{ "speaker", U'<', { 0x01, 0x03, 0x1f, 0x1f, 0x1f, 0x03, 0x01 } },
	{ "stop", U'■', { 0 } },
	{ "storm", U'!', { 0x03, 0x06, 0x0c, 0x1f, 0x06, 0x0c, 0x10 } },
	{ "sun", U'O', { 0x04, 0x11, 0x0e, 0x0e, 0x0e, 0x11, 0x04 } },
	{ "thermometer", U'T', { 0x04, 0x0a, 0x0a, 0x0e, 0x1f, 0x1f, 0x0e } },
	{ "warning", U'⚠', { 0 } },
	{ "wifi", U'W', { 0x0e, 0x11, 0x00, 0x04, 0x0a, 0x00, 0x04 } },
	{ "wind", U'~', { 0x02, 0x01, 0x1e, 0x00, 0x1c, 0x02, 0x04 } },
};

uint32_t icon_find(const char *name)
{
	for (uint32_t i = 0; i < COUNT(icons); i++)
		if (!strcmp(icons[i].name, name))
			return TEXT_ICON + i;
	return 0;
}

const char *icon_name(size_t index)
{
	return index < COUNT(icons) ? icons[index].name : NULL;
}

const char *icon_nearest(const char *typo)
{
	const char *names[COUNT(icons) + 1] = { 0 };

	for (size_t i = 0; i < COUNT(icons); i++)
		names[i] = icons[i].name;
	return names_nearest(names, typo);
}

struct cell icon_cell(uint32_t unit)
{
	struct cell cell = cell_from_dots(icons[unit - TEXT_ICON].dots, 0);

	cell.ch = icons[unit - TEXT_ICON].ch;
	return cell;
}
