#include "daemon/drivers/hd44780/read_back.h"

#include "daemon/drivers/hd44780/geometry.h"
#include "daemon/drivers/hd44780/model.h"

/* `name` is the character that the frame has there. */
static struct glass_cell cell_of(const struct model *model, enum rom rom, int code, uint32_t name)
{
	struct glass_cell cell = { .ch = name };

	if (code < FIRST_ROM_CODE) {
		for (int row = 0; row < DOT_ROWS; row++)
			cell.dots[row] = model->cgram[code % MAX_SLOTS * DOT_ROWS + row] & 0x1f;
		return cell;
	}
	if (rom_find(rom, name) != code)
		cell.ch = rom_character(rom, (uint8_t)code);
	if (!cell.ch)
		cell.ch = '?';
	rom_draw(rom, cell.ch, cell.dots);
	return cell;
}

bool read_back_glass(struct bus *bus, const struct panel_settings *settings,
                     const struct frame *frame, struct glass *glass)
{
	struct geometry geometry = geometry_of(settings);

	if (!bus_model(bus, 0))
		return false;
	*glass = (struct glass){ .cols = geometry.cols,
		                 .rows = geometry.rows,
		                 .light = frame->light };
	for (int row = 0; row < geometry.rows; row++) {
		const struct model *model = bus_model(bus, geometry_chip(&geometry, row));

		for (int col = 0; col < geometry.cols; col++) {
			int place = geometry_place(&geometry, row, col);
			int address = model_address_at(model, place / geometry.line_length,
			                               place % geometry.line_length);

			glass->cells[row][col] = cell_of(model, settings->rom,
			                                 address < 0 ? ' ' : model->ddram[address],
			                                 frame->cells[row][col].ch);
			if (address == model->address && !model->in_cgram &&
			    (model->underline || model->blink))
				glass->cursor =
					(struct cursor){ row, col, model->underline, model->blink };
		}
	}
	return true;
}
