#include "daemon/display/charset/fallback.h"

#include <utf8proc.h>

#include "common/macros.h"
#include "daemon/display/charset/charset.h"

/* The tables are groups of characters, with a space before and after each group. */
/* clang-format off */

/*
 * Those of a group have one shape in 5x7 dots. A character is in one group at most. The first must
 * not decompose to another of the group, or spelling would go round in a circle.
 */
static const wchar_t homoglyphs[] =
	/* Latin, Cyrillic, Greek */
	L" AАΑ BВΒ CС EЕΕ HНΗ IІΙӀⅠ JЈ KКΚ\u212a MМΜ NΝ OОΟ PРΡ SЅ TТΤ XХΧ YҮΥ ZΖ"
	L" aа cс eе hһ iі jј oоο pр sѕ xх yу ГΓ ПΠ∏ ФΦ ĸкκ ßβ"
	L" ÄӒ äӓ ÆӔ æӕ ÈЀ èѐ ËЁ ëё ÏЇΪ ïї ÖӦ öӧ óό ŸΫ ÐĐ ħћ"
	/* Letters and the signs made from them */
	L" Å\u212b Δ∆ Σ∑ Ω\u2126 μµ"
	/* Punctuation */
	L" -\u00ad‐‑‒–—―−─ '‘’ʼ′ \"“”″ ,‚ ;\u037e :∶ /⁄∕ \\∖ *∗ ^ˆ |│∣ ~∼〜 ¯‾￣▔ ·\u0387∙⋅･・ •▪"
	/* Symbols, and the emoji that add only colour or weight to them */
	L" °˚ﾟ゜ ¢￠ £￡ ¥￥ ¬￢ ¦￤ +➕ ←￩⬅ ↑￪⬆ →￫➡➔➜ ↓￬⬇ ↵⏎"
	L" ┌┏╭ ┐┓╮ └┗╰ ┘┛╯ ├┣ ┤┫ ┬┳ ┴┻ ┼╋ ▶►⏵ ◀◄⏴ ▲⏶🔺🔼 ▼⏷🔻🔽"
	L" ■◼⏹⬛ □◻☐⬜ ●⏺⚫🔴🔵🟠🟡🟢 ○◯⚪⭕ ★⭐ ✓✔ ✗✘✕✖❌ ☑✅ ☒❎ ♪🎵 ♬♫🎶"
	L" ♥❤💓💖💗💙💚💛💜🖤🧡 ♡🤍 ☺🙂😊 ☹🙁 ✉📧 ⌛⏳"
	/* Katakana of both widths, and the hiragana that they are read in place of */
	L" 。｡ 「｢ 」｣ 、､ ーｰ ゛ﾞ ァｧぁ ィｨぃ ゥｩぅ ェｪぇ ォｫぉ"
	L" ャｬゃ ュｭゅ ョｮょ ッｯっ アｱあ イｲい ウｳう エｴえ オｵお"
	L" カｶか キｷき クｸく ケｹけ コｺこ サｻさ シｼし スｽす セｾせ ソｿそ"
	L" タﾀた チﾁち ツﾂつ テﾃて トﾄと ナﾅな ニﾆに ヌﾇぬ ネﾈね ノﾉの"
	L" ハﾊは ヒﾋひ フﾌふ ヘﾍへ ホﾎほ マﾏま ミﾐみ ムﾑむ メﾒめ モﾓも"
	L" ヤﾔや ユﾕゆ ヨﾖよ ラﾗら リﾘり ルﾙる レﾚれ ロﾛろ ワﾜわ ヲｦを ンﾝん ";

/*
 * The first of a group is the spelling of the others, and may itself be spelt in another group.
 * What is not listed is spelt as the first of its homoglyphs, or else by its decomposition.
 */
static const wchar_t spellings[] =
	/* The ASCII that some ROMs lack */
	L" /\\ -~ ({ )} !| '`"
	/* Latin */
	L" AÆ aæɐɑ BɃ bƀɓ DÐƉƊ dðđɗ EƏƐ eəɛ fƒ GǤ gǥɡ HĦ hħ IƗ iıɨ jȷ KƘ kĸƙ LŁ lł NŊ nŋɲ OØŒ oøœ"
	L" PÞ pþ SƩ sßʃ ßẞ TŦ tŧ UɄ uʉ ZƵƷ zƶʒ"
	/* Greek letters that stand alone, as symbols */
	L" bβ uμ"
	/* Kana */
	L" イヰゐ エヱゑ カヵゕ ケヶゖ ワヮゎ 「『 」』 .。 ,、 [「【 ]」】 -ー \"゛ ¥円"
	/* Punctuation */
	L" '´΄‛ʻʹˇ˘˙ \"¨΅˝„‟〃 ,¸˛ ~˜≈ -¯¬⁃ .· ·•‣ !¡‽ <«‹〈《⟨ >»›〉》⟩ |¦‖Ⅱ +†‡± S§ P¶"
	/* Money */
	L" c¢ C©₡ B₿฿ d₫ E€ H₴ L£₤₺ N₦ P₧₱₽ R®₹ S₪ T₸₮ W₩ Y¥ *¤"
	/* Mathematics */
	L" ○°◌◦ x× /÷ %‰‱ <≤ >≥ =≡≃≅ #≠ v√∨ ^∧ n∩ U∪ o∞ d∂ Ø∅⌀ S∫ |⌠⌡⎰⎱ (⎛⎝ )⎞⎠ Σ⎲⎳"
	/* Arrows */
	L" <←◀ >→▶ ^↑▲⌂ v↓▼ ←⇐⇦⟵↤⇤↵↩ →⇒⇨⟶↦⇥↪ ↑⇑⇧ ↓⇓⇩ -↔⇔ |↕⇕ /↗↙ \\↖↘"
	L" ▶▷▸➤❯⏯ ◀◁◂❮ ▲△▴⏫⏏ ▼▽▾⏬ «⏪⏮ »⏩⏭ Ⅱ⏸"
	/* Blocks and boxes; the rest of box drawing is '+' */
	L" #█▒▚▞ █■▀▄▅▆▇▉▊▋▌▐▓▙▛▜▟ ■▮◾ _▁▂▃ |▍▎▏▕ :░ .▖▗ '▘▝◸"
	L" -━┄┅┈┉╌╍╴╶╸╺╼╾ =═ |┃┆┇┊┋╎╏║╵╷╹╻╽╿ /╱ \\╲ X╳ ┌╔ ┐╗ └╚ ┘╝"
	/* Pictures */
	L" *●◆♥♦♣♠★☀❄⚙✱✳✨ ★☆🌟 o○□◇♡💧 □▫▯ ●◉ ♥❣💕 √✓ ✓☑👍 x✗ ✗☒👎 X⌛ ~☁"
	L" T☂☎📞🌡"
	L" d♪ ♪♩♬ b♭ #♯🔒 B🔋 !⚠⚡🔔❕❗🚨⛔🔥 🔔⏰🛎 @✉ ✉📨📩 )☺ ☺☻😀😃😄 (☹ ☹😞 -➖ ";

/* Small Greek and Cyrillic letters, after the Latin letter that sounds most like them. */
static const wchar_t sounds[] =
	L" aαая bб cцчћ dδдђџ eεеэє fφф gγг hχхһ iηιиі jйј kκк lλлљ mμм nνнњ oοωо pπψп rρр"
	L" sσсшщѕ tτθт uυую vβв xξ yы zζжз 'ъь iї uў gѓ kќ ";

/* Small letters, after a plainer one of their script that a reader will accept for them. */
static const wchar_t plain_letters[] = L" σς гґғ еёѐ жҗ иѝӣ кқҡ нң оө уүұӯ хҳ чҷҹ эә ";

/* Small letters, after a character of another script that can be read as them within a word. */
static const wchar_t lookalikes[] = L" 3з bь πп Λл ";
/* clang-format on */

/* The start of the group that has a character at `member`. */
static const wchar_t *group_of(const wchar_t *member)
{
	while (member[-1] != ' ')
		member--;
	return member;
}

/* Like wcschr(), but NUL is nowhere. */
static const wchar_t *search(const wchar_t *string, uint32_t ch)
{
	return ch ? wcschr(string, (wchar_t)ch) : NULL;
}

/* Every kind of space as ' ', and full-width ASCII as ASCII. */
static uint32_t narrow(uint32_t ch)
{
	if (ch >= L'！' && ch <= L'～')
		return ch - L'！' + '!';
	if (ch <= 0xffff && utf8proc_category((int32_t)ch) == UTF8PROC_CATEGORY_ZS)
		return ' ';
	return ch;
}

/* The group of homoglyphs that `ch` is in, or NULL. */
static const wchar_t *homoglyphs_of(uint32_t ch)
{
	const wchar_t *member = ch == ' ' ? NULL : search(homoglyphs, ch);

	return member ? group_of(member) : NULL;
}

int fallback_find(const wchar_t *repertoire, uint32_t ch)
{
	ch = narrow(ch);

	const wchar_t *found = search(repertoire, ch);

	if (found)
		return (int)(found - repertoire);
	for (const wchar_t *other = homoglyphs_of(ch); other && *other != ' '; other++) {
		found = wcschr(repertoire, *other);
		if (found)
			return (int)(found - repertoire);
	}
	return -1;
}

/* The first of the group in which `ch` is one of the others, or 0. */
static uint32_t look_up(const wchar_t *table, uint32_t ch)
{
	for (const wchar_t *at = search(table, ch); at; at = search(at + 1, ch))
		if (at[-1] != ' ' && ch != ' ')
			return (uint32_t)*group_of(at);
	return 0;
}

static bool is_letter(int32_t ch)
{
	utf8proc_category_t category = utf8proc_category(ch);

	return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL;
}

bool fallback_is_number(uint32_t ch)
{
	utf8proc_category_t category = utf8proc_category((int32_t)ch);

	return category == UTF8PROC_CATEGORY_NL || category == UTF8PROC_CATEGORY_NO;
}

bool fallback_is_greek(uint32_t ch)
{
	bool in_block = (ch >= 0x370 && ch <= 0x3ff) || (ch >= 0x1f00 && ch <= 0x1fff);

	return in_block && is_letter((int32_t)ch);
}

bool fallback_is_cyrillic(uint32_t ch)
{
	return ch >= 0x400 && ch <= 0x52f && is_letter((int32_t)ch);
}

static uint32_t small(uint32_t ch)
{
	return (uint32_t)utf8proc_tolower((int32_t)ch);
}

uint32_t fallback_other_case(uint32_t ch)
{
	return small(ch) == ch ? (uint32_t)utf8proc_toupper((int32_t)ch) : small(ch);
}

/* Looks a letter up in a table of small letters, and gives the result its case. */
static uint32_t look_up_letter(const wchar_t *table, uint32_t ch)
{
	uint32_t found = look_up(table, small(ch));

	return small(ch) == ch ? found : (uint32_t)utf8proc_toupper((int32_t)found);
}

/* A letter of several marks with just one of them, if the font has that; or else 0. */
static uint32_t with_one_mark(uint32_t ch)
{
	int32_t parts[4];
	utf8proc_ssize_t count =
		utf8proc_decompose_char((int32_t)ch, parts, COUNT(parts), UTF8PROC_DECOMPOSE, NULL);

	if (count < 3 || count > (utf8proc_ssize_t)COUNT(parts))
		return 0;
	for (int mark = 1; mark < count; mark++) {
		int32_t pair[] = { parts[0], parts[mark] };

		if (utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE) == 1 &&
		    font_find((uint32_t)pair[0]))
			return (uint32_t)pair[0];
	}
	return 0;
}

/* The first letter that `ch` decomposes to, or else its first part; '?' if that would mislead. */
static uint32_t main_part(int32_t ch)
{
	enum { NEGATING_STROKE = 0x338 };
	int32_t parts[4];
	utf8proc_ssize_t count = utf8proc_decompose_char(
		ch, parts, COUNT(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	if (count < 1 || count > (utf8proc_ssize_t)COUNT(parts) || parts[0] == ch)
		return '?';
	/* ⑩ is not 1, and ∉ is not ∈. */
	if (count > 1 && (fallback_is_number((uint32_t)ch) || parts[1] == NEGATING_STROKE))
		return '?';
	for (int i = 0; i < count; i++)
		if (is_letter(parts[i]))
			return (uint32_t)parts[i];
	return parts[0] == ' ' ? '?' : (uint32_t)parts[0];
}

uint32_t fallback_plain_letter(uint32_t ch)
{
	uint32_t plain = look_up_letter(plain_letters, ch);

	if (plain || !fallback_is_greek(ch))
		return plain;
	plain = main_part((int32_t)ch);
	return plain == '?' ? 0 : plain;
}

uint32_t fallback_lookalike(uint32_t ch)
{
	return look_up(lookalikes, small(ch));
}

uint32_t fallback_sound(uint32_t ch)
{
	for (; ch; ch = fallback_plain_letter(ch)) {
		uint32_t sound = look_up_letter(sounds, ch);

		if (sound)
			return sound;
	}
	return 0;
}

uint32_t fallback_simpler(uint32_t ch)
{
	ch = narrow(ch);
	if (ch == ' ' || ch > 0x10ffff)
		return '?';

	uint32_t simpler = look_up(spellings, ch);

	if (!simpler)
		simpler = with_one_mark(ch);
	if (!simpler)
		simpler = fallback_plain_letter(ch);
	if (!simpler)
		simpler = fallback_sound(ch);
	if (simpler)
		return simpler;

	const wchar_t *homoglyph = homoglyphs_of(ch);
	if (homoglyph && (uint32_t)*homoglyph != ch)
		return (uint32_t)*homoglyph;
	return ch >= L'─' && ch <= L'╿' ? '+' : main_part((int32_t)ch);
}
