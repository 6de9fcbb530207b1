#include "daemon/net/json/report.h"

#include <utf8proc.h>

#include "common/clock.h"
#include "daemon/net/peer.h"
#include "daemon/screens/light.h"
#include "daemon/screens/saver.h"
#include "daemon/screens/value.h"
#include "protocol/limits.h"

static json_t *describe_text(const struct frame *frame)
{
	json_t *rows = json_array();

	for (int row = 0; row < frame->rows; row++) {
		uint8_t text[4 * MAX_COLS], *end = text;

		for (int col = 0; col < frame->cols; col++)
			end += utf8proc_encode_char((int32_t)frame->cells[row][col].ch, end);
		json_array_append_new(
			rows, json_stringn_nocheck((const char *)text, (size_t)(end - text)));
	}
	return rows;
}

static json_t *row_dots(const struct glass *glass, int row)
{
	json_t *cells = json_array();

	for (int col = 0; col < glass->cols; col++) {
		json_t *dots = json_array();

		for (int i = 0; i < DOT_ROWS; i++)
			json_array_append_new(dots, json_integer(glass->cells[row][col].dots[i]));
		json_array_append_new(cells, dots);
	}
	return cells;
}

static json_t *row_gaps(const struct glass *glass, int row)
{
	json_t *gaps = json_array();

	for (int col = 0; col < glass->cols; col++)
		json_array_append_new(gaps, json_integer(glass->cells[row][col].gap));
	return gaps;
}

static json_t *describe_rows(const struct glass *glass,
                             json_t *(*describe)(const struct glass *glass, int row))
{
	json_t *rows = json_array();

	for (int row = 0; row < glass->rows; row++)
		json_array_append_new(rows, describe(glass, row));
	return rows;
}

static void report_dots(const struct display *display, json_t *message)
{
	struct glass glass;

	display_picture(display, &glass);
	json_object_set_new(message, "dots", describe_rows(&glass, row_dots));
	if (glass.kind != GLASS_LCD)
		json_object_set_new(message, "kind", json_string(glass_kind_names[glass.kind]));
	if (glass.kind == GLASS_PIXEL_OLED)
		json_object_set_new(message, "gaps", describe_rows(&glass, row_gaps));
}

json_t *report_shown(const struct hub *hub)
{
	const struct screen *shown = scene_shown(hub->scene);

	return shown ? json_lossy_string(shown->name) : json_null();
}

void report_picture(struct hub *hub, bool dots, json_t *message)
{
	const struct frame *wanted = display_wanted(hub->display);
	const struct cursor *cursor = &wanted->cursor;
	json_t *place = NULL;

	display_refresh(hub->display);
	if (cursor->underline || cursor->blink)
		place = json_pack("{si si sb sb}", "row", cursor->row, "col", cursor->col,
		                  "underline", cursor->underline, "blink", cursor->blink);
	json_object_update_new(
		message,
		json_pack("{so so so sb si ss so?}", "lines", describe_text(wanted), "glass",
	                  describe_text(display_fitted(hub->display)), "screen", report_shown(hub),
	                  "backlight", wanted->light.level > 0, "brightness", wanted->light.level,
	                  "color", color_format(wanted->light.color).text, "cursor", place));
	if (dots)
		report_dots(hub->display, message);
}

void report_panel(struct hub *hub, json_t *message)
{
	const struct scene_settings *settings = scene_settings(hub->scene);
	const char *fault = display_fault(hub->display);

	json_object_update_new(message, json_pack("{si si sb so*}", "cols", settings->cols, "rows",
	                                          settings->rows, "online", !fault, "reason",
	                                          fault ? json_lossy_string(fault) : NULL));
}

void report_info(struct hub *hub, json_t *message)
{
	const struct {
		const char *name;
		json_int_t value;
	} limits[] = {
		{ "line", LIMIT_LINE },
		{ "nesting", LIMIT_NESTING },
		{ "widgets", LIMIT_WIDGETS },
		{ "glyphs", LIMIT_GLYPHS },
		{ "glyph_frames", LIMIT_GLYPH_FRAMES },
		{ "name", LIMIT_NAME },
		{ "screens", LIMIT_SCREENS },
		{ "sender_bytes", LIMIT_SENDER_BYTES },
		{ "total_bytes", (json_int_t)hub->budget.limit },
		{ "menu_items", LIMIT_MENU_ITEMS },
		{ "keys", LIMIT_KEYS },
		{ "connections", hub->config->listen.connections },
		{ "output", (json_int_t)peer_output_limit(hub) },
		{ "total_output", (json_int_t)hub->queue_limit },
		{ "auth_seconds", LIMIT_AUTH_SECONDS },
	};
	const char *unsaved = saver_fault(hub->saver);
	struct light_override override = scene_light_override(hub->scene);
	json_t *all = json_object();
	struct reason why;

	json_object_update_new(message,
	                       json_pack("{si ss ss}", "protocol", PROTOCOL_VERSION, "version",
	                                 PACKAGE_VERSION, "rom", display_rom(hub->display)));
	json_object_set_new(message, "kind",
	                    json_string(glass_kind_names[display_kind(hub->display)]));
	report_panel(hub, message);
	json_object_update_new(message, light_describe_override(&override, "backlight"));
	if (!display_light_works(hub->display, &why))
		json_object_set_new(message, "light_fault", json_lossy_string(why.text));
	if (unsaved)
		json_object_set_new(message, "unsaved", json_lossy_string(unsaved));
	for (size_t i = 0; i < COUNT(limits); i++)
		json_object_set_new(all, limits[i].name, json_integer(limits[i].value));
	json_object_set_new(message, "limits", all);
}

static void add_counter(void *message, const char *name, uint64_t value)
{
	json_object_set_new(message, name, json_integer((json_int_t)value));
}

void report_stats(struct hub *hub, json_t *message)
{
	add_counter(message, "uptime", (uint64_t)((clock_now() - hub->started) / SECOND));
	add_counter(message, "clients", (uint64_t)hub->peer_count);
	add_counter(message, "screens", scene_count(hub->scene));
	add_counter(message, "connections", hub->accepted);
	add_counter(message, "refused", hub->refused);
	add_counter(message, "requests", hub->requests);
	add_counter(message, "errors", hub->errors);
	display_count(hub->display, add_counter, message);
}
