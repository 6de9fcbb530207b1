/* Reading the configuration, and the small parsers beneath it. */
#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#include "common/address.h"
#include "common/duration.h"
#include "common/names.h"
#include "daemon/config/config.h"
#include "daemon/net/lcdproc/words.h"
#include "tests/unit/unit.h"

static struct config *parse(const char *text, struct reason *why)
{
	struct ini ini;
	struct config *config = ini_parse(&ini, "f", text, why) ? config_read(&ini, why) : NULL;

	ini_free(&ini);
	return config;
}

static struct config *accept_text(const char *text)
{
	struct reason why;
	struct config *config = parse(text, &why);

	assert_string_equal(config ? "" : why.text, "");
	return config;
}

static void an_empty_file_gives_a_virtual_20x4(void **state UNUSED)
{
	struct config *config = accept_text("");

	assert_int_equal(config->hardware.panel.bus.kind, BUS_VIRTUAL);
	assert_int_equal(config->scene.cols * 100 + config->scene.rows, 2004);
	assert_int_equal(config->scene.saver, 1800 * SECOND);
	assert_int_equal(config->listen.connections, 1024);
	assert_string_equal(config->listen.addresses[LISTEN_TCP], "");
	config_free(config);
}

static void an_untidy_file_reads_like_a_clean_one(void **state UNUSED)
{
	static const char *const texts[] = {
		"[display]\nsize = 16x2\nrom = a02\nfarewell = a#b;c\n",
		"\n\n  [ Display ]  # the panel\n\tSIZE=16X2\n\n    Rom : A02 ; the European one\n "
		" FAREWELL = a#b;c\t# bye",
		"[DISPLAY]\nsize = \"16x2\"\nrom = 'a02'  # \"quoted\"\nfarewell = “a#b;c”\n",
	};

	for (size_t i = 0; i < COUNT(texts); i++) {
		struct config *config = accept_text(texts[i]);

		assert_int_equal(config->hardware.panel.cols, 16);
		assert_int_equal(config->hardware.panel.rom, ROM_A02);
		assert_string_equal(config->farewell, "a#b;c");
		config_free(config);
	}
}

static void a_long_line_is_read_whole(void **state UNUSED)
{
	char text[1024];

	snprintf(text, sizeof text, "[display]\n#%0400d\nfarewell = \"%0400d # \"\n", 0, 7);
	struct config *config = accept_text(text);
	assert_string_equal(config->farewell + 399, "7 # ");
	config_free(config);
}

static void errors_name_file_line_and_cause(void **state UNUSED)
{
	static const char *const cases[][2] = {
		{ "[display]\n\nadress = 1",
		  "f:3: adress: unknown key; did you mean \"address\"?" },
		{ "[dispaly]\nsize = 16x2",
		  "f:2: size: unknown section [dispaly]; did you mean [display]?" },
		{ "size = 16x2", "f:1: size: this key belongs under [display]" },
		{ "[display]\ntcp = x", "f:2: tcp: this key belongs under [listen]" },
		{ "[display]\nsize 16x2", "f:2: expected [section] or key = value" },
		{ "[display]\nsize = \"16x2", "f:2: the value's quotation mark is not closed" },
		{ "[display]\nsaver = soon", "f:2: saver: expected a time" },
		{ "[display]\nsaver_mode = drak",
		  "f:2: saver_mode: \"drak\" is not sweep or dark; did you mean \"dark\"?" },
		{ "[listen]\nconnections = 0", "f:2: connections: expected a whole number from 1" },
		{ "[listen]\ntcp = 13667", "f:2: tcp: \"13667\": expected HOST:PORT" },
		{ "[listen]\ntcp = ::1:13667",
		  "f:2: tcp: \"::1:13667\": an IPv6 address goes in brackets" },
		{ "[listen]\ntcp = 0.0.0.0:1",
		  "f:2: tcp: listening beyond loopback needs a token" },
		{ "[listen]\nhttp = [::1]:1, [::]:1",
		  "f:2: http: listening beyond loopback needs a token" },
		{ "[listen]\nlcdproc = 0.0.0.0:1\n[tokens]\na = b",
		  "f:2: lcdproc: LCDproc's protocol has no auth" },
		{ "[listen]\nlcdproc_allow = 10.0.0.0/33",
		  "f:2: lcdproc_allow: expected a network" },
		{ "[listen]\ngroup = no-such-group", "f:2: group: there is no group" },
		{ "[tokens]\nc2VjcmV0IQ==", "f:2: expected NAME = secret" },
		{ "[tokens]\na.admin = yes", "f:2: a.admin: token \"a\" has no secret" },
		{ "[tokens]\na = s\nb = s", "f:2: a: token \"b\" has the same secret" },
		{ "[tokens]\na.prio = info",
		  "f:2: a.prio: unknown key; did you mean \"a.priority\"?" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct reason why;

		assert_null(parse(cases[i][0], &why));
		why.text[strlen(cases[i][1])] = '\0';
		assert_string_equal(why.text, cases[i][1]);
	}
}

static void a_token_matches_only_whole(void **state UNUSED)
{
	struct config *config = accept_text(
		"[tokens]\nci.priority = info\nci = abc\nBoss = abcd\nboss.admin = yes");

	assert_int_equal(tokens_find(&config->tokens, "abc")->ceiling, PRIORITY_INFO);
	assert_true(tokens_find(&config->tokens, "abcd")->admin);
	assert_null(tokens_find(&config->tokens, "ab"));
	assert_null(tokens_find(&config->tokens, "ABC"));
	assert_null(tokens_find(&config->tokens, ""));
	config_free(config);
}

static void allowed_networks_match_by_prefix(void **state UNUSED)
{
	static const struct {
		const char *address;
		bool allowed;
	} cases[] = {
		{ "192.0.2.127", true },  { "192.0.2.128", false },  { "::ffff:192.0.2.1", true },
		{ "198.51.100.7", true }, { "198.51.100.6", false }, { "2001:db8:ffff::1", true },
		{ "2001:db9::1", false }, { "::192.0.2.1", false },
	};
	struct config *config =
		accept_text("[listen]\nlcdproc_allow = 192.0.2.0/25, 198.51.100.7 2001:db8::/32");

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct sockaddr_in v4 = { .sin_family = AF_INET };
		struct sockaddr_in6 v6 = { .sin6_family = AF_INET6 };
		const struct sockaddr *address = inet_pton(AF_INET, cases[i].address, &v4.sin_addr)
		                                         ? (void *)&v4
		                                         : (void *)&v6;

		inet_pton(AF_INET6, cases[i].address, &v6.sin6_addr);
		assert_int_equal(networks_contain(&config->listen.lcdproc_allow, address),
		                 cases[i].allowed);
		assert_false(network_is_loopback(address));
	}
	config_free(config);
}

static void durations_addresses_and_near_names(void **state UNUSED)
{
	static const char *const bad[] = { "",     "-1s",       "1e3",   "inf",
		                           "0x10", "5 parsecs", "1.2.3", "99999d" };
	static const char *const names[] = { "row", "rows", "priority", "ttl", "title", NULL };
	struct address address;
	int64_t ns;

	assert_true(duration_parse("1.5 S", &ns) && ns == 1500 * MILLISECOND);
	assert_true(duration_parse("30m", &ns) && ns == 1800 * SECOND);
	assert_true(duration_parse(".5", &ns) && ns == SECOND / 2);
	assert_true(duration_parse("OFF", &ns) && ns == 0);
	for (size_t i = 0; i < COUNT(bad); i++)
		assert_false(duration_parse(bad[i], &ns));
	assert_null(address_parse(&address, "[::1]:80"));
	assert_string_equal(address.host, "::1");
	assert_null(address_parse(&address, "./a:b"));
	assert_string_equal(address.path, "./a:b");
	assert_non_null(address_parse(&address, "host:65536"));
	assert_string_equal(names_nearest(names, "prio"), "priority");
	assert_string_equal(names_nearest(names, "TLT"), "ttl");
}

static void lcdproc_words_are_split_as_lcdd_does(void **state UNUSED)
{
	static const char *const cases[][2] = {
		{ " a \t b ", "a|b|" },
		{ "{\"y\"} \"{x}\"", "\"y\"|{x}|" },
		{ "{a{b}c}", "a{b|c}|" },
		{ "d\"e f\"g", "de f|g|" },
		{ "\"\" {}", "||" },
		{ "'a b'", "'a|b'|" },
		{ "\\101 {a\\}b} a\\ b\\t", "101|a}b|a b\t|" },
		{ "\"open", "!" },
		{ "tail\\", "!" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		char line[64], joined[64] = "!", *words[MAX_WORDS + 1], *end = joined;

		snprintf(line, sizeof line, "%s", cases[i][0]);
		if (!words_split(line, words))
			words[0] = NULL;
		for (int at = 0; words[at]; at++)
			end += sprintf(end, "%s|", words[at]);
		assert_string_equal(joined, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_empty_file_gives_a_virtual_20x4),
		cmocka_unit_test(an_untidy_file_reads_like_a_clean_one),
		cmocka_unit_test(a_long_line_is_read_whole),
		cmocka_unit_test(errors_name_file_line_and_cause),
		cmocka_unit_test(a_token_matches_only_whole),
		cmocka_unit_test(allowed_networks_match_by_prefix),
		cmocka_unit_test(durations_addresses_and_near_names),
		cmocka_unit_test(lcdproc_words_are_split_as_lcdd_does),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
