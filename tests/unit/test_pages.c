/* pages.conf: its syntax, samples and conditions, and values on an injected clock. */
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "client/cli/number.h"
#include "client/cli/pages/board.h"

#define HOUR (3600 * SECOND)

static struct pages_file *parse(const char *text)
{
	struct reason why = { "" };
	struct pages_file *file = pages_file_parse("f", text, &why);

	assert_string_equal(why.text, "");
	return file;
}

static void each_fault_names_its_line(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "# nothing\n", "f: there is no [page NAME]" },
		{ "row1 = x\n[page a]\nrow1 = x", "f:1: row1: must stand under a heading" },
		{ "[page a]\nrow1 = x\n[page b]\n", "f:3: this page has no rows" },
		{ "[page a]\nrow1 = x\n[PAGE A]\nrow1 = y", "f:3: [PAGE A] is already on line 1" },
		{ "[page a]\nrow1 = x\nROW01 = y", "f:3: ROW01: already given on line 2" },
		{ "[page]", "f:1: expected [page NAME] or [value NAME]" },
		{ "[page a/b]", "f:1: a page's name has no '/'" },
		{ "[page a]\nrow0 = x", "f:2: row0: a page's rows are row1 to row32" },
		{ "[page a]\nrow1 = {cpu", "f:2: row1: a { is not closed" },
		{ "[page a]\nrow1 = cpu}", "f:2: row1: a } closes nothing" },
		{ "[page a]\nrow1 = {temp}", "did you mean \"temperature\"?" },
		{ "[page a]\nrow1 = {bar}", "the name of a value is missing" },
		{ "[page a]\nrow1 = {cpu 2}", "cpu takes no argument" },
		{ "[page a]\nrow1 = {cpu:x}", "is not NAME:WIDTH.DECIMALS" },
		{ "[page a]\nrow1 = {cpu:99999999999999999999}", "the width is at most 40" },
		{ "[page a]\nrow1 = {icon hart}", "did you mean \"heart\"?" },
		{ "[page a]\nwhen = cpu => 1", "=> is not one of" },
		{ "[page a]\nwhen = cpu > high", "cpu is a number, and \"high\" is not" },
		{ "[page a]\nwhen = cpu > 1 and load > 2", "only one comparison" },
		{ "[page a]\ncolour = red", "did you mean \"color\"?" },
		{ "[page a]\ncolor = 12", "is not a colour" },
		{ "[value a]\nevery = 5s", "f:1: this value needs a command or a file" },
		{ "[value a]\nfile = x\ncommand = y", "not both" },
		{ "[value a]\nfile = x\nevery = 0", "f:3: every: must be 1ms or more" },
		{ "[value a]\nfile = x\nmin = 2\nmax = 1", "min must be below its max" },
		{ "[value bar]", "has a meaning of its own" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct reason why;

		assert_null(pages_file_parse("f", cases[i][0], &why));
		if (!strstr(why.text, cases[i][1]))
			fail_msg("%s: %s", cases[i][0], why.text);
	}
}

static void rows_and_commands_keep_their_signs_and_quotes(UNUSED void **state)
{
	struct pages_file *file =
		parse("[page a] # comment\nrow1 = # 1 ; {{x}}\nrow2 = \"a\" or \"b\"\n"
	              "row3 = '  i # n ' ; comment\nrow4 =\u00a0'tis #1 # comment\nrow5 = {time "
	              "%H:00}\ncolor = #FF8000 ; amber\n"
	              "[value v]\ncommand = \"/my tool\" -x ; echo '#' # c\n");
	const struct row *rows = file->pages[0].rows;

	assert_string_equal(rows[0].fields[0].text, "# 1 ; {x}");
	assert_string_equal(rows[1].fields[0].text, "\"a\" or \"b\"");
	assert_string_equal(rows[2].fields[0].text, "  i # n ");
	assert_string_equal(rows[3].fields[0].text, "'tis #1");
	assert_string_equal(file->sources.items[rows[4].fields[0].source].argument, "%H:00");
	assert_string_equal(file->pages[0].color, "#ff8000");
	assert_string_equal(file->sources.items[0].command, "\"/my tool\" -x ; echo '#' # c");
	pages_file_free(file);
}

static void numbers_are_read_as_people_write_them(UNUSED void **state)
{
	static const char *const others[] = { "",      "nan",   "Infinity", "192.168.1.2",
		                              "12:30", "1,234", "1 000",    "2026-12-20",
		                              "3/4" };
	double number;

	assert_string_equal(number_parse(" -21,5 °C", &number), " °C");
	assert_true(number == -21.5);
	assert_true(number_parse_bare("0,125", &number) && number == 0.125);
	for (size_t i = 0; i < COUNT(others); i++)
		assert_null(number_parse(others[i], &number));
}

static void output_becomes_the_text_of_a_field(UNUSED void **state)
{
	static const struct {
		const char *output, *json;
		double scale;
		int width, decimals;
		const char *text; /* NULL for a failure */
	} cases[] = {
		{ "\n  \033[1mone\033[m \r\ntwo\n", NULL, NAN, 0, -1, "one" },
		{ "21.570 °C\n", NULL, NAN, 8, 1, " 21.6 °C" },
		{ "007", NULL, NAN, 0, -1, "007" },
		{ "-0.04", NULL, NAN, 0, 1, "0.0" },
		{ "é", NULL, NAN, 3, 2, "é  " },
		{ "21437", NULL, 0.001, 0, -1, "21.437" },
		{ "busy", NULL, 2, 0, -1, NULL },
		{ "{\"a\":[0,{\"7\":21.1}]}", "a.1.7", NAN, 0, -1, "21.1" },
		{ "\xef\xbb\xbf{\"a\":\"x\\ty\"}", "a", NAN, 0, -1, "x   y" },
		{ "{\"a\":true}", "a", NAN, 0, -1, "true" },
		{ "{\"a\":null}", "a", NAN, 0, -1, NULL },
		{ "{\"a\":[1]}", "a", NAN, 0, -1, NULL },
		{ "{\"a\":[1]}", "a.1", NAN, 0, -1, NULL },
		{ "<html>", "a", NAN, 0, -1, NULL },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct source source = { .json = (char *)cases[i].json, .scale = cases[i].scale };
		struct sample sample;
		struct reason why;
		bool ok = sample_from_output(&sample, &source, cases[i].output,
		                             strlen(cases[i].output), &why);

		assert_int_equal(ok, cases[i].text != NULL);
		if (!ok)
			continue;

		char *text = sample_format(&sample, cases[i].width, cases[i].decimals);

		assert_string_equal(text, cases[i].text);
		free(text);
	}
}

static void conditions_compare_numbers_as_numbers(UNUSED void **state)
{
	static const struct {
		const char *output, *when;
		bool holds;
	} cases[] = {
		{ "x", "v", true },
		{ "", "v", false },
		{ "0.0", "v", false },
		{ "100", "v > 90", true },
		{ "9", "{v}>90%", false },
		{ "90", "v >= 90", true },
		{ "90", "v < 90", false },
		{ "-1,5", "v <= -1.5", true },
		{ "1.0", "v = 1", true },
		{ "down", "v > 5", false },
		{ "down", "v != 5", true },
		{ "on air", "v = on air", true },
		{ "a=b", "v == 'a=b'", true },
		{ "07:30", "v < 22:00", true },
		{ "up", "v != up", false },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		char text[128];
		struct sample sample;
		struct reason why;

		snprintf(text, sizeof text, "[value v]\nfile = x\n[page a]\nrow1 = x\nwhen = %s",
		         cases[i].when);

		struct pages_file *file = parse(text);

		assert_true(sample_from_output(&sample, file->sources.items, cases[i].output,
		                               strlen(cases[i].output), &why));
		if (sample_satisfies(&sample, &file->pages[0].when) != cases[i].holds)
			fail_msg("%s: %s", cases[i].output, cases[i].when);
		assert_false(sample_satisfies(NULL, &file->pages[0].when));
		pages_file_free(file);
	}
}

static void sizes_and_times_may_have_units(UNUSED void **state)
{
	struct pages_file *file = parse("[page a]\nrow1 = x\nwhen = disk_free /srv < 1.5 "
	                                "GiB\n[page b]\nrow1 = x\nwhen = uptime < 5m");

	assert_true(file->pages[0].when.number == 1.5 * (1 << 30));
	assert_true(file->pages[1].when.number == 300);
	pages_file_free(file);
}

/* Waits for the one command that is running, and lets its value know at the time `now`. */
static void finish(struct value *value, int64_t now)
{
	int status;
	pid_t pid = wait(&status);

	assert_true(pid > 0);
	value_child_ended(value, pid, status, now);
}

static void a_value_runs_only_while_wanted_and_goes_stale(UNUSED void **state)
{
	struct pages_file *file =
		parse("[page a]\nrow1 = {v}\n[value v]\ncommand = echo 7\nevery = 1h");
	struct value *value = value_new(file->sources.items);

	assert_true(value_update(value, false, HOUR) == NEVER);
	assert_int_equal(wait(NULL), -1);
	value_update(value, true, HOUR);
	finish(value, HOUR);
	assert_true(value_update(value, true, HOUR + SECOND) == 2 * HOUR);
	assert_true(value_update(value, false, 2 * HOUR) == NEVER);
	assert_int_equal(wait(NULL), -1);
	assert_non_null(value_sample(value, 3 * HOUR));
	assert_null(value_sample(value, 3 * HOUR + 60 * SECOND));
	value_free(value);
	pages_file_free(file);
}

static void a_command_that_hangs_is_killed_at_its_timeout(UNUSED void **state)
{
	struct pages_file *file = parse(
		"[page a]\nrow1 = {v}\n[value v]\ncommand = trap '' TERM; sleep 600\nevery = 1h");
	struct value *value = value_new(file->sources.items);

	assert_true(value_update(value, true, HOUR) == HOUR + 10 * SECOND);
	value_update(value, true, HOUR + 9 * SECOND);
	assert_true(value_is_pending(value));
	value_update(value, true, HOUR + 10 * SECOND);
	finish(value, HOUR + 10 * SECOND);
	assert_false(value_is_pending(value));
	assert_null(value_sample(value, HOUR + 10 * SECOND));
	value_free(value);
	pages_file_free(file);
}

static void numbers_round_as_libm_does(UNUSED void **state)
{
	static const double edges[] = { 0.49999999999999994, 0x1p52 - 0.5, 0x1p63, 1e300,
		                        INFINITY };

	for (int eighths = -100; eighths <= 100; eighths++)
		assert_true(number_round(eighths / 8.0) == round(eighths / 8.0));
	for (size_t i = 0; i < COUNT(edges); i++) {
		assert_true(number_round(edges[i]) == round(edges[i]));
		assert_true(number_round(-edges[i]) == round(-edges[i]));
	}
	assert_true(number_fraction(NAN, 0, 1) == 0);
	assert_true(number_fraction(1e308, -1e308, 1e308) == 0); /* infinity over infinity */
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_fault_names_its_line),
		cmocka_unit_test(rows_and_commands_keep_their_signs_and_quotes),
		cmocka_unit_test(numbers_are_read_as_people_write_them),
		cmocka_unit_test(numbers_round_as_libm_does),
		cmocka_unit_test(output_becomes_the_text_of_a_field),
		cmocka_unit_test(conditions_compare_numbers_as_numbers),
		cmocka_unit_test(sizes_and_times_may_have_units),
		cmocka_unit_test(a_value_runs_only_while_wanted_and_goes_stale),
		cmocka_unit_test(a_command_that_hangs_is_killed_at_its_timeout),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
