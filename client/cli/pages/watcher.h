/* Notices when a file is saved, whether an editor rewrites it or replaces it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct watcher {
	const char *path;
	int fd;      /* readable when watcher_check() has work; or -1 */
	int64_t due; /* when it has work in any case; or NEVER */
};

void watcher_open(struct watcher *watcher, const char *path);
void watcher_close(struct watcher *watcher);

/* Whether the file may have changed, and should be read now. */
bool watcher_check(struct watcher *watcher, int64_t now);
