/* An LCDd.conf, read by LCDd's rules, with a note of what has become of each setting. */
#pragma once

#include <stdio.h>

#include "common/ini.h"

struct lcdd_conf {
	struct ini ini;
	struct outcome *outcomes; /* one for each entry */
};

/* A section, and the file that it is in. */
struct lcdd_section {
	struct lcdd_conf *conf;
	const char *name;
};

/* Call lcdd_conf_free() even after failure. */
bool lcdd_conf_parse(struct lcdd_conf *conf, const char *path, const char *text,
                     struct reason *why);
void lcdd_conf_free(struct lcdd_conf *conf);

/* Lists, as comments, what has not been carried over from the sections that LCDd would read. */
void lcdd_conf_print_rest(const struct lcdd_conf *conf, FILE *out);

bool lcdd_has_section(const struct lcdd_section *section);

/* A key may stand several times. Most count only at index 0. NULL past the last. */
const struct ini_entry *lcdd_find(const struct lcdd_section *section, const char *key, int index);

/* Each of these counts the setting as carried over. One that is absent or invalid is `fallback`. */
const char *lcdd_take_at(const struct lcdd_section *section, const char *key, int index,
                         const char *fallback);
const char *lcdd_take(const struct lcdd_section *section, const char *key, const char *fallback);
long lcdd_take_number(const struct lcdd_section *section, const char *key, long fallback);
bool lcdd_take_flag(const struct lcdd_section *section, const char *key, bool fallback);

enum tristate { TRISTATE_NO, TRISTATE_YES, TRISTATE_THIRD };

/* A flag with a third value, such as "open". */
enum tristate lcdd_take_tristate(const struct lcdd_section *section, const char *key,
                                 const char *third, enum tristate fallback);

/* Notes why a setting is not carried over. The second also warns. Both accept a NULL entry. */
void lcdd_drop(struct lcdd_conf *conf, const struct ini_entry *entry, const char *cause);
void lcdd_warn(struct lcdd_conf *conf, const struct ini_entry *entry, const char *cause);

/* Warns of a key, if the section has it. */
void lcdd_warn_of(const struct lcdd_section *section, const char *key, const char *cause);
