/* LCDd's drivers and connection types for serial and USB modules. */
#include <string.h>

#include "daemon/display/settings.h"
#include "daemon/tools/import/steps.h"

/* LCDd's contrast and brightness go up to this. */
enum { FULL_SCALE = 1000 };

static long take_scaled(struct import *import, const char *key, long fallback, long top)
{
	long value = lcdd_take_number(&import->driver, key, fallback);

	if (value < 0 || value > FULL_SCALE)
		value = fallback;
	return value * top / FULL_SCALE;
}

static void import_contrast(struct import *import, long fallback, long top)
{
	result_set(import->result, RESULT_DISPLAY, "contrast", "%ld",
	           take_scaled(import, "Contrast", fallback, top));
}

static void import_brightness(struct import *import, long fallback)
{
	long percent = take_scaled(import, "Brightness", fallback, 100);

	if (percent < 100)
		result_set(import->result, RESULT_LIGHT, "brightness", "%ld", percent);
	if (lcdd_take_number(&import->driver, "OffBrightness", 0) > 0)
		lcdd_warn_of(&import->driver, "OffBrightness", "a light that is off is fully dark");
}

/* A file from pfSense has FreeBSD's names. */
static void import_device(struct import *import, const char *device)
{
	static const struct {
		const char *theirs, *ours;
	} prefixes[] = { { "/dev/cuau", "/dev/ttyS" }, { "/dev/cuaU", "/dev/ttyUSB" }, { "", "" } };
	size_t i = 0;

	while (strncmp(device, prefixes[i].theirs, strlen(prefixes[i].theirs)) != 0)
		i++;
	if (*prefixes[i].theirs)
		result_comment(import->result, RESULT_DISPLAY, "Linux's name for FreeBSD's port.");
	result_set(import->result, RESULT_DISPLAY, "device", "%s%s", prefixes[i].ours,
	           device + strlen(prefixes[i].theirs));
}

static const char *take_device(struct import *import)
{
	return lcdd_take(&import->driver, "Device", "/dev/lcd");
}

/* With a `baud` of 0, the controller's own default stands. */
static void import_port(struct import *import, const char *controller, long baud)
{
	result_set(import->result, RESULT_DISPLAY, "bus", "serial");
	result_set(import->result, RESULT_DISPLAY, "controller", "%s", controller);
	import_device(import, take_device(import));
	baud = lcdd_take_number(&import->driver, "Speed", baud);
	if (baud)
		result_set(import->result, RESULT_DISPLAY, "baud", "%ld", baud);
}

/* LCDd names each key in a setting that is `prefix` and one more character, from `first` on. */
struct key_settings {
	const char *prefix;
	char first;
	int count;
	bool letters_by_default;
};

static void import_key_names(struct import *import, struct key_settings keys)
{
	char list[KEY_LETTERS * sizeof ",:A" + KEY_LETTERS * sizeof(struct key_name)] = "";

	for (int i = 0; i < keys.count; i++) {
		char key[32], letter[] = { (char)('A' + i), '\0' };
		size_t size = strlen(list);

		snprintf(key, sizeof key, "%s%c", keys.prefix, keys.first + i);

		const char *name =
			lcdd_take(&import->driver, key, keys.letters_by_default ? letter : "");

		if (strlen(name) >= sizeof(struct key_name) || strpbrk(name, " \t,:"))
			lcdd_warn_of(&import->driver, key, "a key's name must be one short word");
		else if (*name)
			snprintf(list + size, sizeof list - size, "%s%s:%s", size ? "," : "", name,
			         letter);
	}
	if (*list)
		result_set(import->result, RESULT_DISPLAY, "key_names", "%s", list);
}

static void import_keypad(struct import *import, struct key_settings keys)
{
	if (lcdd_take_flag(&import->driver, "Keypad", false))
		import_key_names(import, keys);
	else
		result_set(import->result, RESULT_DISPLAY, "key_names", "none");
}

void import_matrix_orbital(struct import *import)
{
	const char *type = lcdd_take(&import->driver, "Type", "lcd");
	bool is_backpack = strstr(take_device(import), "ttyACM") ||
	                   strcasestr(take_device(import), "adafruit");

	import_size(import, "20x4");
	import_character_map(import);
	if (is_backpack)
		result_comment(
			import->result, RESULT_DISPLAY,
			"Going by its port, this is Adafruit's backpack, not a matrix-orbital.");
	import_port(import, is_backpack ? "adafruit-serial" : "matrix-orbital", 19200);
	import_key_names(import, (struct key_settings){ "KeyMap_", 'A', KEY_LETTERS, false });
	if (*type == 'v' || *type == 'V') {
		lcdd_warn_of(&import->driver, "Brightness", "lcdmux does not dim a VFD");
		return;
	}
	import_contrast(import, 480, 255);
	if (lcdd_take_flag(&import->driver, "hasAdjustableBacklight", true))
		import_brightness(import, FULL_SCALE);
}

void import_crystalfontz(struct import *import)
{
	long model = lcdd_take_number(&import->driver, "Model", 633);
	bool is_small = model == 533 || model == 633;

	result_comment(import->result, RESULT_DISPLAY,
	               "Once the module has told its model, that decides the size and the ROM.");
	if (is_small)
		import_size(import, "16x2");
	else
		import_size(import, model == 631 ? "20x2" : "20x4");
	import_rom(import, is_small ? ROM_A00 : ROM_US2066_A, "lcdd");
	import_port(import, "crystalfontz", 0);
	import_contrast(import, 560, is_small ? 50 : 255);
	import_brightness(import, FULL_SCALE);
	lcdd_take_flag(&import->driver, "USB", false);
	lcdd_take_flag(&import->driver, "OldFirmware", false);
}

void import_ezio(struct import *import)
{
	import_port(import, "ezio", 0);
	import_keypad(import, (struct key_settings){ "KeyMatrix_4_", '1', 4, false });
}

void import_lcdserializer(struct import *import)
{
	import_port(import, "lcdserializer", 0);
}

void import_lcd2usb(struct import *import)
{
	result_set(import->result, RESULT_DISPLAY, "bus", "lcd2usb");
	import_contrast(import, 800, 255);
	import_brightness(import, 800);
	import_keypad(import, (struct key_settings){ "KeyDirect_", '1', 3, true });
}
