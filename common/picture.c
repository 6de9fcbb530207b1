#include "common/picture.h"

#include "common/macros.h"
#include "common/sanitize.h"

enum { COL_PITCH = DOT_COLS + 1, BRAILLE = 0x2800 };

struct palette {
	int colours[DOT_ON + 1]; /* among the terminal's 256, by the kind of dot */
};

struct pen {
	FILE *out;
	const struct glass *glass;
	bool colour;
	struct palette palette;
	int foreground, background; /* what the terminal is set to; 0 for its own colours */
};

/* One way to draw: its size in characters, and the character at (x, y). */
struct style {
	int width, height;
	void (*put)(struct pen *pen, int x, int y);
};

enum dot picture_dot(const struct glass *glass, int x, int y, int row_pitch)
{
	const struct cursor *cursor = &glass->cursor;
	int col = x / COL_PITCH, across = x % COL_PITCH, row = y / row_pitch, down = y % row_pitch;

	if (x < 0 || y < 0 || col >= glass->cols || row >= glass->rows || down >= DOT_ROWS)
		return DOT_GAP;
	if (glass->kind != GLASS_LCD && !glass->light.level)
		return DOT_GAP;
	if (across == DOT_COLS)
		return glass->cells[row][col].gap >> down & 1 ? DOT_ON : DOT_GAP;

	bool on = glass->cells[row][col].dots[down] >> (DOT_COLS - 1 - across) & 1;

	if (row == cursor->row && col == cursor->col) {
		if (cursor->blink)
			on = !on;
		if (cursor->underline && down == DOT_ROWS - 1)
			on = true;
	}
	return on ? DOT_ON : DOT_OFF;
}

/* The nearest colour in the terminal's cube, whose sides run 0, 95, 135, 175, 215, 255. */
static int cube_colour(uint32_t color)
{
	int index = 0;

	for (enum channel channel = 0; channel < CHANNELS; channel++) {
		int value = color_channel(color, channel);

		index = 6 * index + (value < 48 ? 0 : MAX((value - 35) / 40, 1));
	}
	return 16 + index;
}

/* A white light is drawn as the usual module's white on blue. */
static struct palette palette_for(const struct glass *glass)
{
	const uint32_t usual_blue = 0x005fff;
	struct backlight light = glass->light;

	if (glass->kind != GLASS_LCD)
		return (struct palette){
			{ 16, 16, cube_colour(color_mix(0, WHITE, 50 + light.level / 2)) }
		};
	if (!light.level)
		return (struct palette){ { 16, 17, 103 } };

	uint32_t tint = light.color == WHITE ? usual_blue : light.color;
	uint32_t ground = color_mix(0, tint, 50 + light.level / 2);
	bool pale = color_channel(ground, CHANNEL_GREEN) > 150;

	return (struct palette){ { cube_colour(ground), cube_colour(color_mix(0, ground, 84)),
		                   cube_colour(pale ? 0 : WHITE) } };
}

static void pen_set(struct pen *pen, enum dot foreground, enum dot background)
{
	const int *colours = pen->palette.colours;

	if (!pen->colour)
		return;
	if (colours[foreground] != pen->foreground)
		fprintf(pen->out, "\033[38;5;%dm", colours[foreground]);
	if (colours[background] != pen->background)
		fprintf(pen->out, "\033[48;5;%dm", colours[background]);
	pen->foreground = colours[foreground];
	pen->background = colours[background];
}

static void pen_reset(struct pen *pen)
{
	if (pen->foreground)
		fputs("\033[m", pen->out);
	pen->foreground = pen->background = 0;
}

/* The shape shows the lit dots, so that it reads without colour; colour adds the unlit ones. */
static void put_half_block(struct pen *pen, int x, int y)
{
	enum dot top = picture_dot(pen->glass, x - 2, 2 * y - 2, DOT_ROWS + 2);
	enum dot bottom = picture_dot(pen->glass, x - 2, 2 * y - 1, DOT_ROWS + 2);
	static const char *const shapes[2][2] = { { " ", "▄" }, { "▀", "█" } };

	pen_set(pen, DOT_ON, top == DOT_GAP ? DOT_GAP : DOT_OFF);
	fputs(shapes[top == DOT_ON][bottom == DOT_ON], pen->out);
}

static void put_braille(struct pen *pen, int x, int y)
{
	static const uint8_t bits[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	uint32_t pattern = 0;

	for (int down = 0; down < 4; down++)
		for (int across = 0; across < 2; across++)
			if (picture_dot(pen->glass, 2 * x - 2 + across, 4 * y - 4 + down, 12) ==
			    DOT_ON)
				pattern |= bits[down][across];
	pen_set(pen, DOT_ON, DOT_OFF);
	sanitize_put(pen->out, pattern ? BRAILLE + pattern : ' ');
}

static void put_character(struct pen *pen, int x, int y)
{
	pen_set(pen, DOT_ON, DOT_OFF);
	sanitize_put(pen->out, pen->glass->cells[y][x].ch);
}

/* Line `y` of the picture with its border. The top border is line -1. */
static void draw_line(struct pen *pen, const struct style *style, int y)
{
	if (y < 0 || y == style->height) {
		fputs(y < 0 ? "╭" : "╰", pen->out);
		for (int x = 0; x < style->width; x++)
			fputs("─", pen->out);
		fputs(y < 0 ? "╮" : "╯", pen->out);
		return;
	}
	fputs("│", pen->out);
	for (int x = 0; x < style->width; x++)
		style->put(pen, x, y);
	pen_reset(pen);
	fputs("│", pen->out);
}

void picture_print(FILE *out, const struct glass *glass)
{
	struct pen pen = { .out = out, .glass = glass };
	struct style style = { glass->cols, glass->rows, put_character };

	for (int y = -1; y <= style.height; y++) {
		draw_line(&pen, &style, y);
		fputc('\n', out);
	}
}

static struct style finest_style(const struct glass *glass, int width, int height)
{
	const struct style styles[] = {
		{ COL_PITCH * glass->cols + 3, 5 * glass->rows + 1, put_half_block },
		{ 3 * glass->cols + 2, 3 * glass->rows + 1, put_braille },
	};

	for (size_t i = 0; i < COUNT(styles); i++)
		if (styles[i].width + 2 <= width && styles[i].height + 3 <= height)
			return styles[i];
	return (struct style){ glass->cols, glass->rows, put_character };
}

/* Overwrites, rather than clears first, so that nothing flickers. */
void picture_paint(FILE *out, const struct glass *glass, const char *caption, int width, int height,
                   bool colour)
{
	struct pen pen = {
		.out = out, .glass = glass, .colour = colour, .palette = palette_for(glass)
	};
	struct style style = finest_style(glass, width, height);
	int left = MAX(width - style.width - 2, 0) / 2, top = MAX(height - style.height - 3, 0) / 2;

	for (int line = 0; line < height; line++) {
		int y = line - top - 1;

		fprintf(out, "\033[%dH", line + 1);
		if (y >= -1 && y <= style.height) {
			fprintf(out, "%*s", left, "");
			draw_line(&pen, &style, y);
		} else if (y == style.height + 1) {
			fprintf(out, "%*s", left, "");
			sanitize_write(out, caption);
		}
		if (y < -1 || y > style.height || left + style.width + 2 < width)
			fputs("\033[K", out); /* in the last column, this would eat the box */
	}
}
