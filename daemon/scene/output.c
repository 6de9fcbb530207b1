#include "daemon/scene/output.h"

#include "daemon/scene/builtin_screens.h"

static int64_t render(void *scene, int64_t now, int64_t wall, struct frame *frame,
                      const char **screen)
{
	int64_t next = scene_render(scene, (struct moment){ now, wall }, frame);
	const struct screen *shown = scene_shown(scene);

	*screen = shown ? shown->name : "";
	return next;
}

static void on_change(void *display)
{
	display_invalidate(display);
}

struct display *output_new(struct event_base *base, struct scene *scene,
                           const struct panel_settings *settings)
{
	struct display *display = display_new(base, settings, render, scene);

	scene_on_change(scene, on_change, display);
	return display;
}

void output_free(struct display *display, struct scene *scene, const char *farewell)
{
	struct frame frame;

	scene_on_change(scene, NULL, NULL);
	builtin_message(scene_settings(scene), farewell, &frame);
	frame.light = display_wanted(display)->light;
	if (scene_settings(scene)->light_at_exit == EXIT_LIGHT_OFF)
		frame.light.level = 0;
	display_free(display, &frame);
}
