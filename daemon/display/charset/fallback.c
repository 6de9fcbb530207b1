#include "daemon/display/charset/fallback.h"

#include <stdbool.h>
#include <utf8proc.h>

#include "common/macros.h"

/* Both tables are groups of characters, with a space before and after each group. */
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
	L" /\\ -~ ({ )} !|"
	/* Latin */
	L" AÆ aæɐɑ BɃ bƀɓ DÐƉƊ dðđɗ EƏƐ eəɛ fƒ GǤ gǥɡ HĦ hħ IƗ iıɨ jȷ KƘ kĸƙ LŁ lł NŊ nŋɲ OØŒ oøœ"
	L" PÞ pþ SƩ sßʃ ßẞ TŦ tŧ UɄ uʉ ZƵƷ zƶʒ"
	/* Greek */
	L" aα bβ DΔ dδ eε FФ fφ GГ gγ iι LΛ lλ nη OΩΘ oθ PП pπ"
	L" rρ SΣ sσς tτ uμυ vν wω XΞ xξχ YΨ yψ zζ"
	/* Cyrillic */
	L" BБ bбЬь CЦЧЋҶҸ cцчћҷҹ DДЂЏ dдђџ EЄЭӘ eєэә fф ГҐҒ гґғ gг HҢҺ нң IИ iи JЖ jж ЖҖ жҗ KҚ кқ"
	L" ΛЛ LЉ lлљ NЊ nњ OӨ oө πп RЯя UЮ uю WШЩ wшщ XҲ xҳ YУЫҰ yыүұ ZЗ zз 'Ъъ"
	/* Kana */
	L" イヰゐ エヱゑ カヵゕ ケヶゖ ワヮゎ 「『 」』 .。 ,、 [「【 ]」】 -ー \"゛ ¥円"
	/* Punctuation */
	L" '´΄‛ʻʹˇ˘˙ \"¨΅˝„‟〃 ,¸˛ ~˜≈ -¯¬⁃ .· ·•‣ !¡‽ <«‹〈《⟨ >»›〉》⟩ |¦‖Ⅱ +†‡± S§ P¶"
	/* Money */
	L" c¢ C©₡ B₿฿ d₫ E€ H₴ L£₤₺ N₦ P₧₱₽ R®₹ S₪ T₸₮ W₩ Y¥ *¤"
	/* Mathematics */
	L" ○°◌◦ x× /÷¼½¾⅓⅔ %‰‱ <≤ >≥ =≡≃≅ #≠ v√∨ ^∧ n∩ U∪ o∞ d∂ Ø∅⌀ S∫ |⌠⌡⎰⎱ (⎛⎝ )⎞⎠ Σ⎲⎳"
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
	const wchar_t *homoglyph = found ? NULL : homoglyphs_of(ch);

	while (!found && homoglyph && *homoglyph != ' ')
		found = wcschr(repertoire, *homoglyph++);
	return found ? (int)(found - repertoire) : -1;
}

uint32_t fallback_capital(uint32_t ch)
{
	return ch >= 0x400 && ch <= 0x52f ? (uint32_t)utf8proc_toupper((int32_t)ch) : 0;
}

/* What the table gives for `ch`, or 0. */
static uint32_t listed_spelling(uint32_t ch)
{
	for (const wchar_t *at = spellings; (at = search(at, ch)); at++)
		if (at[-1] != ' ')
			return (uint32_t)*group_of(at);
	return 0;
}

static bool is_letter(int32_t ch)
{
	utf8proc_category_t category = utf8proc_category(ch);

	return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL;
}

static bool is_number(int32_t ch)
{
	utf8proc_category_t category = utf8proc_category(ch);

	return category == UTF8PROC_CATEGORY_NL || category == UTF8PROC_CATEGORY_NO;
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
	if (count > 1 && (is_number(ch) || parts[1] == NEGATING_STROKE))
		return '?';
	for (int i = 0; i < count; i++)
		if (is_letter(parts[i]))
			return (uint32_t)parts[i];
	return parts[0] == ' ' ? '?' : (uint32_t)parts[0];
}

uint32_t fallback_simpler(uint32_t ch)
{
	ch = narrow(ch);
	if (ch == ' ' || ch > 0x10ffff)
		return '?';

	uint32_t listed = listed_spelling(ch);
	if (listed)
		return listed;

	const wchar_t *homoglyph = homoglyphs_of(ch);
	if (homoglyph && (uint32_t)*homoglyph != ch)
		return (uint32_t)*homoglyph;
	return ch >= L'─' && ch <= L'╿' ? '+' : main_part((int32_t)ch);
}
