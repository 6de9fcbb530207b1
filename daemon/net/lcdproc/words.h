/* LCDproc's commands as words, and what a word can mean. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MAX_WORDS = 39 };

/* Splits a line in place, and ends `words` with NULL. False if it does not parse. */
bool words_split(char *line, char *words[MAX_WORDS + 1]);
int words_count(char *const *words);

/* Words in one block of memory, each with its NUL. Starts as zeros, for none. */
struct packed_words {
	char *bytes; /* to free() */
	size_t size;
};

struct packed_words words_pack(char *const *words);

bool words_equal(const struct packed_words *packed, char *const *words);

/* Points `words` into the block. */
void words_unpack(const struct packed_words *packed, char *words[MAX_WORDS + 1]);

/* The number that a word starts with, or 0; cut to a range in which sums cannot overflow. */
int word_number(const char *word);

/* The dash before an option may be left out. */
bool word_is_option(const char *word, const char *name);
