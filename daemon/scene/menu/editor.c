#include "daemon/scene/menu/editor.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/macros.h"

static int key_change(enum key key)
{
	return (key == KEY_UP) - (key == KEY_DOWN);
}

/* Enter moves on like Right, so that four keys are enough. */
static int key_move(enum key key)
{
	return (key == KEY_RIGHT || key == KEY_ENTER) - (key == KEY_LEFT);
}

static int power_of_ten(int exponent)
{
	return exponent ? 10 * power_of_ten(exponent - 1) : 1;
}

/* Stores up to `room` characters, and returns their number. */
static int letters_decode(const char *utf8, int32_t *letters, int room)
{
	int count = 0;

	for (utf8proc_ssize_t taken; count < room && *utf8; utf8 += taken, count++)
		if ((taken = utf8proc_iterate((const uint8_t *)utf8, -1, &letters[count])) < 0)
			break;
	return count;
}

static void number_open(struct editor *editor, const struct item *item)
{
	editor->number = item->value;
}

static bool number_press(struct editor *editor, struct item *item, enum key key)
{
	int digits = snprintf(NULL, 0, "%lld", MAX(llabs(item->min), llabs(item->max)));
	int64_t number = editor->number + (int64_t)key_change(key) * power_of_ten(editor->place);

	editor->number = (int)MAX(MIN(number, item->max), item->min);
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

/* The character `change` places on in the item's alphabet, which starts with the end of the word.
 */
static int32_t word_next_letter(const struct item *item, int32_t letter, int change)
{
	const struct {
		bool allowed;
		int first, last;
	} ranges[] = { { item->allow_capitals, 'A', 'Z' },
		       { item->allow_small, 'a', 'z' },
		       { item->allow_digits, '0', '9' } };
	int32_t alphabet[256] = { 0 }, extra[128];
	int extras = letters_decode(item->allowed_extra, extra, COUNT(extra)), count = 1, at = 0;

	for (size_t i = 0; i < COUNT(ranges); i++)
		for (int ch = ranges[i].first; ranges[i].allowed && ch <= ranges[i].last; ch++)
			alphabet[count++] = ch;
	for (int i = 0; i < extras; i++) {
		for (at = 0; at < count && alphabet[at] != extra[i];)
			at++;
		if (at == count) /* a letter listed twice would trap the cycle */
			alphabet[count++] = extra[i];
	}
	for (at = count - 1; at > 0 && alphabet[at] != letter;)
		at--;
	return alphabet[(at + count + change) % count];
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
	if (key == KEY_ENTER && (!*letter || last))
		return word_confirm(editor, item, editor->place + !!*letter);
	if (key == KEY_LEFT ? editor->place > 0 : *letter && !last)
		editor->place += key_move(key);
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

static void address_open(struct editor *editor, const struct item *item)
{
	char *at = item->string;

	if (item->v6)
		inet_pton(AF_INET6, item->string, editor->address);
	/* Clients pad the parts with zeros, which inet_pton() refuses. */
	for (int i = 0; !item->v6 && i < 4; i++, at += *at == '.')
		editor->address[i] = (uint8_t)strtoul(at, &at, 10);
}

static bool address_press(struct editor *editor, struct item *item, enum key key)
{
	int per_byte = item->v6 ? 2 : 3, last = item->v6 ? 31 : 11,
	    place = MIN(editor->place, last);
	int exponent = per_byte - 1 - place % per_byte;
	uint8_t *byte = &editor->address[place / per_byte];
	char text[INET6_ADDRSTRLEN];

	*byte = (uint8_t)(*byte + key_change(key) *
	                                  (item->v6 ? 1 << 4 * exponent : power_of_ten(exponent)));
	editor->place = MAX(MIN(place + key_move(key), last), 0);
	if (key != KEY_ENTER || place < last)
		return false;
	inet_ntop(item->v6 ? AF_INET6 : AF_INET, editor->address, text, sizeof text);
	item_set_string(&item->string, text);
	return true;
}

static int address_show(const struct editor *editor, const struct item *item, struct text *text)
{
	for (int i = 0; i < (item->v6 ? 16 : 4); i++) {
		char part[4];
		int length =
			snprintf(part, sizeof part, item->v6 ? "%02x" : "%03d", editor->address[i]);

		if (i && !(item->v6 && i % 2))
			text_append_unit(text, item->v6 ? ':' : '.');
		text_append(text, part, (size_t)length, false);
	}
	return editor->place + editor->place / (item->v6 ? 4 : 3);
}

static const struct {
	void (*open)(struct editor *editor, const struct item *item);
	bool (*press)(struct editor *editor, struct item *item, enum key key);
	int (*show)(const struct editor *editor, const struct item *item, struct text *text);
} kinds[] = {
	[ITEM_NUMERIC] = { number_open, number_press, number_show },
	[ITEM_ALPHA] = { word_open, word_press, word_show },
	[ITEM_IP] = { address_open, address_press, address_show },
};

void editor_open(struct editor *editor, const struct item *item)
{
	*editor = (struct editor){ 0 };
	kinds[item->type].open(editor, item);
}

bool editor_press(struct editor *editor, struct item *item, enum key key)
{
	return kinds[item->type].press(editor, item, key);
}

int editor_show(const struct editor *editor, const struct item *item, struct text *text)
{
	return kinds[item->type].show(editor, item, text);
}
