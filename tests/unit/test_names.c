#include "tests/unit/unit.h"

#include "common/macros.h"
#include "common/names.h"

static const char *const names[] = { "alert",  "col",  "cursor", "list", "priority",
	                             "remove", "show", "--ttl",  NULL };

static void a_slip_an_abbreviation_or_a_synonym_gets_a_suggestion(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "shwo", "show" },      { "SHOW", "show" },
		{ "alerts", "alert" },   { "proirty", "priority" },
		{ "prio", "priority" },  { "--tll", "--ttl" },
		{ "rm", "remove" },      { "ls", "list" },
		{ "--expire", "--ttl" }, { "x", "col" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		assert_string_equal(names_suggest(names, cases[i][0]), cases[i][1]);
	assert_string_equal(names_hint(names, "lst").text, "; did you mean \"list\"?");
}

static void another_word_gets_none(UNUSED void **state)
{
	/* "light" is a synonym, but of a name that is not in this list. */
	static const char *const words[] = { "clear", "--color", "color", "light",
		                             "z",     "",        "--",    "reboot" };

	for (size_t i = 0; i < COUNT(words); i++)
		assert_string_equal(names_hint(names, words[i]).text, "");
	assert_null(names_suggest((const char *[]){ NULL }, "show"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_slip_an_abbreviation_or_a_synonym_gets_a_suggestion),
		cmocka_unit_test(another_word_gets_none),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
