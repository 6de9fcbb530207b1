#include "daemon/scene/menu/editor.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/macros.h"

/* Which way a key changes what is under the cursor: 1, -1 or 0. */
static int key_change(enum key key)
{
	if (key == KEY_UP)
		return 1;
	return key == KEY_DOWN ? -1 : 0;
}

/* Which way a key moves the cursor. Enter acts as Right, so that four keys are enough. */
static int key_move(enum key key)
{
	if (key == KEY_RIGHT || key == KEY_ENTER)
		return 1;
	return key == KEY_LEFT ? -1 : 0;
}

static int power(int base, int exponent)
{
	int result = 1;

	for (int i = 0; i < exponent; i++)
		result *= base;
	return result;
}

/* Stores up to `room` characters, and returns their number. */
static int letters_decode(const char *utf8, int32_t *letters, int room)
{
	int count = 0;

	for (; count < room && *utf8; count++) {
		utf8proc_ssize_t taken =
			utf8proc_iterate((const uint8_t *)utf8, -1, &letters[count]);

		if (taken < 0)
			break;
		utf8 += taken;
	}
	return count;
}

static void number_open(struct editor *editor, const struct item *item)
{
	editor->number = item->value;
}

static bool number_press(struct editor *editor, struct item *item, enum key key)
{
	int digits = snprintf(NULL, 0, "%lld", MAX(llabs(item->min), llabs(item->max)));
	int64_t change = (int64_t)key_change(key) * power(10, editor->place);

	editor->number = item_change_number(item, editor->number, change, editor->wraps);
	editor->place = MAX(MIN(editor->place - key_move(key), digits - 1), 0);
	if (key == KEY_ENTER)
		item->value = editor->number;
	return key == KEY_ENTER;
}

static int number_show(const struct editor *editor, const struct item *item UNUSED,
                       struct text *text)
{
	char digits[16];
	int length =
		snprintf(digits, sizeof digits, "%.*d", MIN(editor->place, 9) + 1, editor->number);

	text_append(text, digits, (size_t)length, false);
	return length - 1 - editor->place;
}

static void word_open(struct editor *editor, const struct item *item)
{
	letters_decode(item->string, editor->letters, MIN(item->max, ITEM_LONGEST));
}

/* The characters that an item allows. The first is 0, which ends the word. */
struct alphabet {
	int32_t letters[256];
	int count;
};

/* 0 for a character that is not in it. */
static int alphabet_find(const struct alphabet *alphabet, int32_t letter)
{
	for (int i = 0; i < alphabet->count; i++)
		if (alphabet->letters[i] == letter)
			return i;
	return 0;
}

/* Skips what is there already: stepping could never get past a character that stood twice. */
static void alphabet_add(struct alphabet *alphabet, int32_t first, int32_t last)
{
	for (int32_t letter = first; letter <= last; letter++)
		if (!alphabet_find(alphabet, letter))
			alphabet->letters[alphabet->count++] = letter;
}

/* The character `change` places further on in the item's alphabet. */
static int32_t word_next_letter(const struct item *item, int32_t letter, int change)
{
	struct alphabet alphabet = { .count = 1 };
	int32_t extras[128];
	int extra_count = letters_decode(item->allowed_extra, extras, COUNT(extras));

	if (item->allow_capitals)
		alphabet_add(&alphabet, 'A', 'Z');
	if (item->allow_small)
		alphabet_add(&alphabet, 'a', 'z');
	if (item->allow_digits)
		alphabet_add(&alphabet, '0', '9');
	for (int i = 0; i < extra_count; i++)
		alphabet_add(&alphabet, extras[i], extras[i]);

	int index = alphabet_find(&alphabet, letter) + change;

	return alphabet.letters[(index + alphabet.count) % alphabet.count];
}

static bool word_confirm(struct editor *editor, struct item *item, int length)
{
	uint8_t utf8[4 * ITEM_LONGEST + 1] = { 0 }, *end = utf8;

	if (length < MIN(item->min, MIN(item->max, ITEM_LONGEST)))
		return false;
	for (int i = 0; i < length; i++)
		end += utf8proc_encode_char(editor->letters[i], end);
	item_set_string(&item->string, (const char *)utf8);
	return true;
}

static bool word_press(struct editor *editor, struct item *item, enum key key)
{
	int32_t *letter = &editor->letters[editor->place];
	int room = MIN(item->max, ITEM_LONGEST);
	bool last = editor->place + 1 >= room;

	if (key_change(key) && room > 0)
		*letter = word_next_letter(item, *letter, key_change(key));
	if (key == KEY_ENTER && !*letter)
		return word_confirm(editor, item, editor->place);
	if (key == KEY_ENTER && last)
		return word_confirm(editor, item, editor->place + 1);
	if (key_move(key) < 0 && editor->place > 0)
		editor->place--;
	if (key_move(key) > 0 && *letter && !last)
		editor->place++;
	return false;
}

static int word_show(const struct editor *editor, const struct item *item, struct text *text)
{
	int32_t mask = 0;

	letters_decode(item->mask ? item->mask : "", &mask, 1);
	for (int i = 0; editor->letters[i]; i++) {
		int32_t letter = mask && i != editor->place ? mask : editor->letters[i];
		bool control = utf8proc_category(letter) == UTF8PROC_CATEGORY_CC;

		text_append_unit(text, control ? ' ' : (uint32_t)letter);
	}
	return editor->place;
}

/* How an address is written while it is edited: in full, with every leading zero. */
struct notation {
	int family, bytes, base;
	int byte_digits;  /* for each byte */
	int group_digits; /* between two separators */
	char separator;
};

static const struct notation *notation_of(const struct item *item)
{
	static const struct notation ipv4 = { AF_INET, 4, 10, 3, 3, '.' };
	static const struct notation ipv6 = { AF_INET6, 16, 16, 2, 4, ':' };

	return item->v6 ? &ipv6 : &ipv4;
}

/* What a 1 in this place of the address adds to its byte. */
static int notation_weight(const struct notation *notation, int place)
{
	return power(notation->base, notation->byte_digits - 1 - place % notation->byte_digits);
}

static void address_open(struct editor *editor, const struct item *item)
{
	char *at = item->string;

	if (item->v6) {
		inet_pton(AF_INET6, item->string, editor->address);
		return;
	}
	/* Clients pad the numbers with zeros, which inet_pton() refuses. */
	for (int i = 0; i < 4; i++) {
		editor->address[i] = (uint8_t)strtoul(at, &at, 10);
		if (*at == '.')
			at++;
	}
}

static bool address_press(struct editor *editor, struct item *item, enum key key)
{
	const struct notation *notation = notation_of(item);
	int last = notation->bytes * notation->byte_digits - 1;
	int place = MIN(editor->place, last);
	uint8_t *byte = &editor->address[place / notation->byte_digits];
	char text[INET6_ADDRSTRLEN];

	*byte = (uint8_t)(*byte + key_change(key) * notation_weight(notation, place));
	editor->place = MAX(MIN(place + key_move(key), last), 0);
	if (key != KEY_ENTER || place < last)
		return false;
	inet_ntop(notation->family, editor->address, text, sizeof text);
	item_set_string(&item->string, text);
	return true;
}

static int address_show(const struct editor *editor, const struct item *item, struct text *text)
{
	const struct notation *notation = notation_of(item);

	for (int place = 0; place < notation->bytes * notation->byte_digits; place++) {
		int byte = editor->address[place / notation->byte_digits];
		int digit = byte / notation_weight(notation, place) % notation->base;

		if (place > 0 && place % notation->group_digits == 0)
			text_append_unit(text, (uint32_t)notation->separator);
		text_append_unit(text, (uint32_t) "0123456789abcdef"[digit]);
	}
	return editor->place + editor->place / notation->group_digits;
}

static const struct {
	void (*open)(struct editor *editor, const struct item *item);
	bool (*press)(struct editor *editor, struct item *item, enum key key);
	int (*show)(const struct editor *editor, const struct item *item, struct text *text);
} editor_types[] = {
	[ITEM_NUMERIC] = { number_open, number_press, number_show },
	[ITEM_ALPHA] = { word_open, word_press, word_show },
	[ITEM_IP] = { address_open, address_press, address_show },
};

void editor_open(struct editor *editor, const struct item *item, bool wraps)
{
	*editor = (struct editor){ .wraps = wraps };
	editor_types[item->type].open(editor, item);
}

bool editor_press(struct editor *editor, struct item *item, enum key key)
{
	return editor_types[item->type].press(editor, item, key);
}

int editor_show(const struct editor *editor, const struct item *item, struct text *text)
{
	return editor_types[item->type].show(editor, item, text);
}
