#include "daemon/tools/setup/ask.h"

#include <ctype.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/macros.h"
#include "common/names.h"
#include "common/sanitize.h"

void ask_begin(void)
{
	/* No line may wait in a buffer, where poll() does not see it. */
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IONBF, 0);
}

bool ask_is_answered(int64_t time)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };

	return poll(&input, 1, (int)(time / MILLISECOND)) != 0;
}

static bool read_line(struct answer *answer)
{
	size_t length = 0;

	for (int ch = getchar(); ch != '\n'; ch = getchar()) {
		if (ch == EOF && !length)
			return false;
		if (ch == EOF)
			break;
		if (length + 1 < sizeof answer->text && (length || !isspace(ch)))
			answer->text[length++] = (char)ch;
	}
	while (length && isspace((unsigned char)answer->text[length - 1]))
		length--;
	answer->text[length] = '\0';
	sanitize_string(answer->text);
	return true;
}

bool ask_text(const char *question, const char *usual, struct answer *answer)
{
	if (question && usual)
		printf("%s [%s] ", question, usual);
	else if (question)
		printf("%s ", question);
	if (!read_line(answer)) {
		putchar('\n');
		return false;
	}
	if (!*answer->text && usual)
		snprintf(answer->text, sizeof answer->text, "%s", usual);
	return true;
}

bool ask_yes(const char *question, const char *usual, bool *yes)
{
	static const char *const words[] = { "y", "yes", "n", "no", NULL };
	struct answer answer;

	while (ask_text(question, usual, &answer)) {
		int word = names_find_any_case(words, answer.text);

		if (word >= 0) {
			*yes = *words[word] == 'y';
			return true;
		}
		question = "Please type y or n:";
	}
	return false;
}

bool ask_number(const char *question, const char *usual, int most, int *number)
{
	struct answer answer;
	char again[64], *end;

	snprintf(again, sizeof again, "Please type a number from 0 to %d:", most);
	while (ask_text(question, usual, &answer)) {
		long typed = strtol(answer.text, &end, 10);

		if (*answer.text && !*end && typed >= 0 && typed <= most) {
			*number = (int)typed;
			return true;
		}
		question = again;
	}
	return false;
}
