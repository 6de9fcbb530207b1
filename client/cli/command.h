/* The commands of lcdmux, and the options that they take. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum option {
	OPT_NAME,
	OPT_PRIORITY,
	OPT_TTL,
	OPT_DURATION,
	OPT_BRIGHTNESS,
	OPT_COLOR,
	OPT_TITLE,
	OPT_LEVEL,
	OPT_ICON,
	OPT_HOLD,
	OPT_REPEAT,
	OPT_WRAP,
	OPT_CENTER,
	OPT_BIG,
	OPT_CLIP,
	OPT_SPEED,
	OPT_MIN,
	OPT_MAX,
	OPT_EVERY,
	OPT_DISK,
	OPT_INTERFACE,
	OPT_CHECK,
	OPT_ONCE,
	OPT_KEEP,
	OPT_OWNER,
	OPT_GLASS,
	OPT_PNG,
	OPT_FRAMES,
	OPT_CONNECT, /* this and the rest go with every command */
	OPT_TOKEN_FILE,
	OPT_CA_FILE,
	OPT_TIMEOUT,
	OPT_JSON,
	OPT_HELP,
	OPT_VERSION,
	OPTION_COUNT
};

#define TAKES(option) (UINT64_C(1) << OPT_##option)
#define TAKES_LIGHT (TAKES(BRIGHTNESS) | TAKES(COLOR))
#define TAKES_SCREEN (TAKES(NAME) | TAKES(PRIORITY) | TAKES(TTL) | TAKES(DURATION) | TAKES_LIGHT)
#define TAKES_COMMON (UINT64_MAX << OPT_CONNECT)

enum { UNLIMITED = -1, MAX_DISKS = 16 };

/* A parsed command line. */
struct call {
	const struct command *command;
	const char *options[OPTION_COUNT]; /* as typed; NULL if not given */
	const char *disks[MAX_DISKS + 1];  /* every --disk; ends in NULL */
	char **operands;                   /* ends in NULL */
	int count;                         /* of operands */
};

struct command {
	const char *name, *operands, *summary, *details, *examples;
	uint64_t options;
	const char *option_help[OPTION_COUNT]; /* where the usual line does not fit this command */
	int min_operands, max_operands;
	bool takes_command; /* its operands are another program's command line */
	int (*run)(const struct call *call);
};

extern const struct command command_notify, command_show, command_alert, command_ticker,
	command_bar, command_tail, command_run, command_monitor, command_pages, command_send,
	command_remove, command_clear, command_list, command_info, command_stats, command_key,
	command_backlight, command_snapshot, command_watch;
