/* lcdmux-mqtt: shows what an MQTT broker sends on the display. */
#include <err.h>
#include <getopt.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/mqtt/bridge.h"
#include "common/alloc.h"
#include "common/sanitize.h"

#define USUAL_FILE SYSCONFDIR "/lcdmux/mqtt.conf"

enum { EXIT_USAGE = 2 };

static const char help[] =
	"Usage: lcdmux-mqtt [OPTION...]\n"
	"Shows what an MQTT broker sends on the LCD, and offers the board to Home Assistant.\n"
	"\nOptions:\n"
	"  --broker HOST[:PORT]  the broker; for TLS, put tls:// before it\n"
	"  --board NAME          this board's name in the topics (the host's)\n"
	"  --config FILE         these two, a user, a password and certificates. Without\n"
	"                        --broker it is " USUAL_FILE "\n"
	"  --connect ADDRESS     the daemon, as for lcdmux ($LCDMUX_ADDRESS)\n"
	"  --token-file FILE     a file that holds the daemon's token (or $LCDMUX_TOKEN)\n"
	"  --ca-file FILE        the authorities trusted for the daemon ($LCDMUX_CA_FILE)\n"
	"  --help                print help\n"
	"  --version             print the version\n"
	"\nExamples:\n"
	"  lcdmux-mqtt --broker localhost --board hall\n"
	"  mosquitto_pub -t lcdmux/hall/notify -m 'Door open'\n"
	"  mosquitto_pub -t lcdmux/all/screens/build -r -m 'main: passing'";

static _Noreturn void fail_usage(void)
{
	fputs("Try 'lcdmux-mqtt --help'.\n", stderr);
	exit(EXIT_USAGE);
}

static _Noreturn void print_and_exit(const char *text)
{
	if (puts(text) < 0 || fflush(stdout))
		err(EXIT_FAILURE, "cannot write to standard output");
	exit(EXIT_SUCCESS);
}

/* Returns the path of the file to read, or NULL. */
static const char *read_options(struct settings *settings, int argc, char **argv)
{
	enum { BROKER = 1, BOARD, CONFIG, CONNECT, TOKEN_FILE, CA_FILE, VERSION_OPTION };
	static const struct option options[] = {
		{ "broker", required_argument, NULL, BROKER },
		{ "board", required_argument, NULL, BOARD },
		{ "config", required_argument, NULL, CONFIG },
		{ "connect", required_argument, NULL, CONNECT },
		{ "token-file", required_argument, NULL, TOKEN_FILE },
		{ "ca-file", required_argument, NULL, CA_FILE },
		{ "version", no_argument, NULL, VERSION_OPTION },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	const char *path = NULL;
	const char **const values[] = {
		[BROKER] = &settings->broker,
		[BOARD] = &settings->board,
		[CONFIG] = &path,
		[CONNECT] = &settings->daemon.address,
		[TOKEN_FILE] = &settings->daemon.token_file,
		[CA_FILE] = &settings->daemon.ca_file,
	};

	for (;;) {
		int option = getopt_long(argc, argv, "h", options, NULL);

		if (option < 0)
			break;
		if (option == 'h')
			print_and_exit(help);
		if (option == VERSION_OPTION)
			print_and_exit(PACKAGE_STRING);
		if (option >= (int)COUNT(values))
			fail_usage();
		*values[option] = optarg;
	}
	if (optind < argc) {
		warnx("it takes only options; the broker goes after --broker");
		fail_usage();
	}
	/* The file's password is not for some other broker. */
	return path || settings->broker ? path : USUAL_FILE;
}

int main(int argc, char **argv)
{
	struct settings settings = { 0 };
	struct reason why;

	setvbuf(stderr, NULL, _IOLBF, 0);
	json_set_alloc_funcs(alloc_bytes, free);

	bool ok = settings_load(&settings, read_options(&settings, argc, argv), &why);

	if (ok)
		bridge_run(&settings);
	settings_free(&settings);
	if (!ok) {
		sanitize_string(why.text);
		warnx("%s", why.text);
		fail_usage();
	}
	return EXIT_SUCCESS;
}
