#include "daemon/scene/screen.h"

#include <stdlib.h>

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
