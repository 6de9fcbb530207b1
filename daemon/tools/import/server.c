/* What LCDd does whatever the display: its [server] and [menu] sections. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/sanitize.h"
#include "daemon/config/encoding.h"
#include "daemon/log.h"
#include "daemon/tools/import/steps.h"

enum { DEFAULT_FRAME_MICROSECONDS = 125000, FASTEST_TITLES = 10 };

static void import_listener(struct import *import)
{
	const struct lcdd_section *server = &import->server;
	const char *host = lcdd_take(server, "Bind", "127.0.0.1");

	result_set(import->result, RESULT_LISTEN, "lcdproc", "%s:%ld", host,
	           lcdd_take_number(server, "Port", 13666));
	if (!strncmp(host, "127.", 4) || !strcasecmp(host, "localhost"))
		return;
	log_warning("%s: LCDd let any machine in; add the networks of yours to lcdproc_allow",
	            server->conf->ini.path);
	result_comment(
		import->result, RESULT_LISTEN,
		"LCDd let anyone in. Add the networks of your clients, such as 192.168.1.0/24.");
	result_set(import->result, RESULT_LISTEN, "lcdproc_allow", "127.0.0.0/8");
}

/* LCDd keeps its port, so its own clients stay with it, and their screens are behind ours. */
static void explain_port(struct import *import)
{
	const struct lcdd_section *server = &import->server;

	result_comment(
		import->result, RESULT_LISTEN,
		"LCDd's other clients are hidden behind lcdmux. To have them take turns with");
	result_comment(import->result, RESULT_LISTEN,
	               "lcdmux's, give LCDd another Port, put that in `device`, and add here:");
	result_comment(import->result, RESULT_LISTEN, "lcdproc = 127.0.0.1:%ld",
	               lcdd_take_number(server, "Port", 13666));
	lcdd_warn_of(&import->menu, "MenuKey",
	             "while LCDd.conf has this line, the key opens LCDd's menu and not lcdmux's");
}

/* Undoes the decoding of a file that was not UTF-8. To free(); NULL if that cannot have been so. */
static char *original_bytes(const char *line, const char *read_as)
{
	iconv_t converter = iconv_open(read_as, "UTF-8");
	size_t in_size = strlen(line), out_size = in_size;
	char *bytes = alloc_zeroed(in_size + 1, 1), *in = (char *)line, *out = bytes;

	if ((intptr_t)converter != -1) {
		iconv(converter, &in, &in_size, &out, &out_size);
		iconv_close(converter);
	}
	if (!in_size)
		return bytes;
	free(bytes);
	return NULL;
}

/* LCDd shows the file's bytes as it does a client's. Prints no more than fits in a row. */
static void print_goodbye_row(const struct import *import, const char *line, FILE *out)
{
	struct encoding encoding;
	struct reason why;
	char *bytes = NULL;

	if (encoding_init(&encoding, import->encoding, import->rom, &why))
		bytes = original_bytes(line, encoding.tries_utf8 ? "ISO-8859-1" : "CP1252");

	char *row = bytes ? encoding_decode(&encoding, bytes) : alloc_string(line);
	const char *at = row;

	for (int col = 0; *at && col < import->cols; col++) {
		uint32_t ch = utf8_next(&at);

		sanitize_put(out, ch == '|' ? U'│' : ch); /* looks the same, and ends no row */
	}
	free(row);
	free(bytes);
}

static void import_goodbye(struct import *import)
{
	char *text;
	size_t size;

	if (!lcdd_find(&import->server, "GoodBye", 0))
		return;

	FILE *out = alloc_check(open_memstream(&text, &size));

	for (int row = 0; row < import->rows && lcdd_find(&import->server, "GoodBye", row); row++) {
		if (row > 0)
			fputc('|', out);
		print_goodbye_row(import, lcdd_take_at(&import->server, "GoodBye", row, ""), out);
	}
	fclose(out);
	result_set(import->result, RESULT_DISPLAY, "farewell", "%s", text);
	result_set(import->result, RESULT_DISPLAY, "farewell_align", "left");
	free(text);
}

static void import_rotation(struct import *import)
{
	const struct lcdd_section *server = &import->server;
	const char *wait_time = lcdd_take(server, "WaitTime", "");
	char *end;
	double seconds = strtod(wait_time, &end);

	if (!*end && seconds > 0) {
		result_comment(import->result, RESULT_DISPLAY, "From WaitTime=%s", wait_time);
		result_set(import->result, RESULT_DISPLAY, "turn", "%gs",
		           MIN(MAX(seconds, 2), 86400)); /* 2 s is LCDd's least */
	}
	if (!lcdd_take_flag(server, "AutoRotate", true))
		result_set(import->result, RESULT_DISPLAY, "rotation", "manual");
	if (lcdd_take_number(server, "FrameInterval", DEFAULT_FRAME_MICROSECONDS) !=
	    DEFAULT_FRAME_MICROSECONDS)
		lcdd_warn_of(
			server, "FrameInterval",
			"the clients' tick stays 125 ms, so scrolling and turns change their pace");
	if (lcdd_take_number(server, "TitleSpeed", FASTEST_TITLES) < FASTEST_TITLES)
		lcdd_warn_of(server, "TitleSpeed", "long titles scroll as at TitleSpeed=10");
}

static void import_server_screen(struct import *import)
{
	const struct lcdd_section *server = &import->server;
	enum tristate shown = lcdd_take_tristate(server, "ServerScreen", "blank", TRISTATE_NO);

	if (shown == TRISTATE_THIRD)
		result_set(import->result, RESULT_DISPLAY, "idle", "blank");
	if (shown == TRISTATE_YES)
		lcdd_warn_of(server, "ServerScreen",
		             "lcdmux shows a screen of its own only while there is no other");
	lcdd_warn_of(server, "Hello", "until a client has a screen, lcdmux shows its idle one");
	result_comment(import->result, RESULT_DISPLAY, "LCDd has no screen saver.");
	result_set(import->result, RESULT_DISPLAY, "saver", "off");
}

static void import_light_and_heartbeat(struct import *import)
{
	static const char *const heartbeats[] = {
		[TRISTATE_NO] = "never", [TRISTATE_YES] = "always", [TRISTATE_THIRD] = "opt-out"
	};
	enum tristate light =
		lcdd_take_tristate(&import->server, "Backlight", "open", TRISTATE_THIRD);
	enum tristate heart =
		lcdd_take_tristate(&import->server, "Heartbeat", "open", TRISTATE_THIRD);

	if (import->light_is_fixed) {
		result_comment(import->result, RESULT_DISPLAY,
		               "Without Backlight=yes in its driver's section, LCDd never switched "
		               "the light.");
		light = TRISTATE_YES;
	}
	if (light != TRISTATE_THIRD)
		result_set(import->result, RESULT_DISPLAY, "backlight_mode",
		           light == TRISTATE_YES ? "on" : "off");
	result_set(import->result, RESULT_LCDPROC, "heartbeat", "%s", heartbeats[heart]);
}

/* One of our [keys], and LCDd's setting for it. */
struct key_role {
	const char *lcdd_key, *lcdd_default;
	const char *key, *our_default;
};

static void import_key_role(struct import *import, const struct lcdd_section *section,
                            const struct key_role *role)
{
	const char *name = lcdd_take(section, role->lcdd_key, role->lcdd_default);

	if (strcmp(name, role->our_default) != 0)
		result_set(import->result, RESULT_KEYS, role->key, "%s", name);
}

static void import_keys(struct import *import)
{
	/* LCDd withholds from clients only the menu's keys that the file names. */
	static const struct key_role menu_roles[] = {
		{ "MenuKey", "auto", "menu", "Escape" },
		{ "EnterKey", "auto", "menu_enter", "Enter" },
		{ "UpKey", "auto", "menu_up", "Up" },
		{ "DownKey", "auto", "menu_down", "Down" },
		{ "LeftKey", "auto", "menu_left", "auto" },
		{ "RightKey", "auto", "menu_right", "auto" },
	};
	static const struct key_role server_roles[] = {
		{ "ToggleRotateKey", "Enter", "hold", "Enter" },
		{ "PrevScreenKey", "Left", "previous_screen", "Left" },
		{ "NextScreenKey", "Right", "next_screen", "Right" },
	};

	for (size_t i = 0; i < COUNT(menu_roles); i++)
		import_key_role(import, &import->menu, &menu_roles[i]);
	for (size_t i = 0; i < COUNT(server_roles); i++)
		import_key_role(import, &import->server, &server_roles[i]);
}

void import_server(struct import *import)
{
	if (import->through_lcdd)
		explain_port(import);
	else
		import_listener(import);
	import_goodbye(import);
	import_rotation(import);
	import_server_screen(import);
	import_light_and_heartbeat(import);
	import_keys(import);
}
