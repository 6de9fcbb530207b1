/* The driver seam, through a display that is no HD44780: eight rows, and keys on a descriptor. */
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "daemon/display/display.h"
#include "daemon/display/driver.h"
#include "daemon/io/thread.h"
#include "daemon/loop.h"
#include "tests/unit/unit.h"

enum { COLS = 21, ROWS = 8 };

/* The device. The test reads it only after a waiter has been told that the frame is drawn. */
static struct {
	struct frame glass;
	struct backlight light;
	int keys[2], gate[2]; /* pipes: key letters, and a byte that lets a slow open() return */
	int slots;
	atomic_bool unplugged;
	atomic_int heals;
} device;

static struct glyph_limits fake_glyph_limits(UNUSED const struct panel_settings *settings)
{
	return (struct glyph_limits){ .slots = device.slots, .bank_rows = ROWS };
}

static enum device_result fake_open(struct driver *driver, struct backlight light,
                                    struct reason *why)
{
	const char *name = driver->settings->bus.device;
	char byte;

	if (!strcmp(name, "slow") && read(device.gate[0], &byte, 1) != 1)
		return DEVICE_ABSENT;
	reason_set(why, "no luck");
	if (!strcmp(name, "taken"))
		return DEVICE_TAKEN;
	if (device.unplugged)
		return DEVICE_ABSENT;
	device.light = light;
	driver->key_fd = device.keys[0];
	return DEVICE_READY;
}

static void fake_close(UNUSED struct driver *driver)
{
}

static bool fake_start(UNUSED struct driver *driver, UNUSED struct reason *why)
{
	return true;
}

static bool fake_draw(struct driver *driver, const struct frame *frame, UNUSED int64_t now,
                      struct reason *why)
{
	if (device.unplugged)
		return reason_set(why, "unplugged");
	device.glass = *frame;
	driver->counters->writes++;
	return true;
}

static bool fake_set_light(UNUSED struct driver *driver, struct backlight light,
                           UNUSED struct reason *why)
{
	device.light = light;
	return true;
}

static bool fake_heal(UNUSED struct driver *driver, UNUSED int64_t now, UNUSED struct reason *why)
{
	device.heals++;
	return true;
}

static int fake_read_keys(struct driver *driver, struct key_name *keys, UNUSED int room,
                          UNUSED struct reason *why)
{
	*keys = (struct key_name){ "" };
	return (int)read(driver->key_fd, keys->text, 1);
}

static const struct driver_ops fake_driver = {
	.size = sizeof(struct driver),
	.glyph_limits = fake_glyph_limits,
	.open = fake_open,
	.close = fake_close,
	.start = fake_start,
	.draw = fake_draw,
	.set_light = fake_set_light,
	.heal = fake_heal,
	.read_keys = fake_read_keys,
};

/* The linker sends the display's readings of the calendar's clock here. */
static int64_t clock_error;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
int64_t __real_clock_read(clockid_t id);
int64_t __wrap_clock_read(clockid_t id);

int64_t __wrap_clock_read(clockid_t id)
{
	return __real_clock_read(id) + (id == CLOCK_REALTIME ? clock_error : 0);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* The daemon's side. */
struct rig {
	struct event_base *base;
	struct panel_settings settings;
	struct display *display;
	struct display_watcher watcher;
	struct display_waiter waiter;
	struct frame frame;
	int renders, unfinished; /* for that many renders, the next one is due at once */
	int panel_events;
	bool opened;
	char pressed[8];
};

static int64_t render(void *context, int64_t now, UNUSED int64_t wall, struct frame *frame,
                      const char **screen)
{
	struct rig *rig = context;

	*frame = rig->frame;
	*screen = "";
	rig->renders++;
	return rig->renders <= rig->unfinished ? now : NEVER;
}

static void on_panel(void *context)
{
	((struct rig *)context)->panel_events++;
}

static void on_press(void *context, const char *key)
{
	struct rig *rig = context;

	rig->pressed[strlen(rig->pressed)] = *key;
}

static void on_drawn(UNUSED void *context)
{
}

static bool reopen(struct rig *rig)
{
	struct reason why;

	display_pause(rig->display);
	bool ok = display_open(rig->display, &rig->settings, &why);
	display_resume(rig->display);
	return ok;
}

static void finish_waiting(struct rig *rig)
{
	while (rig->waiter.serial)
		event_base_loop(rig->base, EVLOOP_ONCE);
}

static void draw(struct rig *rig)
{
	display_invalidate(rig->display);
	display_await(rig->display, &rig->waiter);
	finish_waiting(rig);
}

static int set_up(void **state)
{
	struct rig *rig = test_calloc(1, sizeof *rig);

	*state = rig;
	device.slots = GLYPHS_UNLIMITED;
	if (pipe(device.keys) || pipe(device.gate))
		return -1;
	rig->base = loop_new();
	rig->settings = (struct panel_settings){ &fake_driver, COLS, ROWS, .max_fps = 1000 };
	frame_init(&rig->frame, COLS, ROWS);
	rig->display = display_new(rig->base, &rig->settings, render, rig);
	rig->watcher =
		(struct display_watcher){ .panel = on_panel, .press = on_press, .context = rig };
	rig->waiter.done = on_drawn;
	display_watch(rig->display, &rig->watcher);
	return reopen(rig) ? 0 : -1;
}

static int tear_down(void **state)
{
	struct rig *rig = *state;

	display_free(rig->display, &rig->frame);
	event_base_free(rig->base);
	for (int end = 0; end < 2; end++) {
		close(device.keys[end]);
		close(device.gate[end]);
	}
	test_free(rig);
	return 0;
}

static void without_a_glyph_limit_every_letter_is_drawn(void **state)
{
	struct rig *rig = *state;

	for (int n = 0; n < 64; n++)
		rig->frame.cells[n % ROWS][n / ROWS].ch = U'А' + (uint32_t)n;
	rig->frame.light = (struct backlight){ 40, 0xff8000 };
	draw(rig);
	for (int n = 0; n < 64; n++)
		assert_memory_equal(device.glass.cells[n % ROWS][n / ROWS].dots,
		                    font_find(U'А' + (uint32_t)n), DOT_ROWS);
	assert_true(backlight_equal(device.light, rig->frame.light));
}

static void a_glyph_limit_is_kept(void **state)
{
	struct rig *rig = *state;

	for (device.slots = 0; device.slots <= 3; device.slots++) {
		int bitmaps = 0;

		assert_true(reopen(rig));
		for (int row = 0; row < ROWS; row++)
			rig->frame.cells[row][0].ch = U"ąćęłńśźż"[row];
		draw(rig);
		for (int row = 0; row < ROWS; row++) {
			if (device.glass.cells[row][0].bitmap)
				bitmaps++;
			else
				assert_int_equal(device.glass.cells[row][0].ch, "acelnszz"[row]);
		}
		assert_int_equal(bitmaps, device.slots);
	}
}

static void keys_arrive_on_a_descriptor(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(write(device.keys[1], "AB", 2), 2);
	while (strlen(rig->pressed) < 2)
		event_base_loop(rig->base, EVLOOP_ONCE);
	assert_string_equal(rig->pressed, "AB");
}

static void it_is_healed_and_comes_back_from_an_outage(void **state)
{
	struct rig *rig = *state;

	rig->settings.heal = MILLISECOND;
	assert_true(reopen(rig));
	while (device.heals < 2)
		usleep(1000);
	device.unplugged = true;
	rig->frame.cells[ROWS - 1][COLS - 1].ch = 'x';
	draw(rig);
	assert_non_null(display_fault(rig->display));
	device.unplugged = false;
	while (display_fault(rig->display))
		event_base_loop(rig->base, EVLOOP_ONCE);
	assert_int_equal(device.glass.cells[ROWS - 1][COLS - 1].ch, 'x');
	assert_int_equal(rig->panel_events, 2);
}

static void a_panel_that_is_taken_leaves_the_old_one(void **state)
{
	struct rig *rig = *state;

	rig->settings = (struct panel_settings){ &fake_driver, 16, 2, .bus.device = "taken" };
	assert_false(reopen(rig));
	rig->frame.cells[ROWS - 1][0].ch = 'x';
	draw(rig);
	assert_int_equal(device.glass.cells[ROWS - 1][0].ch, 'x');
	assert_int_equal(rig->panel_events, 0);
}

static void open_off_the_loop(void *context)
{
	struct rig *rig = context;
	struct reason why;

	rig->opened = display_open(rig->display, &rig->settings, &why);
}

static void resume_smaller(void *context)
{
	struct rig *rig = context;

	rig->frame.rows = rig->settings.rows;
	display_resume(rig->display);
}

static void a_waiter_outlasts_a_slow_change_of_panel(void **state)
{
	struct rig *rig = *state;
	struct reason why;

	draw(rig);
	rig->settings.rows = 4;
	strcpy(rig->settings.bus.device, "slow");
	display_pause(rig->display);
	assert_true(thread_offload(rig->base, open_off_the_loop, resume_smaller, rig, &why));
	rig->frame.cells[0][0].ch = 'x';
	display_invalidate(rig->display);
	display_await(rig->display, &rig->waiter);
	event_base_loop(rig->base, EVLOOP_NONBLOCK);
	assert_true(rig->waiter.serial);

	assert_int_equal(write(device.gate[1], "", 1), 1);
	finish_waiting(rig);
	assert_true(rig->opened);
	assert_int_equal(device.glass.rows, 4);
	assert_int_equal(device.glass.cells[0][0].ch, 'x');
	assert_int_equal(rig->panel_events, 1);
}

static void a_render_that_is_due_at_once_does_not_wait(void **state)
{
	struct rig *rig = *state;

	rig->unfinished = rig->renders + 5;
	display_invalidate(rig->display);
	for (int turn = 0; turn < 10; turn++)
		event_base_loop(rig->base, EVLOOP_NONBLOCK);
	assert_int_equal(rig->renders, rig->unfinished + 1);
}

static void a_refresh_renders_again_when_the_clock_has_been_set(void **state)
{
	struct rig *rig = *state;

	for (int step = -1; step <= 1; step += 2) {
		int renders = rig->renders;

		clock_error += step * SECOND;
		display_refresh(rig->display);
		assert_int_equal(rig->renders, renders + 1);
	}
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(without_a_glyph_limit_every_letter_is_drawn),
		TEST(a_glyph_limit_is_kept),
		TEST(keys_arrive_on_a_descriptor),
		TEST(it_is_healed_and_comes_back_from_an_outage),
		TEST(a_panel_that_is_taken_leaves_the_old_one),
		TEST(a_waiter_outlasts_a_slow_change_of_panel),
		TEST(a_render_that_is_due_at_once_does_not_wait),
		TEST(a_refresh_renders_again_when_the_clock_has_been_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
