#include "daemon/display/charset/forms.h"

#include "daemon/display/charset/fallback.h"

enum { END_OF_LATIN = 0x250 };

/* Adds `ch` as the font draws it and as the ROM does, where each is of use. */
static void forms_add(struct forms *forms, enum rom rom, uint32_t ch, int loss)
{
	int code = rom_find(rom, ch);
	bool rough = rom_is_rough(rom, ch);

	if (forms->count + 2 > MAX_FORMS)
		return;
	if ((code < 0 || rough) && font_find(ch)) {
		struct form *form = &forms->list[forms->count++];

		*form = (struct form){ .ch = ch, .loss = loss };
		rom_draw(rom, ch, form->dots);
	}
	if (rough) {
		ch = rom_character(rom, (uint8_t)code);
		loss += LOSS_SHAPE;
	}
	if (code >= 0)
		forms->list[forms->count++] = (struct form){ ch, loss, .in_rom = true };
}

static int loss_of_spelling(uint32_t ch, uint32_t spelling)
{
	if (fallback_is_number(ch))
		return LOSS_NUMBER;
	if (spelling == '?' || spelling == ' ')
		return LOSS_EVERYTHING;
	return ch < END_OF_LATIN ? LOSS_ACCENT : LOSS_SYMBOL;
}

void forms_of_character(struct forms *forms, enum rom rom, uint32_t ch)
{
	uint32_t spelling = rom_spelling(rom, ch);
	uint32_t nearest = ch;

	while (nearest != spelling && !font_find(nearest))
		nearest = fallback_simpler(nearest);
	forms->count = 0;
	forms_add(forms, rom, nearest, 0);
	if (nearest != spelling)
		forms->list[forms->count++] =
			(struct form){ spelling, loss_of_spelling(ch, spelling), .in_rom = true };
}

void forms_of_letter(struct forms *forms, enum rom rom, uint32_t ch)
{
	uint32_t plain = fallback_plain_letter(ch);
	uint32_t lookalike = fallback_lookalike(ch);

	forms->count = 0;
	forms_add(forms, rom, ch, 0);
	if (plain)
		forms_add(forms, rom, plain, LOSS_MARK);
	forms_add(forms, rom, fallback_other_case(ch), LOSS_CASE);
	if (plain)
		forms_add(forms, rom, fallback_other_case(plain), LOSS_MARK + LOSS_CASE);
	if (rom_find(rom, lookalike) >= 0)
		forms_add(forms, rom, lookalike, LOSS_LOOKALIKE);
}
