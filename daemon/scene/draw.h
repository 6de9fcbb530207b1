/* How each type of widget is drawn, on a canvas that is the widget's own box. */
#pragma once

#include "daemon/scene/widget.h"

typedef void widget_drawer(struct widget *widget, const struct canvas *canvas);

widget_drawer draw_text, draw_title, draw_clock; /* draw_text.c */
widget_drawer draw_bar, draw_spark;              /* draw_bar.c */
widget_drawer draw_big;                          /* draw_big.c */

/* The column at which something `length` wide starts. */
int align_start(enum align align, int length, int width);

/* How many rows a text takes when it is broken to this width. */
int count_rows(const struct widget *widget, int width);
