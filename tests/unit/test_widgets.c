/* Every widget, from its JSON to its dots. */
#include <string.h>

#include "daemon/display/charset/charset.h"
#include "daemon/scene/icon.h"
#include "tests/unit/stage.h"
#include "tests/unit/unit.h"

static struct stage *stage_with(int cols, int rows, const char *widgets)
{
	struct stage *stage = stage_new((struct scene_settings){ .cols = cols, .rows = rows });
	char json[1024];

	snprintf(json, sizeof json, "{'widgets':[%s]}", widgets);
	stage_screen(stage, "s", json);
	return stage;
}

static void check(int cols, int rows, const char *widgets, const char *expected)
{
	struct stage *stage = stage_with(cols, rows, widgets);

	assert_shows(stage, expected);
	stage_free(stage);
}

/* The pictures, with '/' between them, that follow one another at each wake-up. */
static void check_film(int cols, int rows, const char *widgets, const char *expected)
{
	struct stage *stage = stage_with(cols, rows, widgets);

	for (size_t length; *expected; expected += length + !!expected[length]) {
		const char *seen = stage_look(stage);

		length = strcspn(expected, "/");
		if (strlen(seen) != length || strncmp(seen, expected, length) != 0)
			fail_msg("\"%s\" at \"%s\"", seen, expected);
		stage_wait(stage, (double)(stage->next - stage->moment.now) / 1e9);
	}
	stage_free(stage);
}

static void text_is_aligned_cut_and_wrapped(void **state UNUSED)
{
	check(8, 1, "{'type':'text','text':'abc','align':'center'}", "  abc");
	check(8, 1, "{'type':'text','text':'abc','align':'right','col':1,'width':5}", "   abc");
	check(8, 1, "{'type':'text','text':'abcdefghij','col':2}", "  abcdef");
	check(8, 1, "{'type':'text','text':'abcdefghi','overflow':'ellipsis'}", "abcdefg…");
	check(8, 1, "{'type':'text','text':'abcdefgh','overflow':'ellipsis'}", "abcdefgh");
	check(8, 4, "{'type':'text','text':'one two three  abcdefghijk','overflow':'wrap'}",
	      "one two|three|abcdefgh|ijk");
	check(8, 4, "{'type':'text','text':'12345678 a\\r\\n\\nb','overflow':'wrap'}",
	      "12345678|a||b");
	check(8, 4, "{'type':'text','text':'aa bb cc','overflow':'wrap','width':3,'height':2}",
	      "aa|bb");
}

static void later_widgets_cover_earlier_ones(void **state UNUSED)
{
	check(8, 1, "{'type':'text','text':'AAAAAAAA'},{'type':'text','text':'b c','col':1}",
	      "Ab cAAAA");
	check(8, 1,
	      "{'type':'text','text':'AAAAAAAA'},{'type':'text','text':'b','col':1,'width':4}",
	      "Ab   AAA");
	check(8, 1, "{'type':'text','text':'AAAAAAAA'},{'type':'bar','value':25,'col':4}", "AAAA█");
	check(8, 1, "{'type':'text','text':'AAAAAAAA'},{'type':'title','text':'t'}", "██ t ███");
}

static void a_grapheme_takes_one_cell(void **state UNUSED)
{
	check(8, 1, "{'type':'text','text':'e\\u0301q\\u0301|'}", "éq");
	check(8, 1, "{'type':'text','text':'a👩‍👩‍👧🇵🇱❤️b'}", "a👩🇵❤b");
	check(8, 1, "{'type':'text','text':'\\ufeffa\\u200b\\u202e\\u00adb'}", "ab");
	check(8, 1, "{'type':'text','text':'a\\u0000\\t\\n\\u001b\\u0085\\u007fb'}", "a      b");
	check(8, 1, "{'type':'text','text':'%s%n{x}\\\\'}", "%s%n{x}\\");
	check(8, 1, "{'type':'text','text':'ガｶﾞ'}", "ガｶﾞ");

	static char piled[60001] = "e";
	struct text text = { 0 };
	for (size_t at = 1; at < sizeof piled; at++)
		piled[at] = (at < sizeof piled / 2 ? "\u0301" : "\u0316")[(at - 1) % 2];
	text_append(&text, piled, sizeof piled, false);
	assert_true(text.length == 1 && *text.units == U'é');
	text_clear(&text);

	struct stage *stage = stage_new((struct scene_settings){ .split_kana = true });
	stage_screen(stage, "s", "{'lines':['ガハ\\u309aが']}");
	assert_shows(stage, "カ゛ハ゜か゛");
	stage_free(stage);
}

static void ligatures_and_rare_fractions_are_expanded(void **state UNUSED)
{
	check(20, 1, "{'type':'text','text':'Oﬃce ﬂǆ 21℃'}", "Office fldž 21°C");
	check(20, 1, "{'type':'text','text':'1½ 1⅛ ⅒ 9⅒9⅒'}", "1½ 1 1/8 1/10 9 1/10");
}

static void text_scrolls_only_if_too_long(void **state UNUSED)
{
	struct stage *stage =
		stage_with(8, 1, "{'type':'text','text':'12345678','overflow':'scroll'}");

	assert_int_equal(stage_wait(stage, 100), 0);
	stage_free(stage);
	check_film(8, 1, "{'type':'text','text':'abcd','width':3,'overflow':'scroll'}",
	           "abc/bcd/cd/d//  a/ ab/abc/bcd");
	check_film(8, 1, "{'type':'text','text':'abcde','width':3,'overflow':'bounce'}",
	           "abc/bcd/cde/bcd/abc/bcd");
	check_film(8, 1, "{'type':'title','text':'abc'}", "██ ab ██/██ bc ██/██ ab ██");
}

static void a_ticker_goes_any_way(void **state UNUSED)
{
	check_film(8, 1, "{'type':'ticker','text':'abcd','width':3,'gap':0}",
	           "abc/bcd/cda/dab/abc");
	check_film(8, 1, "{'type':'ticker','text':'abcd','width':3,'gap':1,'direction':'right'}",
	           "abc/ ab/d a/cd/bcd/abc");
	check_film(8, 1, "{'type':'ticker','text':'a','width':3,'gap':0}", "a/  a/ a/a");
	check_film(8, 2, "{'type':'ticker','text':'a b c','width':1,'direction':'up'}",
	           "a|b/b|c/c/|a/a|b");
	check_film(8, 2, "{'type':'ticker','text':'a b c','width':1,'direction':'down'}",
	           "a|b/|a/c/b|c/a|b");
}

static void a_ticker_pauses_and_then_keeps_its_speed(void **state UNUSED)
{
	struct stage *stage =
		stage_with(8, 1, "{'type':'ticker','text':'abcdefghij','gap':0,'speed':4}");

	assert_int_equal(stage_wait(stage, 0.999), 0);
	assert_int_equal(stage_wait(stage, 100), 400);
	assert_shows(stage, "abcdefgh");
	stage_free(stage);
}

static void scrolling_keeps_its_place_while_only_numbers_change(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ .cols = 8, .rows = 1 });

	stage_screen(stage, "s", "{'lines':['abcdef 9% ghi']}");
	stage_wait(stage, 1.4 + 5 * 16 / 3.0);
	assert_shows(stage, "cdef 9%");
	stage_screen(stage, "s", "{'lines':['abcdef 9% ghi']}");
	assert_shows(stage, "cdef 9%");
	stage_set(stage, "s", "{'lines':['abcdef 10% ghi']}");
	assert_shows(stage, "cdef 10%");
	stage_screen(stage, "s", "{'lines':['Abcdef 10% ghi']}");
	assert_shows(stage, "Abcdef 1");
	stage_screen(stage, "s", "{'widgets':[{'type':'ticker','id':'t','text':'abcdefgh 1'}]}");
	stage_wait(stage, 1);
	stage_set(stage, "s", "{'widgets':{'t':{'text':'abcdefgh 2'}}}");
	assert_shows(stage, "bcdefgh");
	stage_screen(stage, "s",
	             "{'widgets':[{'type':'text','text':''},{'type':'ticker','id':'t','text':'"
	             "abcdefgh 3'}]}");
	assert_shows(stage, "bcdefgh");
	stage_free(stage);
}

static bool dot_is_lit(const struct frame *frame, int x, int y)
{
	const struct cell *cell = &frame->cells[y / DOT_ROWS][x / DOT_COLS];

	return cell->bitmap ? cell->dots[y % DOT_ROWS] & 0x10 >> x % DOT_COLS
	                    : cell->ch == FULL_BLOCK;
}

static void a_bar_is_exact_to_the_dot_in_every_direction(void **state UNUSED)
{
	static const char *const directions[] = { "right", "left", "up", "down" };
	const int width = 8 * DOT_COLS, height = 4 * DOT_ROWS;
	char json[160];

	for (int way = 0; way < 4; way++) {
		int full = way < 2 ? width : height;

		for (int value = -1; value <= full + 1; value++) {
			snprintf(json, sizeof json,
			         "{'type':'bar','height':4,'direction':'%s','min':10,'max':%d,'"
			         "value':%d}",
			         directions[way], 10 + full, 10 + value);
			struct stage *stage = stage_with(8, 4, json);

			stage_look(stage);
			for (int dot = 0; dot < width * height; dot++) {
				int x = dot % width, y = dot / width,
				    along[] = { x, width - 1 - x, height - 1 - y, y };

				assert_int_equal(dot_is_lit(&stage->frame, x, y),
				                 along[way] < value);
			}
			stage_free(stage);
		}
	}
}

static void a_spark_shows_its_newest_values(void **state UNUSED)
{
	check(8, 1, "{'type':'spark','values':[99,0,1,2,3,4,5,6,8]}", " ▁▂▃▄▅▆█");
	check(8, 2, "{'type':'spark','values':[4,12,99],'min':0,'max':16,'height':2}", " ▄█|▄██");
	check(8, 1, "{'type':'spark','values':[7,7]}", "▄▄");
	check(8, 1, "{'type':'spark','values':[]}", "");
}

static void big_digits_differ(void **state UNUSED)
{
	check(16, 2, "{'type':'big','text':'10:4'}", "▀█ █▀█·█▄█| █ █▄█·  █");
	check(8, 4, "{'type':'big','text':'-7.'}", "  ▀▀█|▄▄  █|    █|    █.");
	check(8, 2, "{'type':'big','text':'0:0.'}", "█▀█·█▀█|█▄█·█▄█.");
	check(8, 1, "{'type':'big','text':'42'}", "42");
	for (int rows = 2; rows <= 4; rows += 2) {
		char seen[10][64], json[64];

		for (int digit = 0; digit < 10; digit++) {
			snprintf(json, sizeof json, "{'type':'big','text':'%d'}", digit);
			struct stage *stage = stage_with(8, rows, json);

			snprintf(seen[digit], sizeof seen[digit], "%.63s", stage_look(stage));
			for (int other = 0; other < digit; other++)
				assert_string_not_equal(seen[digit], seen[other]);
			stage_free(stage);
		}
	}
}

static void big_digits_keep_a_gap_and_fit_the_slots(void **state UNUSED)
{
	for (int rows = 2; rows <= 4; rows += 2) {
		struct stage *stage = stage_with(40, rows, "{'type':'big','text':'0123456789:.-'}");
		const uint8_t *glyphs[40 * 4];
		int count = 0;

		stage_look(stage);
		for (int i = 0; i < 40 * rows; i++) {
			const struct cell *cell = &stage->frame.cells[i / 40][i % 40];
			const uint8_t gaps[] = { 0x18, 0x00, 0x03 };
			int known = 0;

			assert_true(cell->bitmap || cell->ch != FULL_BLOCK);
			for (int row = 0; i % 40 < 30 && row < DOT_ROWS; row++)
				assert_int_equal(cell->dots[row] & gaps[i % 40 % 3], 0);
			while (known < count && memcmp(glyphs[known], cell->dots, DOT_ROWS) != 0)
				known++;
			if (cell->bitmap && known == count)
				glyphs[count++] = cell->dots;
		}
		assert_in_range(count, 1, rows == 2 ? 7 : 8);
		stage_free(stage);
	}
}

static void a_clock_wakes_only_as_often_as_it_changes(void **state UNUSED)
{
	struct stage *stage = stage_with(20, 1, "{'type':'clock','format':'%a %T'}");

	assert_shows(stage, "Sun 12:34:56");
	assert_int_equal(stage_wait(stage, 120), 120);
	stage_screen(stage, "s", "{'widgets':[{'type':'clock','align':'right'}]}");
	assert_int_equal(stage_wait(stage, 120), 2);
	assert_shows(stage, "               12:38");
	stage_free(stage);
	check(8, 2, "{'type':'clock','format':'%H','big':true}", "▀█ ▀=█| █ █▄");
	check(8, 1, "{'type':'clock','format':'%9999Y'}", "");
}

static void a_frame_scrolls_what_does_not_fit(void **state UNUSED)
{
	check_film(8, 4,
	           "{'type':'frame','row':1,'col':1,'width':2,'height':2,'widgets':[{'type':'text',"
	           "'text':'abc'},"
	           "{'type':'text','row':1,'text':'d'},{'type':'text','row':2,'text':'e'}]}",
	           "| ab| d/| d| e/| ab| d");
	check_film(8, 1,
	           "{'type':'frame','width':2,'widgets':[{'type':'text','text':'abcd','width':4}]}",
	           "ab/bc/cd/ab");
	check_film(8, 1, "{'type':'frame','width':2,'widgets':[{'type':'text','text':'abc'}]}",
	           "ab/bc/ab");
	check(8, 4, "{'type':'frame','height':2,'widgets':[{'type':'big','text':'0'}]}", "█▀█|█▄█");
	check_film(8, 1,
	           "{'type':'frame','width':2,'widgets':[{'type':'text','text':'a b "
	           "c','overflow':'wrap'}]}",
	           "a/b/c/a");
}

static void glyphs_mix_with_text_and_animate(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ 0 });
	const struct cell *cells = stage->frame.cells[0];

	stage_screen(
		stage, "s",
		"{'lines':[['a',{'glyph':'bell'},{'glyph':'heart'},{'glyph':'spin'}]],'glyphs':{"
		"'bell':['#....','.#...','..#..','...#.','....#',0,31,'.....'],"
		"'spin':{'frames':[[1,0,0,0,0,0,0,0],[2,0,0,0,0,0,0,0]],"
		"'interval':0.25,'fallback':'*'}}}");
	assert_shows(stage, "a?♥*");
	assert_memory_equal(cells[1].dots, ((uint8_t[]){ 16, 8, 4, 2, 1, 0, 31, 0 }), DOT_ROWS);
	assert_int_equal(cells[3].dots[0], 1);
	assert_int_equal(stage_wait(stage, 0.75), 3);
	assert_int_equal(cells[3].dots[0], 2);
	stage_set(stage, "s", "{'lines':[[{'glyph':'bell'}]],'glyphs':{'bell':[3,0,0,0,0,0,0,0]}}");
	assert_int_equal(stage_wait(stage, 10),
	                 0); /* an animation that is not drawn costs nothing */
	assert_int_equal(cells[0].dots[0], 3);
	stage_free(stage);
}

static void every_icon_can_be_drawn(void **state UNUSED)
{
	for (uint32_t unit = icon_find("arrow_down"); unit <= icon_find("warning"); unit++) {
		struct cell cell = icon_cell(unit);

		assert_true(cell.bitmap || font_find(cell.ch));
	}
}

static void random_screen(uint64_t *seed, char *json, size_t size)
{
	static const char *const kinds[] = {
		"'type':'ticker','text':'abcdefghijklmnopqrstuvw','speed':",
		"'type':'ticker','text':'a b c d e f g h i j k l m n','direction':'up','speed':",
		"'type':'text','text':'abcdefghijklmnopqrstuvw','overflow':'bounce','speed':",
		"'type':'frame','widgets':[{'type':'icon','name':'g','row':5}],'speed':",
		"'type':'frame','widgets':[{'type':'clock','format':'%S'}],'speed':",
		"'type':'bar','value':",
	};

	snprintf(json, size,
	         "{'duration':%d,'ttl':%d,'backlight':'%s','glyphs':{'g':{'frames':[[1,0,0,0,0,0,0,"
	         "0],[2,0,0,0,0,0,0,0]]}},"
	         "'widgets':[{'row':%d,%s%d},{'col':%d,%s%d}]}",
	         1 + random_below(seed, 5), 1 + random_below(seed, 20),
	         random_below(seed, 4) ? "auto" : "blink", random_below(seed, 4),
	         kinds[random_below(seed, COUNT(kinds))], 1 + random_below(seed, 9),
	         random_below(seed, 20), kinds[random_below(seed, COUNT(kinds))],
	         1 + random_below(seed, 9));
}

static void nothing_changes_before_the_scene_says_it_will(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ .saver = 2 * SECOND });
	uint64_t seed = 1;
	char json[512];

	for (int i = 0; i < 20000; i++) {
		if (!random_below(&seed, 30)) {
			random_screen(&seed, json, sizeof json);
			stage_screen(stage, &"abc"[random_below(&seed, 3)], json);
		}
		stage_look(stage);

		struct frame before = stage->frame;
		int64_t next = stage->next, gap = next - stage->moment.now;
		stage_wait(stage, (double)(gap - 1) / 1e9);
		stage_look(stage);
		assert_true(frame_same_content(&before, &stage->frame) &&
		            before.light.level == stage->frame.light.level);
		assert_int_equal(stage->next, next);
		stage_wait(stage, 1e-9);
	}
	stage_free(stage);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_is_aligned_cut_and_wrapped),
		cmocka_unit_test(later_widgets_cover_earlier_ones),
		cmocka_unit_test(a_grapheme_takes_one_cell),
		cmocka_unit_test(ligatures_and_rare_fractions_are_expanded),
		cmocka_unit_test(text_scrolls_only_if_too_long),
		cmocka_unit_test(a_ticker_goes_any_way),
		cmocka_unit_test(a_ticker_pauses_and_then_keeps_its_speed),
		cmocka_unit_test(scrolling_keeps_its_place_while_only_numbers_change),
		cmocka_unit_test(a_bar_is_exact_to_the_dot_in_every_direction),
		cmocka_unit_test(a_spark_shows_its_newest_values),
		cmocka_unit_test(big_digits_differ),
		cmocka_unit_test(big_digits_keep_a_gap_and_fit_the_slots),
		cmocka_unit_test(a_clock_wakes_only_as_often_as_it_changes),
		cmocka_unit_test(a_frame_scrolls_what_does_not_fit),
		cmocka_unit_test(glyphs_mix_with_text_and_animate),
		cmocka_unit_test(every_icon_can_be_drawn),
		cmocka_unit_test(nothing_changes_before_the_scene_says_it_will),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
