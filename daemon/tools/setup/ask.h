/* Questions on standard input. At its end each call fails, which stops the set-up. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct answer {
	char text[256];
};

/* Call it before any question. */
void ask_begin(void);

/* Whether an answer has come, or comes within that time. */
bool ask_is_answered(int64_t time);

/* A line, without the blanks around it. An empty one stands for `usual`, if that is not NULL. */
bool ask_text(const char *question, const char *usual, struct answer *answer);

/* These repeat the question until the answer fits. A NULL question has been printed already. */
bool ask_yes(const char *question, const char *usual, bool *yes);
bool ask_number(const char *question, const char *usual, int most, int *number);
