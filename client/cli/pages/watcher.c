#include "client/cli/pages/watcher.h"

#include <libgen.h>
#include <limits.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/macros.h"

#define SETTLE_TIME (100 * MILLISECOND) /* an editor saves in several steps */
#define POLL_TIME SECOND                /* for a file that is missing, or cannot be watched */
#define EVENTS (IN_CLOSE_WRITE | IN_ATTRIB | IN_MOVED_TO | IN_MOVE_SELF | IN_DELETE_SELF)

/* The folder's watch sees the file replaced. The file's own watch reaches through a symlink. */
static void add_watches(struct watcher *watcher, int64_t now)
{
	char *copy = alloc_string(watcher->path);

	watcher->due = NEVER;
	if (inotify_add_watch(watcher->fd, dirname(copy), EVENTS) < 0)
		watcher->due = now + POLL_TIME;
	if (inotify_add_watch(watcher->fd, watcher->path, EVENTS) < 0)
		watcher->due = now + POLL_TIME;
	free(copy);
}

void watcher_open(struct watcher *watcher, const char *path)
{
	*watcher = (struct watcher){ .path = path, .fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC) };
	add_watches(watcher, clock_now());
}

void watcher_close(struct watcher *watcher)
{
	if (watcher->fd >= 0)
		close(watcher->fd);
}

/* Whether any of the waiting events is about our file, rather than another in its folder. */
static bool read_events(const struct watcher *watcher)
{
	alignas(struct inotify_event) char
		bytes[16 * (sizeof(struct inotify_event) + NAME_MAX + 1)];
	const char *slash = strrchr(watcher->path, '/'), *name = slash ? slash + 1 : watcher->path;
	ssize_t size = read(watcher->fd, bytes, sizeof bytes);

	for (ssize_t at = 0; at < size;) {
		const struct inotify_event *event = (const struct inotify_event *)(bytes + at);

		if (!event->len || !strcmp(event->name, name))
			return true;
		at += (ssize_t)(sizeof *event + event->len);
	}
	return false;
}

bool watcher_check(struct watcher *watcher, int64_t now)
{
	if (read_events(watcher))
		watcher->due = MIN(watcher->due, now + SETTLE_TIME);
	if (now < watcher->due)
		return false;
	add_watches(watcher, now);
	return true;
}
