#include "daemon/scene/icon.h"

#include "daemon/scene/text.h"

uint32_t icon_find(const char *name)
{
	int index = icons_find(name);

	return index < 0 ? 0 : TEXT_ICON + (uint32_t)index;
}

struct cell icon_cell(uint32_t unit)
{
	struct cell cell = cell_from_dots(icons[unit - TEXT_ICON].dots, 0);

	cell.ch = icons[unit - TEXT_ICON].ch;
	return cell;
}
