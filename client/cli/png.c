#include "client/cli/png.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>

#include "client/cli/number.h"
#include "common/alloc.h"
#include "common/library.h"
#include "common/macros.h"
#include "common/picture.h"

#define png_image_write_to_stdio LOADED(png_image_write_to_stdio)

/* In pixels: from dot to dot, and the margin that each layer adds around the one within it. */
enum { PITCH = 7, WINDOW = 24, BEZEL = 24, BOARD_X = 30, BOARD_Y = 44 };

struct box {
	double x, y, width, height, radius;
};

struct canvas {
	uint8_t (*pixels)[4];
	int width, height;
};

/* The web page has the same colours, and the same sizes. */
struct lighting {
	uint32_t edge, middle, off, on;
};

/* A white light is drawn as the usual module's yellow-green. */
static struct lighting lcd_lighting(struct backlight light)
{
	const uint32_t unlit = 0x59682f, usual = 0xa4c639;
	uint32_t lit = light.color == WHITE ? usual : color_mix(light.color, WHITE, 25);
	uint32_t middle = light.level ? color_mix(unlit, lit, 50 + light.level / 2) : unlit;

	return (struct lighting){ .edge = color_mix(0, middle, 85),
		                  .middle = middle,
		                  .off = color_mix(0, middle, 93),
		                  .on = color_mix(0, middle, 20) };
}

static struct lighting oled_lighting(struct backlight light)
{
	const uint32_t black = 0x050608, white = 0xdff3ff;

	return (struct lighting){ black, black, black,
		                  color_mix(black, white, 50 + light.level / 2) };
}

static struct box grow(struct box box, double x, double y, double radius)
{
	return (struct box){ box.x - x, box.y - y, box.width + 2 * x, box.height + 2 * y, radius };
}

/* A point's distance from the box's rounded outline; negative inside it. */
static double distance(const struct box *box, double x, double y)
{
	double across = fabs(x - box->x - box->width / 2) - box->width / 2 + box->radius;
	double down = fabs(y - box->y - box->height / 2) - box->height / 2 + box->radius;

	if (across > 0 && down > 0)
		return sqrt(across * across + down * down) - box->radius;
	return MAX(across, down) - box->radius;
}

static void blend(uint8_t pixel[4], uint32_t colour, double cover)
{
	double alpha = cover + pixel[3] / 255.0 * (1 - cover);

	for (int i = 0; i < 3; i++) {
		int channel = (int)(colour >> (16 - 8 * i) & 0xff);

		pixel[i] = (uint8_t)number_round(pixel[i] + (channel - pixel[i]) * cover / alpha);
	}
	pixel[3] = (uint8_t)number_round(255 * alpha);
}

/* Paints a box whose edge fades over `blur` pixels; 1 is as sharp as can be. */
static void paint(struct canvas *canvas, struct box box, uint32_t colour, double opacity,
                  double blur)
{
	struct box reach = grow(box, blur, blur, 0);
	int right = MIN((int)(reach.x + reach.width), canvas->width);
	int bottom = MIN((int)(reach.y + reach.height), canvas->height);

	for (int y = MAX((int)reach.y, 0); y < bottom; y++) {
		for (int x = MAX((int)reach.x, 0); x < right; x++) {
			double cover =
				opacity * MIN(0.5 - distance(&box, x + 0.5, y + 0.5) / blur, 1);

			if (cover > 0)
				blend(canvas->pixels[y * canvas->width + x], colour, cover);
		}
	}
}

static void paint_hole(struct canvas *canvas, double x, double y, double radius)
{
	struct box centre = { x, y, 0, 0, 0 };

	paint(canvas, grow(centre, radius, radius, radius), 0xd9b95c, 1, 1);
	radius *= 0.6;
	paint(canvas, grow(centre, radius, radius, radius), 0x10160f, 1, 1);
}

static void paint_board(struct canvas *canvas)
{
	struct box board = { 0, 0, canvas->width, canvas->height, 12 };

	paint(canvas, board, 0x0d4a2a, 1, 1);
	paint(canvas, grow(board, -2, -2, 10), 0x17693c, 1, 1);
	for (int corner = 0; corner < 4; corner++)
		paint_hole(canvas, corner & 1 ? canvas->width - 22 : 22,
		           corner & 2 ? canvas->height - 22 : 22, 13);
	for (int pin = 0, x = 72; pin < 16 && x < canvas->width - 50; pin++, x += 23)
		paint_hole(canvas, x, 19, 7);
}

/* In dots. */
static int row_pitch(const struct glass *glass)
{
	return glass->kind == GLASS_PIXEL_OLED ? DOT_ROWS : DOT_ROWS + 1;
}

static void paint_dots(struct canvas *canvas, const struct glass *glass, const struct box *area,
                       enum dot kind, uint32_t colour)
{
	for (int y = 0; y < glass->rows * row_pitch(glass); y++) {
		for (int x = 0; x < glass->cols * (DOT_COLS + 1); x++) {
			struct box dot = { area->x + x * PITCH, area->y + y * PITCH, PITCH - 1,
				           PITCH - 1, 1 };

			if (picture_dot(glass, x, y, row_pitch(glass)) == kind)
				paint(canvas, dot, colour, 1, 1);
		}
	}
}

static void paint_module(struct canvas *canvas, const struct glass *glass, struct box area)
{
	struct lighting lighting =
		glass->kind == GLASS_LCD ? lcd_lighting(glass->light) : oled_lighting(glass->light);
	struct box window = grow(area, WINDOW, WINDOW, 10), bezel = grow(window, BEZEL, BEZEL, 6);

	paint_board(canvas);
	paint(canvas, grow(bezel, 2, 3, 8), 0x000000, 0.5, 10);
	paint(canvas, bezel, 0x35373c, 1, 1);
	paint(canvas, grow(bezel, -2, -2, 5), 0x16171a, 1, 2);
	paint(canvas, grow(window, 3, 3, 12), 0x050507, 1, 2);
	paint(canvas, window, lighting.edge, 1, 1);
	paint(canvas, grow(window, -6, -6, 8), lighting.middle, 1, 12);
	paint_dots(canvas, glass, &area, DOT_OFF, lighting.off);
	paint_dots(canvas, glass, &area, DOT_ON, lighting.on);
}

bool png_prepare(struct reason *why)
{
	return library_load(SONAME_PNG, "--png", why);
}

bool png_save(FILE *out, const struct glass *glass)
{
	int left = WINDOW + BEZEL + BOARD_X, top = WINDOW + BEZEL + BOARD_Y;
	int width = (glass->cols * (DOT_COLS + 1) - 1) * PITCH - 1;
	int height = ((glass->rows - 1) * row_pitch(glass) + DOT_ROWS) * PITCH - 1;
	struct canvas canvas = { NULL, width + 2 * left, height + 2 * top };
	png_image image = { .version = PNG_IMAGE_VERSION,
		            .format = PNG_FORMAT_RGBA,
		            .width = (png_uint_32)canvas.width,
		            .height = (png_uint_32)canvas.height };

	canvas.pixels = alloc_zeroed((size_t)image.width * image.height, sizeof *canvas.pixels);

	paint_module(&canvas, glass, (struct box){ left, top, width, height, 0 });

	bool written = png_image_write_to_stdio(&image, out, false, canvas.pixels, 0, NULL);

	free(canvas.pixels);
	return written;
}
