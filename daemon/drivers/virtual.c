#include "daemon/drivers/virtual.h"

#include "common/macros.h"
#include "daemon/drivers/table.h"

static struct glyph_limits virtual_glyph_limits(const struct panel_settings *settings)
{
	return controller_types[settings->bus.controller].driver->glyph_limits(settings);
}

static enum device_result virtual_open(struct driver *driver UNUSED, struct backlight light UNUSED,
                                       struct reason *why UNUSED)
{
	return DEVICE_READY;
}

static void virtual_close(struct driver *driver UNUSED)
{
}

static bool virtual_start(struct driver *driver UNUSED, struct reason *why UNUSED)
{
	return true;
}

static bool virtual_draw(struct driver *driver UNUSED, const struct frame *frame UNUSED,
                         int64_t now UNUSED, struct reason *why UNUSED)
{
	return true;
}

const struct driver_ops virtual_driver = {
	.size = sizeof(struct driver),
	.glyph_limits = virtual_glyph_limits,
	.open = virtual_open,
	.close = virtual_close,
	.start = virtual_start,
	.draw = virtual_draw,
};
