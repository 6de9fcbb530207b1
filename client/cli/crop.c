#include "client/cli/crop.h"

#include "client/cli/message.h"

static int number_of(const json_t *object, const char *member)
{
	return (int)json_number_value(json_object_get(object, member));
}

static bool starts_inside(const json_t *thing, int cols, int rows)
{
	return number_of(thing, "row") < rows && number_of(thing, "col") < cols;
}

static void note_ids(const json_t *widget, json_t *dropped)
{
	const json_t *children = json_object_get(widget, "widgets");

	json_object_set_new(dropped, message_text(widget, "id"), json_true());
	for (size_t i = 0; i < json_array_size(children); i++)
		note_ids(json_array_get(children, i), dropped);
}

static void crop_widget(json_t *widget, int cols, int rows)
{
	int free_cols = cols - number_of(widget, "col"),
	    free_rows = rows - number_of(widget, "row");

	if (number_of(widget, "width") > free_cols)
		json_object_set_new(widget, "width", json_integer(free_cols));
	if (number_of(widget, "height") <= free_rows)
		return;
	if (message_has(widget, "type", "big") || message_flag(widget, "big"))
		json_object_del(widget,
		                "height"); /* not every height is allowed; let the daemon choose */
	else
		json_object_set_new(widget, "height", json_integer(free_rows));
}

json_t *crop_screen(const json_t *screen, int cols, int rows, json_t *dropped)
{
	json_t *copy = json_deep_copy(screen);
	json_t *lines = json_object_get(copy, "lines"), *widgets = json_object_get(copy, "widgets");

	while (json_array_size(lines) > (size_t)rows)
		json_array_remove(lines, (size_t)rows);
	for (size_t i = json_array_size(widgets); i > 0; i--) {
		json_t *widget = json_array_get(widgets, i - 1);

		if (starts_inside(widget, cols, rows)) {
			crop_widget(widget, cols, rows);
		} else {
			note_ids(widget, dropped);
			json_array_remove(widgets, i - 1);
		}
	}
	if (!starts_inside(json_object_get(copy, "cursor"), cols, rows))
		json_object_del(copy, "cursor");
	return copy;
}
