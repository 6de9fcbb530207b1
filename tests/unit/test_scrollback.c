#include "client/cli/lines.h"
#include "tests/unit/json_check.h"

#include "client/cli/scrollback.h"
#include "common/macros.h"

static json_t *read_text(const char *text)
{
	return scrollback_read(NULL, text, strlen(text));
}

static void output_becomes_plain_lines(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "a\r\n\r\n b  \r\n\r\n", "['a','',' b']" },
		{ "a\rb\r", "['a','b']" },
		{ "fetching 10%\rdone\nnext", "['done','next']" },
		{ "10%\r\033[K\nnext", "['','next']" },
		{ "10%\033[1G20%\n", "['20%']" },
		{ "\033[1;31mred\033[0m\033[K \033(Bok", "['red ok']" },
		{ "\033]0;title\aa\033]8;;http://x\033\\b", "['ab']" },
		{ "\033]never closed\nnext", "['','next']" },
		{ "old\n\033[H\033[2Jnew", "['new']" },
		{ "CPU\t42\né\tx", "['CPU 42','é   x']" },
		{ "é\bx\a\x7f", "['x']" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		assert_json(read_text(cases[i][0]), cases[i][1]);
	assert_null(scrollback_read(NULL, "\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 16));
}

static void blank_lines_give_way_before_text(UNUSED void **state)
{
	json_t *lines = read_text("\na\n\nb\nc");

	assert_int_equal(lines_fit(lines, 5), 0);
	assert_int_equal(json_array_size(lines), 5);
	assert_int_equal(lines_fit(lines, 4), 0);
	assert_int_equal(lines_fit(lines, 2), 1);
	assert_json(lines, "['a','b']");
}

static void wrapping_counts_cells(UNUSED void **state)
{
	json_auto_t *lines = read_text("gone\nabc\n\näöe\u0301x");

	assert_json(lines_wrap(lines, 3, 4), "['abc','','äöe\u0301','x']");
}

static void an_endless_line_holds_only_its_end(UNUSED void **state)
{
	struct scrollback *scrollback = scrollback_new(NULL, 2);

	for (int i = 0; i < 4 * 65536 / 8; i++)
		scrollback_feed(scrollback, "01234567", 8);
	scrollback_feed(scrollback, "end", 3);

	json_auto_t *lines = scrollback_lines(scrollback);

	assert_int_equal(json_array_size(lines), 3);
	assert_json(lines_wrap(lines, 8, 2), "['01234567','end']");
	scrollback_free(scrollback);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(output_becomes_plain_lines),
		cmocka_unit_test(blank_lines_give_way_before_text),
		cmocka_unit_test(wrapping_counts_cells),
		cmocka_unit_test(an_endless_line_holds_only_its_end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
