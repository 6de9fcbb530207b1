#include "daemon/screens/state_file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/names.h"
#include "daemon/log.h"

/* A later version must still read this one: tests/samples holds a file of each. */
#define STATE_VERSION 1

const char *const state_list_names[] = { "screens", "notifications", "removed", "light", NULL };

void state_file_set_aside(const char *path, const char *cause)
{
	char aside[PATH_MAX];

	snprintf(aside, sizeof aside, "%s.damaged", path);
	if (rename(path, aside))
		log_warning("%s: %s; cannot set it aside: %s", path, cause, strerror(errno));
	else
		log_warning("%s is damaged (%s); set aside as %s", path, cause, aside);
}

/*
 * A tree of the whole file would take many times its size. So this walks the outer object and its
 * arrays, and jansson parses one element at a time.
 */
struct reader {
	const char *text;
	size_t size, at;
	struct reason cause; /* of a failure */
	state_taker *take;   /* NULL while the file is only checked */
	void *context;
	json_int_t version;
	bool has_screens;
};

static bool reader_skip(struct reader *reader, char mark)
{
	while (reader->at < reader->size && isspace((unsigned char)reader->text[reader->at]))
		reader->at++;
	if (reader->at == reader->size || reader->text[reader->at] != mark)
		return false;
	reader->at++;
	return true;
}

static bool reader_expect(struct reader *reader, char mark)
{
	if (!reader_skip(reader, mark))
		return reason_set(&reader->cause, "byte %zu: expected '%c'", reader->at + 1, mark);
	return true;
}

static json_t *reader_value(struct reader *reader)
{
	json_error_t error;
	json_t *value =
		json_loadb(reader->text + reader->at, reader->size - reader->at,
	                   JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);

	reader->at += (size_t)error.position;
	if (!value)
		reason_set(&reader->cause, "byte %zu: %s", reader->at, error.text);
	return value;
}

static bool read_list(struct reader *reader, enum state_list list)
{
	size_t index = 0;

	if (!reader_expect(reader, '['))
		return false;
	if (reader_skip(reader, ']'))
		return true;
	do {
		json_auto_t *entry = reader_value(reader);

		if (!entry)
			return false;
		if (reader->take)
			reader->take(reader->context, list, index++, entry);
	} while (reader_skip(reader, ','));
	return reader_expect(reader, ']');
}

static bool read_member(struct reader *reader)
{
	json_auto_t *key = reader_value(reader);

	if (!key || !reader_expect(reader, ':'))
		return false;

	const char *name = json_is_string(key) ? json_string_value(key) : "";
	int list = names_find(state_list_names, name);

	if (list == STATE_SCREENS)
		reader->has_screens = true;
	if (list >= 0)
		return read_list(reader, (enum state_list)list);

	json_auto_t *value = reader_value(reader);

	if (!strcmp(name, "version"))
		reader->version = json_integer_value(value);
	return value != NULL;
}

static bool read_state(struct reader *reader)
{
	reader->at = 0;
	if (!reader_expect(reader, '{'))
		return false;
	do {
		if (!read_member(reader))
			return false;
	} while (reader_skip(reader, ','));
	if (!reader_expect(reader, '}'))
		return false;
	if (reader_skip(reader, '\0') || reader->at < reader->size)
		return reason_set(&reader->cause, "byte %zu: expected the end", reader->at + 1);
	if (reader->version != STATE_VERSION)
		return reason_set(&reader->cause, "its version is %lld, not %d",
		                  (long long)reader->version, STATE_VERSION);
	if (!reader->has_screens)
		return reason_set(&reader->cause, "it has no screens");
	return true;
}

bool state_file_parse(const char *text, size_t size, state_taker *take, void *context,
                      struct reason *why)
{
	struct reader reader = { .text = text, .size = size, .context = context };

	if (!read_state(&reader))
		return reason_set(why, "%s", reader.cause.text);
	reader.take = take;
	return read_state(&reader);
}

bool state_file_map(const char *path, struct state_text *text)
{
	struct stat file;

	if (stat(path, &file) || !S_ISREG(file.st_mode))
		return false;

	int fd = open(path, O_RDONLY | O_CLOEXEC);

	text->size = (size_t)file.st_size;
	text->bytes = mmap(NULL, text->size, PROT_READ, MAP_PRIVATE, fd, 0);
	if (fd >= 0)
		close(fd);
	if (text->bytes != MAP_FAILED)
		return true;
	state_file_set_aside(path, text->size ? "it cannot be read" : "it is empty");
	return false;
}

void state_file_unmap(struct state_text *text)
{
	munmap(text->bytes, text->size);
}

void state_file_make_folder(const char *path)
{
	char copy[PATH_MAX];

	snprintf(copy, sizeof copy, "%s", path);
	mkdir(dirname(copy), 0755);
}

const char *state_file_boot_id(void)
{
	static char id[40];

	if (*id)
		return id;

	FILE *file = fopen("/proc/sys/kernel/random/boot_id", "re");

	if (file && fscanf(file, "%36[0-9a-f-]", id) != 1)
		*id = '\0';
	if (file)
		fclose(file);
	return id;
}

static void write_entry(FILE *file, const struct state_entry *entry, const char *boot)
{
	fwrite(json_string_value(entry->text), 1, json_string_length(entry->text), file);
	if (entry->boot_ms || entry->unix_ms)
		fprintf(file,
		        ",\"expires\":{\"boot\":\"%s\",\"boot_ms\":%" PRId64 ",\"unix_ms\":%" PRId64
		        "%s}",
		        boot, entry->boot_ms, entry->unix_ms,
		        entry->by_calendar ? ",\"by_calendar\":true" : "");
	fputc('}', file);
}

static void write_list(FILE *file, const struct state_snapshot *snapshot, enum state_list list)
{
	const char *separator = "";

	fprintf(file, ",\"%s\":[", state_list_names[list]);
	for (size_t i = 0; i < snapshot->count; i++) {
		if (snapshot->entries[i].list != list)
			continue;
		fputs(separator, file);
		write_entry(file, &snapshot->entries[i], snapshot->boot);
		separator = ",\n";
	}
	fputc(']', file);
}

void state_file_write(const struct state_snapshot *snapshot, FILE *out)
{
	fprintf(out, "{\"version\":%d", STATE_VERSION);
	for (enum state_list list = 0; list < STATE_LISTS; list++)
		write_list(out, snapshot, list);
	fputs("}\n", out);
}

static bool write_and_close(int fd, const struct state_snapshot *snapshot)
{
	FILE *file = alloc_check(fdopen(fd, "w"));

	state_file_write(snapshot, file);

	bool failed = ferror(file);

	return !fclose(file) && !failed;
}

/* No fsync(): it would hold every reply up on an SD card, and a killed daemon loses nothing
 * without. */
bool state_file_save(const struct state_snapshot *snapshot, struct reason *why)
{
	const int flags = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW;
	const char *path = snapshot->path;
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
	if (fd >= 0 && write_and_close(fd, snapshot) && !rename(fresh, path))
		return true;
	reason_set(why, "cannot write %s: %m", path);
	unlink(fresh);
	return false;
}
