#include "daemon/config/presets.h"

#include "daemon/config/option.h"

#define MAP(rs, rw, e, d4, d5, d6, d7, light, active)                                              \
	" rs=" #rs " rw=" #rw " e=" #e " d4=" #d4 " d5=" #d5 " d6=" #d6 " d7=" #d7                 \
	" backlight=" #light " backlight_active=" #active

enum { MAX_PRESETS = 16 };

/* clang-format off */
/* A datasheet's times are for a typical oscillator. Every row here must also work at 190 kHz. */
const struct preset module_presets[MAX_PRESETS] = {
	{ "wh1604a2",  "controller=rw1063  size=16x4 rom=cyrillic bus=i2c " RW1063_AT_190_KHZ },
	{ "wh1602b",   "controller=hd44780 size=16x2 rom=a00" },
	{ "c1602b",    "controller=s6a0069 size=16x2 rom=a00" },
	{ "wm-c1602a", "controller=hd44780 size=16x2 rom=0b" },
	{ "nc1602a",   "controller=ks0066  size=16x2 rom=a00" },
};

const struct preset board_presets[MAX_PRESETS] = {
	/*                                     rs  rw    e   d4  d5  d6  d7  light */
	{ "common",         "bus=pcf8574"  MAP(0,  1,    2,  4,  5,  6,  7,  3,  high) },
	{ "lcm1602",        "bus=pcf8574"  MAP(0,  1,    2,  4,  5,  6,  7,  3,  low) },
	{ "mjkdz",          "bus=pcf8574"  MAP(6,  5,    4,  0,  1,  2,  3,  7,  low) },
	{ "lcdxio",         "bus=pcf8574"  MAP(4,  5,    6,  0,  1,  2,  3,  7,  low) },
	{ "adafruit-292",   "bus=mcp23008" MAP(1,  none, 2,  3,  4,  5,  6,  7,  high) },
	{ "wide-hk",        "bus=mcp23008" MAP(4,  5,    7,  0,  1,  2,  3,  6,  high) },
	{ "jeelabs",        "bus=mcp23008" MAP(4,  none, 6,  0,  1,  2,  3,  7,  high) },
	{ "elecfreaks",     "bus=mcp23008" MAP(7,  none, 6,  5,  4,  3,  2,  1,  high) },
	{ "mlt-blue",       "bus=mcp23008" MAP(1,  none, 3,  4,  5,  6,  7,  0,  high) },
	{ "adafruit-plate", "bus=mcp23017" MAP(B7, B6,   B5, B4, B3, B2, B1, A6, low)
	                    " backlight2=A7 backlight3=B0" },
};
/* clang-format on */

const char *preset_find(const struct preset *presets, const char *name, struct reason *why)
{
	const char *names[MAX_PRESETS];
	int index;

	for (int i = 0; i < MAX_PRESETS; i++)
		names[i] = presets[i].name;
	if (!option_choice(&(struct config_option){ .names = names }, name, &index, why))
		return NULL;
	return presets[index].values;
}
