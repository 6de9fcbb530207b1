/* The writer thread, on the virtual bus. */
#include <poll.h>

#include "daemon/display/writer.h"
#include "daemon/drivers/hd44780/hd44780.h"
#include "tests/unit/unit.h"

enum { TIMEOUT_MS = 60000 };

static struct frame frame_of(int number)
{
	struct frame frame;

	frame_init(&frame, 20, 4);
	frame.cells[3][19].ch = (uint32_t)('a' + number % 26);
	frame.cells[0][number % 20] = cell_from_dots(font_find('\\'), '\\');
	return frame;
}

static struct writer *start(int max_fps, int64_t heal)
{
	struct panel_settings settings = {
		.driver = &hd44780_driver,
		.cols = 20,
		.rows = 4,
		.heal = heal,
		.max_fps = max_fps,
		.bus = { .kind = BUS_VIRTUAL,
		         .timing = { .command = 53000, .data = 53000, .clear = 2160000 },
		         .read = READ_YES,
		         .chips = 1 },
	};
	struct frame first = frame_of(0);
	struct reason why;
	struct writer *writer = writer_new();

	assert_true(writer_open(writer, &settings, first.light, &why));
	writer_submit(writer, &first);
	return writer;
}

static bool is_notified(struct writer *writer, int timeout_ms)
{
	struct pollfd fd = { .fd = writer_fd(writer), .events = POLLIN };

	return poll(&fd, 1, timeout_ms) == 1;
}

static struct writer_status await(struct writer *writer, uint64_t serial)
{
	struct writer_status status;
	struct key_name keys[PANEL_KEYS];

	writer_watch(writer, serial);
	do {
		assert_true(is_notified(writer, TIMEOUT_MS));
		assert_int_equal(writer_poll(writer, keys), 0);
		writer_status(writer, &status);
	} while (status.drawn < serial);
	return status;
}

static void assert_shows(struct writer *writer, int number)
{
	struct frame frame = frame_of(number);
	struct glass glass;

	assert_true(writer_read_back(writer, &glass));
	for (int row = 0; row < frame.rows; row++) {
		for (int col = 0; col < frame.cols; col++) {
			uint32_t ch = frame.cells[row][col].ch;

			assert_int_equal(glass.cells[row][col].ch, ch);
			assert_memory_equal(glass.cells[row][col].dots, font_draw(ch), DOT_ROWS);
		}
	}
}

static void draws_the_first_frame(UNUSED void **state)
{
	struct writer *writer = start(20, 0);
	struct writer_status status = await(writer, 1);

	assert_true(status.online);
	assert_int_equal(status.counters.frames, 1);
	assert_true(status.busy_since == NEVER);
	assert_shows(writer, 0);
	writer_free(writer);
}

static void a_flood_ends_on_the_newest_frame(UNUSED void **state)
{
	enum { FRAMES = 5000 };
	struct writer *writer = start(1000, MILLISECOND);
	uint64_t serial = 0;

	for (int number = 1; number <= FRAMES; number++) {
		struct frame frame = frame_of(number);

		serial = writer_submit(writer, &frame);
	}

	struct writer_status status = await(writer, serial);

	assert_int_equal(serial, FRAMES + 1);
	assert_int_equal(status.counters.frames + status.counters.frames_skipped, serial);
	assert_shows(writer, FRAMES);
	writer_free(writer);
}

static void no_frame_misses_its_wake_up(UNUSED void **state)
{
	struct writer *writer = start(1000000, 0);

	for (int number = 1; number <= 300; number++) {
		struct frame frame = frame_of(number);

		await(writer, writer_submit(writer, &frame));
		assert_shows(writer, number);
	}
	writer_free(writer);
}

static void only_a_watched_frame_notifies(UNUSED void **state)
{
	struct writer *writer = start(1000, 0);
	struct writer_status status = await(writer, 1);
	struct frame frame = frame_of(1);
	uint64_t serial = writer_submit(writer, &frame);

	while (status.drawn < serial) {
		assert_false(is_notified(writer, 1));
		writer_status(writer, &status);
	}
	assert_false(is_notified(writer, 0));
	writer_watch(writer, serial);
	assert_true(is_notified(writer, 0));
	writer_free(writer);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(draws_the_first_frame),
		cmocka_unit_test(a_flood_ends_on_the_newest_frame),
		cmocka_unit_test(no_frame_misses_its_wake_up),
		cmocka_unit_test(only_a_watched_frame_notifies),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
