/* All findings are printed as comments, so that the output as a whole is a configuration. */
#include "daemon/tools/probe.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/drivers/hd44780/identify.h"
#include "daemon/drivers/table.h"
#include "daemon/io/gpiochip.h"
#include "daemon/log.h"
#include "daemon/tools/survey.h"

enum { CHIP_SELECTS = 4, EXIT_USAGE = 2, FIRST_ADDRESS = 0x03, LAST_ADDRESS = 0x77 };

struct place {
	char device[DEVICE_NAME_SIZE];
	int address;
};

static const char *likely_chip(int address)
{
	if (!identify_may_be_display(address))
		return "not a display's usual address";
	if (identify_may_be_native(address))
		return "a PCF8574A backpack, or a controller's own port";
	return address < 0x38 ? "a PCF8574 backpack, an MCP23008 or an MCP23017"
	                      : "a PCF8574A backpack";
}

static void print_finding(const struct finding *finding)
{
	if (finding->kind == FOUND_BUS)
		printf("# I2C bus %s\n", finding->device);
	else if (finding->kind == FOUND_ANSWER)
		printf("#   0x%02x answers: %s\n", finding->address, likely_chip(finding->address));
	else if (finding->kind == FOUND_TAKEN)
		printf("#   0x%02x: %s\n", finding->address, finding->why.text);
	else
		printf("#   %s\n", finding->why.text);
}

static void list_other_devices(void)
{
	struct gpiochip chip;
	struct reason why;
	char device[32];

	for (int number = 0; number < DEVICE_NUMBERS * CHIP_SELECTS; number++) {
		snprintf(device, sizeof device, "/dev/spidev%d.%d", number / CHIP_SELECTS,
		         number % CHIP_SELECTS);
		if (!access(device, F_OK))
			printf("# SPI port %s\n", device);
	}
	for (int number = 0; number < DEVICE_NUMBERS; number++) {
		if (gpiochip_by_number(&chip, number)) {
			printf("# GPIO chip %s, label %s, %u lines\n", chip.path, chip.info.label,
			       chip.info.lines);
		} else if (errno != ENOENT) {
			device_explain(DEVICE_GPIO, chip.path, errno, &why);
			printf("# GPIO chip: %s\n", why.text);
		}
	}
}

static void print_configuration(const struct finding *place, const struct identified *identified)
{
	printf("\n[display]\n# %s\nbus = %s\n", identified->note, bus_types[identified->bus].name);
	if (identified->board)
		printf("board = %s\n", identified->board);
	if (identified->bus == BUS_I2C)
		printf("controller = %s\n", place->address == 0x3e ? "aip31068" : "rw1063");
	if (identified->bus == BUS_I2C && (place->address == 0x3c || place->address == 0x3d))
		puts("# For an OLED, say ssd1306, sh1106 or us2066 instead, and leave out the "
		     "size.");
	printf("device = %s\naddress = 0x%02x\n", place->device, place->address);
	puts("# The size cannot be detected; lcdmuxd --test-pattern shows whether it is "
	     "right.\nsize = 16x2");
}

static void suggest(const struct survey *survey)
{
	const struct finding *first = survey_first(survey, FOUND_ANSWER);
	char note[DEVICE_NAME_SIZE + 96];

	if (!first) {
		puts("# No display answers on I2C. One on GPIO lines or SPI cannot be detected.\n\n"
		     "[display]\nbus = virtual\nsize = 16x2");
		return;
	}
	snprintf(note, sizeof note,
	         "A guess. To find out, by writing to it: lcdmuxd --probe %s:0x%02x", first->device,
	         first->address);
	print_configuration(first,
	                    &(struct identified){ identify_guess(first->address), NULL, note });
}

static bool examine(const struct survey *survey, int address, struct reason *why)
{
	const struct finding *place = survey_first(survey, FOUND_ANSWER);
	struct identified identified;

	if (!place)
		return reason_set(why, "no free device answers at 0x%02x", address);
	if (survey_count(survey, FOUND_ANSWER) > 1)
		return reason_set(why, "0x%02x answers on several buses: name one, as in %s:0x%02x",
		                  address, place->device, address);
	if (!identify(place->device, address, &identified, why))
		return false;
	print_configuration(place, &identified);
	return true;
}

static int report(const struct survey *survey, const struct place *wanted)
{
	struct reason why;

	for (size_t i = 0; i < survey->count; i++)
		print_finding(&survey->findings[i]);
	if (!*wanted->device && survey_has_no_bus(survey))
		puts("# No I2C bus: I2C is not enabled (raspi-config, or modprobe i2c-dev)");
	if (wanted->address != ANY_ADDRESS) {
		if (examine(survey, wanted->address, &why))
			return EXIT_SUCCESS;
		fflush(stdout);
		log_error("%s", why.text);
		return EXIT_FAILURE;
	}
	if (!*wanted->device)
		list_other_devices();
	suggest(survey);
	return *wanted->device && survey_first(survey, FOUND_CLOSED_BUS) ? EXIT_FAILURE
	                                                                 : EXIT_SUCCESS;
}

static bool parse_address(const char *text, struct place *place)
{
	char *end;
	long number = strtol(text, &end, 16);

	if (*end || number < FIRST_ADDRESS || number > LAST_ADDRESS)
		return false;
	place->address = (int)number;
	return true;
}

/* A path or a bus's number, in the first `length` bytes of `text`. */
static bool parse_bus(const char *text, size_t length, struct place *place)
{
	bool is_number = strspn(text, "0123456789") == length;

	snprintf(place->device, sizeof place->device, "%s%.*s", is_number ? "/dev/i2c-" : "",
	         (int)length, text);
	return length && *place->device == '/';
}

static bool parse_target(const char *target, struct place *place)
{
	const char *colon = strrchr(target, ':');

	if (!colon && !strncasecmp(target, "0x", 2))
		return parse_address(target, place);
	if (!colon)
		return parse_bus(target, strlen(target), place);
	if (colon > target && !parse_bus(target, (size_t)(colon - target), place))
		return false;
	return parse_address(colon + 1, place);
}

int probe_run(const char *target)
{
	struct place wanted = { .address = ANY_ADDRESS };

	if (target && !parse_target(target, &wanted)) {
		log_error("cannot probe \"%s\": expected an I2C bus, an address or both, as in "
		          "/dev/i2c-1:0x27",
		          target);
		return EXIT_USAGE;
	}

	struct survey survey = survey_take(wanted.device, wanted.address);
	int status = report(&survey, &wanted);

	free(survey.findings);
	return status;
}
