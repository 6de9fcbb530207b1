/* The text that a command is given: its operands, or else standard input. */
#pragma once

#include <jansson.h>

#include "client/cli/command.h"

/* Each returns a new array of lines. A word is a line, or several if it holds line ends. */
json_t *text_from_words(char *const *words, int count);
json_t *text_given(const struct call *call);
