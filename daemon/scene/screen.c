#include "daemon/scene/screen.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "common/macros.h"

struct content content_empty(void)
{
	return (struct content){ .root = widget_new(WIDGET_FRAME, (struct box){ 0 }),
		                 .priority = PRIORITY_INFO,
		                 .duration = DURATION_AUTO };
}

void content_free(struct content *content)
{
	for (int i = 0; i < content->glyph_count; i++)
		free(content->glyphs[i].frames);
	free(content->glyphs);
	widget_free(content->root);
}

size_t content_cost(const struct content *content)
{
	size_t cost = alloc_cost((size_t)content->glyph_count * sizeof(struct glyph));

	for (int i = 0; i < content->glyph_count; i++)
		cost += alloc_cost((size_t)content->glyphs[i].count * sizeof(struct cell));
	return cost + widget_cost(content->root);
}

void content_widen_bounds(const struct content *content, struct scene_settings *bounds)
{
	bounds->cols = MAX(bounds->cols, content->cursor.col + 1);
	bounds->rows = MAX(bounds->rows, content->cursor.row + 1);
	for (int i = 0; i < content->root->child_count; i++) {
		const struct box *box = &content->root->children[i]->box;

		bounds->cols = MAX(bounds->cols, box->col + MAX(box->width, 1));
		bounds->rows = MAX(bounds->rows, box->row + MAX(box->height, 1));
	}
}
