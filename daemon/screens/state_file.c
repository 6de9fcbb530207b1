#include "daemon/screens/state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/log.h"

/* A later version must still read this one: tests/samples holds a file of each. */
#define STATE_VERSION 1

void state_file_set_aside(const char *path, const char *cause)
{
	char aside[PATH_MAX];

	snprintf(aside, sizeof aside, "%s.damaged", path);
	if (rename(path, aside))
		log_warning("%s: %s; cannot set it aside: %s", path, cause, strerror(errno));
	else
		log_warning("%s is damaged (%s); set aside as %s", path, cause, aside);
}

json_t *state_file_load(const char *path)
{
	struct reason cause;
	struct stat file;
	json_error_t error;

	if (stat(path, &file) || !S_ISREG(file.st_mode))
		return NULL;
	json_t *state = json_load_file(path, JSON_ALLOW_NUL, &error);
	json_int_t version = json_integer_value(json_object_get(state, "version"));

	if (version == STATE_VERSION)
		return state;
	if (!state)
		reason_set(&cause, "line %d: %s", error.line, error.text);
	else
		reason_set(&cause, "its version is %lld, not %d", (long long)version,
		           STATE_VERSION);
	json_decref(state);
	state_file_set_aside(path, cause.text);
	return NULL;
}

void state_file_make_folder(const char *path)
{
	char copy[PATH_MAX];

	snprintf(copy, sizeof copy, "%s", path);
	mkdir(dirname(copy), 0755);
}

static bool write_all(int fd, struct evbuffer *members)
{
	bool ok = dprintf(fd, "{\"version\":%d,", STATE_VERSION) > 0;

	evbuffer_add_printf(members, "}\n");
	while (ok && evbuffer_get_length(members))
		ok = evbuffer_write(members, fd) > 0;
	return !close(fd) && ok;
}

/* No fsync(): it would stall the loop on an SD card, and a killed daemon loses nothing without. */
bool state_file_save(const char *path, struct evbuffer *members, struct reason *why)
{
	const int flags = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW;
	char fresh[PATH_MAX];
	struct stat file;

	if (!stat(path, &file) && !S_ISREG(file.st_mode))
		return reason_set(why, "%s is not a plain file", path);
	snprintf(fresh, sizeof fresh, "%s.new", path);
	int fd = open(fresh, flags, 0600);
	if (fd < 0 && errno == ENOENT) {
		state_file_make_folder(path);
		fd = open(fresh, flags, 0600);
	}
	if (fd >= 0 && write_all(fd, members) && !rename(fresh, path))
		return true;
	reason_set(why, "cannot write %s: %s", path, strerror(errno));
	unlink(fresh);
	return false;
}
