#include "tests/unit/json_check.h"

#include <stdbool.h>

#include "client/cli/splitter.h"
#include "common/macros.h"

/* Notes "cmd@line" for a request, and "code@line:column" for a fault. */
static void note(void *pieces, const struct parsed *parsed)
{
	const char *command = json_string_value(json_object_get(parsed->request, "cmd"));

	json_array_append_new(
		pieces, parsed->request
				? json_sprintf("%s@%zu", command ? command : "none", parsed->line)
				: json_sprintf("%s@%zu:%zu", error_names[parsed->code],
	                                       parsed->line, parsed->column));
}

static json_t *split(const char *text, size_t step, bool end)
{
	json_t *pieces = json_array();
	struct splitter *splitter = splitter_new(NULL, note, pieces);
	char *bytes = requote(text);

	for (size_t at = 0, size = strlen(text); at < size; at += step)
		splitter_feed(splitter, bytes + at, MIN(step, size - at));
	if (end)
		splitter_feed(splitter, "", 0);
	splitter_free(splitter);
	free(bytes);
	return pieces;
}

static void each_piece_comes_as_soon_as_it_can(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "{'cmd':'a'}{'cmd':'b'}\r\n\r\n {'cmd':'c'}", "['a@1','b@1','c@3']" },
		{ "{\n 'cmd': 'a',\n 'x': ['}\\'', '\\\\']\n}\n{'cmd':'b'}", "['a@1','b@5']" },
		{ "{'cmd':'a','w':[\n{'type':'x'},\n{'type':'y'}\n]}", "['a@1']" },
		{ "[\n {'cmd':'a'},\n {'cmd':'b'}\n]", "['a@2','b@3']" },
		{ "junk\n  more {\n{'cmd':'b'}", "['bad_json@1:1','bad_json@2:3','b@3']" },
		{ "{oops\n", "['bad_json@1:5']" },
		{ "{'cmd':'a\n{'cmd':'b'}", "['bad_json@1:9','b@2']" },
		{ "{'cmd':'a'\n{'cmd':'b'}", "['bad_json@1:1','b@2']" },
		{ "{'cmd':'a','w':[\n{\n 'cmd':'b'\n}", "['bad_json@1:1','b@2']" },
		{ "\n{\n 'cmd':'a',\n 'x':1,\n}\n{'cmd':'b'}", "['bad_json@5:1','b@6']" },
		{ "{'cmd':'a','cmd':'b'}", "['bad_json@1:16']" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		assert_json(split(cases[i][0], 1, false), cases[i][1]);
		assert_json(split(cases[i][0], 1000, true), cases[i][1]);
	}
}

static void a_request_left_open_is_a_fault(UNUSED void **state)
{
	assert_json(split("{'cmd':'a'}\n{\n 'cmd':'b',\n", 1000, true), "['a@1','bad_json@2:1']");
}

static void an_endless_line_is_skipped(UNUSED void **state)
{
	char *text;

	assert_true(asprintf(&text, "{'cmd':'%*s'}\n{'cmd':'b'}", 2 << 20, "") > 0);
	assert_json(split(text, 4096, true), "['too_long@1:1','b@2']");
	free(text);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_piece_comes_as_soon_as_it_can),
		cmocka_unit_test(a_request_left_open_is_a_fault),
		cmocka_unit_test(an_endless_line_is_skipped),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
