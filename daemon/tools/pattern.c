#include "daemon/tools/pattern.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <utf8proc.h>

#include "daemon/display/fit.h"
#include "daemon/log.h"

enum { TELLTALE_COL = 2, RULER_STEP = 5, LINGER_SECONDS = 3 };

/* Codes at which no two ROMs have the same character. */
static const uint8_t telltales[] = { 0xb8, 0xc7, 0xe0 };

static const char symptoms[] =
	"\nEach row starts with a mark and its number and ends with a mark, '+' in the corners.\n"
	"The ruler's numbers end in the column that they name. If instead you see:\n"
	"  no marks on the right, or rows missing    the panel is smaller than `size`\n"
	"  blank rows, or space on the right         the panel is larger than `size`\n"
	"  rows 3 and 4 shifted by four columns      `size` mixes up 16x4 and 20x4\n"
	"  only the left half of a 16x1              it is the other kind of 16x1; see `linear`\n"
	"  nothing, or solid blocks                  check the contrast, then the wiring\n";

static const char oled_symptoms[] =
	"\nIf instead you see:\n"
	"  the left edge cut off, noise on the right   it is an sh1106\n"
	"  squashed or striped letters                 check `pixels`, then `pin_order`\n"
	"  marks or rows missing                       the panel is smaller than `size`\n"
	"  nothing                                     check `controller`, then the wiring\n";

/* Such as "+1..5...10...15....+", in characters that every ROM has at the same code. */
static void draw_row(struct frame *frame, int row)
{
	struct cell *cells = frame->cells[row];
	int last = frame->cols - 1;
	bool outer = row == 0 || row == frame->rows - 1;

	for (int col = 0; col < last; col++)
		cells[col].ch = '.';
	for (int mark = RULER_STEP; mark <= last; mark += RULER_STEP)
		for (int col = mark - 1, rest = mark; rest; col--, rest /= 10)
			cells[col].ch = (uint32_t)('0' + rest % 10);
	cells[0].ch = cells[last].ch = outer ? '+' : ':';
	cells[1].ch = (uint32_t)('1' + row);
}

/* An OLED is told which characters to use, and a device that names its own ROM needs no test. */
static bool has_telltales(const struct panel_settings *settings)
{
	return settings->glass == GLASS_LCD && settings->rom <= LAST_HD44780_ROM;
}

void pattern_draw(struct frame *frame, const struct panel_settings *settings)
{
	frame_init(frame, settings->cols, settings->rows);
	for (int row = 0; row < frame->rows; row++)
		draw_row(frame, row);
	if (!has_telltales(settings))
		return;
	for (size_t i = 0; i < COUNT(telltales); i++)
		frame->cells[frame->rows - 1][TELLTALE_COL + i].ch = ROM_RAW(telltales[i]);
}

/* Prints what `rom` shows for one of the pattern's characters. */
static void print_character(enum rom rom, uint32_t ch)
{
	uint8_t text[5] = { 0 };

	utf8proc_encode_char((int32_t)rom_character(rom, rom_spell(rom, ch)), text);
	fputs((const char *)text, stdout);
}

void pattern_print(const struct frame *frame, enum rom rom)
{
	for (int row = 0; row < frame->rows; row++) {
		fputs("    ", stdout);
		for (int col = 0; col < frame->cols; col++)
			print_character(rom, frame->cells[row][col].ch);
		putchar('\n');
	}
}

void pattern_print_telltales(enum rom rom)
{
	for (size_t i = 0; i < COUNT(telltales); i++)
		print_character(rom, ROM_RAW(telltales[i]));
}

static void explain_telltales(void)
{
	puts("\nThe characters after the last row's number tell which ROM it has:\n");
	for (enum rom rom = 0; rom <= LAST_HD44780_ROM; rom++) {
		fputs("    ", stdout);
		pattern_print_telltales(rom);
		printf("    rom = %s\n", rom_names[rom]);
	}
}

static void explain_lcd(const struct frame *frame, const struct panel_settings *settings)
{
	printf("With size = %dx%d and rom = %s, the display should look like this:\n\n",
	       frame->cols, frame->rows, rom_names[settings->rom]);
	pattern_print(frame, settings->rom);
	if (has_telltales(settings))
		explain_telltales();
	fputs(symptoms, stdout);
}

static void explain_oled(const struct frame *frame, const struct panel_settings *settings)
{
	printf("With size = %dx%d, the display should look like this:\n\n", frame->cols,
	       frame->rows);
	pattern_print(frame, settings->rom);
	fputs(oled_symptoms, stdout);
}

static void explain(const struct frame *frame, const struct panel_settings *settings)
{
	if (settings->glass == GLASS_LCD)
		explain_lcd(frame, settings);
	else
		explain_oled(frame, settings);
	if (settings->bus.kind == BUS_VIRTUAL)
		puts("\nThis display is virtual. Set `bus` to draw on a real one.");
}

/* A display without a ROM needs each character as a bitmap. Any other has all that is used here. */
static uint64_t submit(struct writer *writer, const struct panel_settings *settings,
                       const struct frame *frame)
{
	struct glyph_limits limits = settings->driver->glyph_limits(settings);
	struct frame fitted;

	if (limits.slots != GLYPHS_UNLIMITED)
		return writer_submit(writer, frame);

	struct fit *fit = fit_new(settings->rom, limits);

	fit_frame(fit, frame, 0, &fitted);
	fit_free(fit);
	return writer_submit(writer, &fitted);
}

bool pattern_open(struct writer *writer, struct panel_settings *settings, struct reason *why)
{
	struct writer_status status;

	if (!writer_open(writer, settings, (struct backlight){ FULL_LIGHT, WHITE }, why))
		return false;
	writer_status(writer, &status);
	shape_apply(settings, status.shape);
	return true;
}

bool pattern_show(struct writer *writer, const struct panel_settings *settings,
                  const struct frame *frame, struct reason *why)
{
	struct pollfd notify = { .fd = writer_fd(writer), .events = POLLIN };
	struct key_name ignored[PANEL_KEYS];
	struct writer_status status;
	uint64_t serial = submit(writer, settings, frame);

	writer_watch(writer, serial);
	for (;;) {
		writer_status(writer, &status);
		if (!status.online) /* the writer has logged the cause */
			return reason_set(why, "the panel is offline");
		if (status.drawn == serial)
			return true;
		poll(&notify, 1, -1);
		writer_poll(writer, ignored);
	}
}

static void await_enter(void)
{
	int ch;

	puts("\nPress Enter to finish.");
	fflush(stdout);
	do
		ch = getchar();
	while (ch != '\n' && ch != EOF);
}

int pattern_run(const struct panel_settings *configured)
{
	struct panel_settings settings = *configured;
	struct writer *writer = writer_new();
	struct frame frame;
	struct reason why;
	bool drawn = pattern_open(writer, &settings, &why);

	if (drawn) {
		pattern_draw(&frame, &settings);
		drawn = pattern_show(writer, &settings, &frame, &why);
	}
	if (drawn) {
		explain(&frame, &settings);
		if (isatty(STDIN_FILENO))
			await_enter();
		else if (settings.bus.kind == BUS_LCDD) /* which drops the picture once we go */
			sleep(LINGER_SECONDS);
	} else {
		log_error("cannot draw the test pattern: %s", why.text);
	}
	writer_free(writer);
	return drawn ? EXIT_SUCCESS : EXIT_FAILURE;
}
