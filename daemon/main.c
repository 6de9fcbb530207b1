#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/daemon.h"
#include "daemon/log.h"
#include "daemon/net/tls.h"
#include "daemon/tools/import/import.h"
#include "daemon/tools/pattern.h"
#include "daemon/tools/probe.h"
#include "daemon/tools/self_test/self_test.h"
#include "daemon/tools/setup/setup.h"

enum { EXIT_USAGE = 2 };

static const char usage[] =
	"usage: lcdmuxd [--config FILE] [--check | --terminal]\n"
	"       lcdmuxd [--config FILE] --setup | --test-pattern | --self-test\n"
	"       lcdmuxd --probe [DEVICE:ADDRESS]\n"
	"       lcdmuxd --import-lcdd FILE\n"
	"\n"
	"Owns a character LCD, and lets many programs share it.\n"
	"\n"
	"  -c, --config FILE   the settings (default " CONFIG_PATH ")\n"
	"  --setup             find the display, ask what it shows, save the settings and start\n"
	"  --check             check the settings, without touching the hardware\n"
	"  --terminal          also draw the panel here, with the arrow keys as buttons\n"
	"  --test-pattern      draw a picture that shows the panel's size and its ROM\n"
	"  --self-test         check the controller by reading it back, and print a report\n"
	"  --probe             list the buses and likely panels, and print settings to start from\n"
	"  --import-lcdd FILE  print the settings that match an LCDd.conf\n"
	"  -h, --help          print this\n"
	"  -V, --version       print the version\n"
	"\n"
	"  sudo lcdmuxd --setup\n"
	"  lcdmuxd --terminal\n"
	"  lcdmuxd --import-lcdd /etc/LCDd.conf > lcdmuxd.conf\n";

enum mode {
	MODE_SERVE,
	MODE_CHECK,
	MODE_TERMINAL,
	MODE_PATTERN,
	MODE_PROBE,
	MODE_IMPORT,
	MODE_SETUP,
	MODE_SELF_TEST,
};

static int fail_usage(void)
{
	fputs("Try 'lcdmuxd --help'.\n", stderr);
	return EXIT_USAGE;
}

static int fail(const struct reason *why)
{
	log_error("%s", why->text);
	return EXIT_FAILURE;
}

static int print(const char *text)
{
	return fputs(text, stdout) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int check(const struct config *config)
{
	struct reason why;
	struct tls *tls;

	if (!tls_load(&tls, &config->listen, &why))
		return fail(&why);
	tls_free(tls);
	printf("The configuration is valid: a %dx%d panel with ROM %s.\n",
	       config->hardware.panel.cols, config->hardware.panel.rows,
	       rom_names[config->hardware.panel.rom]);
	for (int kind = 0; kind < LISTEN_KINDS; kind++)
		if (*config->listen.addresses[kind])
			printf("%s = %s\n", listen_kind_names[kind],
			       config->listen.addresses[kind]);
	return EXIT_SUCCESS;
}

static int run(enum mode mode, const char *path, const char *argument)
{
	struct reason why;

	if (mode == MODE_PROBE)
		return probe_run(argument);
	if (mode == MODE_SETUP)
		return setup_run(path ? path : CONFIG_PATH);
	if (mode == MODE_IMPORT) {
		if (!import_file(argument, stdout, &why))
			return fail(&why);
		return EXIT_SUCCESS;
	}

	struct config *config = config_load(path, NULL, &why);
	if (!config)
		return fail(&why);
	if (mode == MODE_SERVE || mode == MODE_TERMINAL)
		return daemon_run(path, config, mode == MODE_TERMINAL);

	int status;

	if (mode == MODE_CHECK)
		status = check(config);
	else if (mode == MODE_SELF_TEST)
		status = self_test_run(&config->hardware.panel);
	else
		status = pattern_run(&config->hardware.panel);
	config_free(config);
	return status;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "setup", no_argument, NULL, MODE_SETUP },
		{ "check", no_argument, NULL, MODE_CHECK },
		{ "terminal", no_argument, NULL, MODE_TERMINAL },
		{ "test-pattern", no_argument, NULL, MODE_PATTERN },
		{ "self-test", no_argument, NULL, MODE_SELF_TEST },
		{ "probe", optional_argument, NULL, MODE_PROBE },
		{ "import-lcdd", required_argument, NULL, MODE_IMPORT },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	const char *path = NULL, *argument = NULL;
	enum mode mode = MODE_SERVE;

	for (;;) {
		int option = getopt_long(argc, argv, "c:hV", options, NULL);

		if (option == -1)
			break;
		if (option == 'h')
			return print(usage);
		if (option == 'V')
			return print("lcdmuxd " PACKAGE_VERSION "\n");
		if (option == '?')
			return fail_usage();
		if (option == 'c') {
			path = optarg;
		} else if (mode == MODE_SERVE) {
			mode = (enum mode)option;
			argument = optarg;
		} else {
			log_error("only one thing at a time: %s", argv[optind - 1]);
			return fail_usage();
		}
	}
	if (mode == MODE_PROBE && !argument && optind < argc)
		argument = argv[optind++];
	if (optind < argc) {
		log_error("unexpected argument: %s", argv[optind]);
		return fail_usage();
	}
	return run(mode, path, argument);
}
