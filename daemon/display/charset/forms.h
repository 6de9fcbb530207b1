/* The forms in which a character can be shown beside a ROM, and what a reader loses with each. */
#pragma once

#include "daemon/display/charset/charset.h"

/* For one cell. docs/text.md has the reasoning. */
enum loss {
	LOSS_SHAPE = 10,     /* a rough character of the ROM */
	LOSS_MARK = 20,      /* е for ё */
	LOSS_CASE = 25,      /* В for в */
	LOSS_LOOKALIKE = 60, /* 3 for З */
	LOSS_SLIGHT = 100,   /* up to here, the text reads as it should */
	LOSS_ACCENT = 400,   /* l for ł */
	LOSS_SYMBOL = 600,   /* E for € */
	LOSS_BITMAP = 800,   /* a bitmap's stand-in */
	LOSS_EVERYTHING = 2400,
	LOSS_NUMBER = 4800, /* ? for ½ */
};

enum { MAX_FORMS = 12 };

struct form {
	uint32_t ch;
	int loss;
	bool in_rom;
	uint8_t dots[DOT_ROWS]; /* for a slot, unless it is in the ROM */
};

/* The best first. */
struct forms {
	int count;
	struct form list[MAX_FORMS];
};

/* For any character. The last form is in the ROM. */
void forms_of_character(struct forms *forms, enum rom rom, uint32_t ch);

/* For a letter of a Greek or Cyrillic word that keeps its script. None need be in the ROM. */
void forms_of_letter(struct forms *forms, enum rom rom, uint32_t ch);
