#include "daemon/tools/setup/save.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/decode.h"
#include "common/names.h"

/* The file as it is: empty if there is none. */
struct old_file {
	char path[PATH_MAX - 32]; /* with links followed, and room for a suffix */
	bool exists;
	struct stat status;
	char *text;
	struct ini ini;
};

static bool old_file_load(struct old_file *old, const char *path, struct reason *why)
{
	char *real = realpath(path, NULL), cause[256];

	*old = (struct old_file){ .exists = real != NULL };
	snprintf(old->path, sizeof old->path, "%s", real ? real : path);
	free(real);
	if (old->exists && (stat(old->path, &old->status) || !S_ISREG(old->status.st_mode)))
		return reason_set(why, "%s is not a file", path);
	old->text = old->exists ? decode_file(old->path, cause, sizeof cause) : alloc_string("");
	if (!old->text)
		return reason_set(why, "%s: %s", path, cause);
	return ini_parse(&old->ini, path, old->text, why);
}

static void old_file_free(struct old_file *old)
{
	ini_free(&old->ini);
	free(old->text);
}

static bool folder_is_writable(char *path, struct reason *why)
{
	const char *folder = dirname(path);

	if ((mkdir(folder, 0755) && errno != EEXIST) || access(folder, W_OK))
		return reason_set(why,
		                  "cannot write in %s (%s): run this with sudo, or name another "
		                  "file with --config",
		                  folder, strerror(errno));
	return true;
}

bool save_is_possible(const char *path, struct reason *why)
{
	struct old_file old;
	bool ok = old_file_load(&old, path, why);

	if (ok)
		ok = folder_is_writable(old.path, why);
	old_file_free(&old);
	return ok;
}

/* Whether an entry describes the display that was there before, and so must go. */
static bool describes_panel(const struct ini_entry *entry)
{
	static const char *const preferences[] = { "heal", "max_fps", NULL };

	if (!strcasecmp(entry->section, "buttons"))
		return false;
	for (const struct config_option *option = hardware_options; option->key; option++)
		if (!strcasecmp(option->section, entry->section) &&
		    !strcasecmp(option->key, entry->key))
			return names_find(preferences, option->key) < 0;
	return false;
}

static bool is_dropped(const struct ini *ini, int line)
{
	for (size_t i = 0; i < ini->count; i++)
		if (ini->entries[i].line == line)
			return describes_panel(&ini->entries[i]);
	return false;
}

/* The first heading of that name, or NULL. */
static const struct ini_section *heading_of(const struct ini *ini, const char *name)
{
	for (size_t i = 0; i < ini->section_count; i++)
		if (!strcasecmp(ini->sections[i].name, name))
			return &ini->sections[i];
	return NULL;
}

static bool has_buttons(const struct ini *ini)
{
	for (size_t i = 0; i < ini->count; i++)
		if (!strcasecmp(ini->entries[i].section, "buttons"))
			return true;
	return false;
}

/* Each key goes under the old file's heading, or at the end. The user's own buttons stay. */
static void print_merged(const struct old_file *old, const struct draft *draft, FILE *out)
{
	struct draft inside = { 0 }, after = { 0 };
	const struct ini *ini = &old->ini;
	const char *text = old->text;

	for (const struct draft_key *key = draft->keys; key < draft->keys + draft->count; key++) {
		struct draft *part = heading_of(ini, key->section) ? &inside : &after;

		if (strcmp(key->section, "buttons") != 0 || !has_buttons(ini))
			draft_put(part, key);
	}
	for (int line = 1; *text; line++) {
		int length = (int)strcspn(text, "\n");

		if (!is_dropped(ini, line))
			fprintf(out, "%.*s\n", length, text);
		for (size_t i = 0; i < ini->section_count; i++)
			if (heading_of(ini, ini->sections[i].name)->line == line &&
			    ini->sections[i].line == line)
				draft_print_section(&inside, ini->sections[i].name, out);
		text += length;
		if (*text)
			text++;
	}
	if (after.count && *old->text)
		fputc('\n', out);
	draft_print(&after, out);
}

/* It gets the old file's owner and mode before any text, which may hold tokens. Closes `fd`. */
static bool write_new(int fd, const struct old_file *old, const struct draft *draft)
{
	FILE *out = alloc_check(fdopen(fd, "w"));
	bool ok = !fchmod(fd, old->exists ? old->status.st_mode & ACCESSPERMS : 0644);

	if (old->exists && fchown(fd, old->status.st_uid, old->status.st_gid) && errno != EPERM)
		ok = false;
	if (ok)
		print_merged(old, draft, out);
	if (fflush(out) || fsync(fd))
		ok = false;
	return !fclose(out) && ok;
}

/* An earlier backup is never replaced: it may be the only copy of what the user wrote. */
static bool back_up(const char *path, char backup[PATH_MAX])
{
	snprintf(backup, PATH_MAX, "%s.old", path);
	for (int number = 2; !access(backup, F_OK); number++)
		snprintf(backup, PATH_MAX, "%s.old%d", path, number);
	return !link(path, backup) || !rename(path, backup);
}

static bool replace(const struct old_file *old, const struct draft *draft, char backup[PATH_MAX],
                    struct reason *why)
{
	char fresh[PATH_MAX];

	snprintf(fresh, sizeof fresh, "%s.XXXXXX", old->path);
	int fd = mkstemp(fresh);
	bool ok = fd >= 0;

	if (ok)
		ok = write_new(fd, old, draft);
	if (ok && old->exists)
		ok = back_up(old->path, backup);
	if (ok && !rename(fresh, old->path))
		return true;
	reason_set(why, "cannot write %s: %s", old->path, strerror(errno));
	if (fd >= 0)
		unlink(fresh);
	return false;
}

bool save_draft(const char *path, const struct draft *draft, char backup[PATH_MAX],
                struct reason *why)
{
	struct old_file old;
	bool ok = old_file_load(&old, path, why);

	*backup = '\0';
	if (ok)
		ok = replace(&old, draft, backup, why);
	old_file_free(&old);
	return ok;
}
