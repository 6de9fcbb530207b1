#include "tests/unit/json_check.h"

#include "client/cli/journal.h"
#include "common/macros.h"

static json_t *parse(const char *text)
{
	char *quoted = requote(text);
	json_t *value = json_loads(quoted, 0, NULL);

	free(quoted);
	assert_non_null(value);
	return value;
}

static void note(struct journal *journal, const char *text, int64_t now)
{
	json_auto_t *request = parse(text);

	journal_note(journal, request, now);
}

static void changes_are_folded_into_their_screen(UNUSED void **state)
{
	struct journal journal;

	journal_init(&journal);
	note(&journal, "{'cmd':'screen','name':'gone'}", 0);
	note(&journal, "{'cmd':'screen','name':'a','widgets':[{'widgets':[{'id':'x','value':1}]}]}",
	     0);
	note(&journal, "{'cmd':'set','name':'a','widgets':{'x':{'value':2}},'duration':3}", 0);
	note(&journal, "{'cmd':'remove','name':'a','owner':'another'}", 0);
	note(&journal, "{'cmd':'remove','name':'gone'}", 0);
	assert_json(journal_missing(&journal, NULL, 0),
	            "[{'cmd':'screen','name':'a','widgets':[{'widgets':[{'id':'x','value':2}]}],'"
	            "duration':3}]");
	journal_clear(&journal);
}

static void glyphs_are_merged_and_null_takes_away(UNUSED void **state)
{
	struct journal journal;

	journal_init(&journal);
	note(&journal, "{'cmd':'screen','name':'a','ttl':1,'glyphs':{'x':[1],'y':[2]}}", 0);
	note(&journal, "{'cmd':'set','name':'a','ttl':null,'glyphs':{'x':null,'z':[3]}}", 0);
	assert_json(journal_missing(&journal, NULL, 9 * SECOND),
	            "[{'cmd':'screen','name':'a','glyphs':{'y':[2],'z':[3]}}]");
	journal_clear(&journal);
}

static void a_screen_comes_back_with_the_rest_of_its_ttl(UNUSED void **state)
{
	json_t *set = parse("{'cmd':'set','name':'a'}");
	struct journal journal;

	journal_init(&journal);
	note(&journal, "{'cmd':'screen','name':'a','ttl':10}", 0);
	note(&journal, "{'cmd':'screen','name':'b','ttl':10}", 0);
	note(&journal, "{'cmd':'set','name':'a'}", 4 * SECOND);
	assert_json(journal_missing(&journal, NULL, 11 * SECOND),
	            "[{'cmd':'screen','name':'a','ttl':3.0}]");
	journal_amend(&journal, set);
	assert_json(set, "{'cmd':'set','name':'a','ttl':10}");
	journal_clear(&journal);
}

static void a_kept_screen_that_survived_is_left_alone(UNUSED void **state)
{
	json_auto_t *listed = parse("[{'name':'a','keep':true},{'name':'b','keep':false}]");
	struct journal journal;

	journal_init(&journal);
	note(&journal, "{'cmd':'screen','name':'a','keep':true}", 0);
	note(&journal, "{'cmd':'screen','name':'b','keep':true}", 0);
	assert_json(journal_missing(&journal, listed, 0),
	            "[{'cmd':'screen','name':'b','keep':true}]");
	journal_clear(&journal);
}

static void a_ttl_may_be_a_text(UNUSED void **state)
{
	struct journal journal;

	journal_init(&journal);
	note(&journal, "{'cmd':'screen','name':'a','ttl':'1m'}", 0);
	assert_json(journal_missing(&journal, NULL, 20 * SECOND),
	            "[{'cmd':'screen','name':'a','ttl':40.0}]");
	journal_clear(&journal);
}

static void the_removal_of_a_namesake_is_not_ours(UNUSED void **state)
{
	struct journal journal;

	journal_init(&journal);
	note(&journal, "{'cmd':'screen','name':'a'}", 0);
	journal_forget(&journal, "a", true);
	assert_json(journal_missing(&journal, NULL, 0), "[{'cmd':'screen','name':'a'}]");
	journal_forget(&journal, "a", false);
	assert_json(journal_missing(&journal, NULL, 0), "[]");
	journal_clear(&journal);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(changes_are_folded_into_their_screen),
		cmocka_unit_test(glyphs_are_merged_and_null_takes_away),
		cmocka_unit_test(a_screen_comes_back_with_the_rest_of_its_ttl),
		cmocka_unit_test(a_kept_screen_that_survived_is_left_alone),
		cmocka_unit_test(a_ttl_may_be_a_text),
		cmocka_unit_test(the_removal_of_a_namesake_is_not_ours),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
