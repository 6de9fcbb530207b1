/* lcdmux: the command-line client. */
#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/options.h"
#include "common/alloc.h"

static const struct command *const commands[] = {
	&command_notify, &command_show,      &command_alert,    &command_ticker, &command_bar,
	&command_tail,   &command_run,       &command_monitor,  &command_pages,  &command_send,
	&command_remove, &command_clear,     &command_list,     &command_info,   &command_stats,
	&command_key,    &command_backlight, &command_snapshot, &command_watch,  NULL,
};

static void help_all(void)
{
	puts("Usage: lcdmux [OPTION...] COMMAND [ARGUMENT...]\n"
	     "Puts text on the character LCD that lcdmuxd shares out.\n\nCommands:");
	for (size_t i = 0; commands[i]; i++)
		printf("  %-10s %s\n", commands[i]->name, commands[i]->summary);
	puts("\nOptions:");
	options_describe(TAKES_COMMON, NULL);
	puts("\nExamples:\n"
	     "  lcdmux notify Backup done\n"
	     "  lcdmux show 'Hello' 'world'\n"
	     "  lcdmux watch\n"
	     "  lcdmux bar --help");
}

static void help_one(const struct command *command)
{
	printf("Usage: lcdmux %s [OPTION...]%s%s\n%s.\n", command->name,
	       *command->operands ? " " : "", command->operands, command->summary);
	if (command->details)
		printf("\n%s\n", command->details);
	puts("\nOptions:");
	options_describe(command->options | TAKES_COMMON, command);
	printf("\nExamples:\n%s\n", command->examples);
}

/* If standard output were closed, the socket would get descriptor 1, and with it all that we print.
 */
static void fill_standard_descriptors(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDONLY);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

int main(UNUSED int argc, char **argv)
{
	struct call call;
	int status = EXIT_SUCCESS;

	fill_standard_descriptors();
	setvbuf(stderr, NULL, _IOLBF, 0);
	json_set_alloc_funcs(alloc_bytes, free);
	options_parse(&call, commands, argv);
	if (call.options[OPT_VERSION])
		puts(PACKAGE_STRING);
	else if (!call.command)
		help_all();
	else if (call.options[OPT_HELP])
		help_one(call.command);
	else
		status = call.command->run(&call);
	if (fflush(stdout) || ferror(stdout))
		error_fatal("cannot write to standard output");
	return status;
}
