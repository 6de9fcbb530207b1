/* Reading the command line. What is wrong with it ends the program with EXIT_USAGE. */
#pragma once

#include "client/cli/command.h"

/* `commands` ends in NULL. The operands are gathered at the front of `argv`. */
void options_parse(struct call *call, const struct command *const *commands, char **argv);

/* Prints a line of help for each option in `mask`. `command` may be NULL. */
void options_describe(uint64_t mask, const struct command *command);

/* An option's value, or `otherwise` if it was not given. A time is 0 for "off". */
int64_t options_time(const struct call *call, enum option option, int64_t otherwise);
int64_t options_interval(const struct call *call, enum option option, int64_t otherwise);
double options_number(const struct call *call, enum option option, double otherwise);

/* The index of `word` in `choices`, which ends in NULL, whatever the letter case. */
int options_choose(const struct call *call, const char *what, const char *const *choices,
                   const char *word);
