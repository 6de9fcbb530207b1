#include "tests/unit/unit.h"

#include <stdlib.h>
#include <string.h>

#include "common/decode.h"
#include "common/macros.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct sample {
	const char *bytes;
	size_t size;
	const char *text;
} samples[] = {
	{ BYTES(""), "" },
	{ BYTES("a"), "a" },
	{ BYTES("51°C 🔔\n"), "51°C 🔔\n" },
	{ BYTES("\xef\xbb\xbfx\r\ny\rz\n\n"), "x\ny\nz\n\n" },
	{ BYTES("caf\xe9 \x80 \x93x\x94 \x9f\xe9"), "café € “x” Ÿé" },
	{ BYTES("\xffx"), "ÿx" },
	{ BYTES("\xff\xfex\0\r\0\n\0\x3d\xd8\x14\xdd"), "x\n🔔" },
	{ BYTES("\xfe\xff\0x\x04\x1f"), "xП" },
	{ BYTES("\xff\xfe\0\0x\0\0\0"), "x" },
	{ BYTES("\0\0\xfe\xff\0\x01\xf5\x14"), "🔔" },
	{ BYTES("x\0y\0\n\0"), "xy\n" },
	{ BYTES("\0x\0y\0\n"), "xy\n" },
	{ BYTES("\x1f\x04\x40\x04\n\0"), "Пр\n" },
	{ BYTES("x\0\0\0y\0\0\0"), "xy" },
};

static void each_way_of_saving_reads_the_same(UNUSED void **state)
{
	for (size_t i = 0; i < COUNT(samples); i++) {
		char why[80],
			*text = decode_bytes(samples[i].bytes, samples[i].size, why, sizeof why);

		assert_non_null(text);
		assert_string_equal(text, samples[i].text);
		free(text);
	}
}

static void what_is_not_text_is_named(UNUSED void **state)
{
	char why[80];

	assert_null(decode_bytes(BYTES("one\ntwo\0three"), why, sizeof why));
	assert_string_equal(why, "line 2 holds a NUL byte, so this is not text");
	assert_null(decode_bytes(BYTES("\xff\xfex\0y"), why, sizeof why));
	assert_string_equal(why, "line 1 holds a broken UTF-16 or UTF-32 character");
	assert_null(decode_bytes(BYTES("\xff\xfe\x3d\xd8x\0"), why, sizeof why));
	assert_null(decode_file("/", why, sizeof why));
	assert_string_equal(why, "Is a directory");
	assert_null(decode_file("/dev/zero", why, sizeof why));
	assert_string_equal(why, "larger than 16 MiB");
}

static void collect(void *context, uint32_t ch)
{
	uint32_t **end = context;

	*(*end)++ = ch;
}

static void a_stream_may_be_split_at_any_byte(UNUSED void **state)
{
	static const struct sample streams[] = {
		{ BYTES("\xef\xbb\xbfé🔔\xe9"), NULL },
		{ BYTES("\xff\xfe\xe9\0\x3d\xd8\x14\xdd\xe9\0"), NULL },
	};

	for (size_t i = 0; i < COUNT(streams); i++) {
		uint32_t got[16] = { 0 }, *end = got;
		struct decoder decoder = { .emit = collect, .context = &end };

		for (size_t at = 0; at < streams[i].size; at++)
			decoder_feed(&decoder, streams[i].bytes + at, 1);
		decoder_feed(&decoder, "", 0);
		assert_memory_equal(got, U"é🔔é", sizeof U"é🔔é");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_way_of_saving_reads_the_same),
		cmocka_unit_test(what_is_not_text_is_named),
		cmocka_unit_test(a_stream_may_be_split_at_any_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
