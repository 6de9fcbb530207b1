#include "daemon/display/preview.h"

#include <signal.h>
#include <stdlib.h>

#include "common/alloc.h"
#include "common/terminal.h"

struct preview {
	struct event_base *base;
	struct display *display;
	struct terminal *terminal;
	struct display_watcher watcher;
	struct display_waiter waiter;
	bool overtaken; /* by a newer frame, while waiting */
	struct event *keyboard, *resize;
	void (*press)(void *context, const char *key);
	void *context;
};

static void on_frame(void *context)
{
	struct preview *preview = context;

	preview->overtaken = preview->waiter.serial != 0;
	if (!preview->overtaken)
		display_await(preview->display, &preview->waiter);
}

static void on_drawn(void *context)
{
	struct preview *preview = context;
	struct glass glass;
	bool virtual = display_read_back(preview->display, &glass);

	if (!virtual)
		display_picture(preview->display, &glass);
	terminal_draw(preview->terminal, &glass, virtual ? "virtual panel" : "mirror of the panel");
	if (preview->overtaken)
		on_frame(preview);
}

static void on_resize(evutil_socket_t signal UNUSED, short what UNUSED, void *context)
{
	on_frame(context);
}

static void on_keyboard(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct preview *preview = context;

	if (!terminal_read(preview->terminal, preview->press, preview->context))
		event_base_loopbreak(preview->base);
}

struct preview *preview_new(struct event_base *base, struct display *display,
                            void (*press)(void *context, const char *key), void *context)
{
	struct preview *preview = ALLOC(struct preview);

	*preview = (struct preview){ .base = base,
		                     .display = display,
		                     .terminal = alloc_check(terminal_open()),
		                     .watcher = { .frame = on_frame, .context = preview },
		                     .waiter = { .done = on_drawn, .context = preview },
		                     .press = press,
		                     .context = context };
	int fd = terminal_fd(preview->terminal);
	preview->keyboard =
		alloc_check(event_new(base, fd, EV_READ | EV_PERSIST, on_keyboard, preview));
	if (fd >= 0)
		event_add(preview->keyboard, NULL);
	preview->resize = alloc_check(evsignal_new(base, SIGWINCH, on_resize, preview));
	event_add(preview->resize, NULL);
	display_watch(display, &preview->watcher);
	on_frame(preview);
	return preview;
}

void preview_free(struct preview *preview)
{
	if (!preview)
		return;
	display_cancel(&preview->waiter);
	display_unwatch(&preview->watcher);
	event_free(preview->keyboard);
	event_free(preview->resize);
	terminal_close(preview->terminal);
	free(preview);
}
