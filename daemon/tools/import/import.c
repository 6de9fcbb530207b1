#include "daemon/tools/import/import.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "common/decode.h"
#include "common/sanitize.h"
#include "daemon/config/config.h"
#include "daemon/tools/import/steps.h"

/* Loads the result, so that a size or a port that cannot be used is reported now, not at start. */
static bool check_result(const char *path, const char *text, struct reason *why)
{
	struct config *config = NULL;
	struct reason cause;
	struct ini ini;

	if (ini_parse(&ini, "line", text, &cause))
		config = config_read(&ini, &cause);
	ini_free(&ini);
	if (!config)
		return reason_set(why, "%s: the result needs mending at %s", path, cause.text);
	config_free(config);
	return true;
}

/* The result may go to a terminal, so control characters from the file are left out. */
static void print_safely(const char *text, FILE *out)
{
	while (*text) {
		uint32_t ch = utf8_next(&text);

		if (ch == '\n')
			fputc('\n', out);
		else
			sanitize_put(out, ch);
	}
}

static bool import_conf(struct lcdd_conf *conf, FILE *out, struct reason *why)
{
	struct import import = { .server = { conf, "server" }, .menu = { conf, "menu" } };
	struct lcdd_section hd44780 = { conf, "hd44780" };
	char *text;
	size_t size;

	if (!lcdd_has_section(&import.server) && !lcdd_has_section(&hd44780))
		return reason_set(why, "%s: there is nothing under [server]; is this an LCDd.conf?",
		                  conf->ini.path);
	import.result = result_new();
	import_driver(&import);
	import_server(&import);

	FILE *whole = alloc_check(open_memstream(&text, &size));

	result_print(import.result, whole);
	lcdd_conf_print_rest(conf, whole);
	fclose(whole);
	result_free(import.result);
	print_safely(text, out);

	bool valid = check_result(conf->ini.path, text, why);

	free(text);
	return valid;
}

bool import_text(const char *path, const char *text, FILE *out, struct reason *why)
{
	struct lcdd_conf conf;
	bool ok = lcdd_conf_parse(&conf, path, text, why);

	if (ok)
		ok = import_conf(&conf, out, why);
	lcdd_conf_free(&conf);
	return ok;
}

bool import_file(const char *path, FILE *out, struct reason *why)
{
	char cause[256];
	char *text = decode_file(path, cause, sizeof cause);

	if (!text)
		return reason_set(why, "%s: %s", path, cause);

	bool ok = import_text(path, text, out, why);

	free(text);
	return ok;
}
