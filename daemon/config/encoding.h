/* What the bytes of an LCDproc client's text mean. */
#pragma once

#include "common/reason.h"
#include "daemon/display/charset/charset.h"

struct encoding {
	bool tries_utf8;          /* a word that is UTF-8 is read as such */
	uint32_t characters[256]; /* of the bytes of any other word */
	uint32_t checksum;        /* of all this, so that a change can be noticed */
};

/* `name` is auto, lcdd, rom or a code page that iconv knows. */
bool encoding_init(struct encoding *encoding, const char *name, enum rom rom, struct reason *why);

bool encoding_reads_as_utf8(const struct encoding *encoding, const char *word);

/* The word as UTF-8, to free(). */
char *encoding_decode(const struct encoding *encoding, const char *word);

/* Turns UTF-8 into a byte for each character, in place. One that has no byte becomes '?'. */
void encoding_encode(const struct encoding *encoding, char *text);
