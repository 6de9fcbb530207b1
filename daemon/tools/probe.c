/* All findings are printed as comments, so that the output as a whole is a configuration. */
#include "daemon/tools/probe.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/drivers/hd44780/identify.h"
#include "daemon/io/gpiochip.h"
#include "daemon/log.h"

enum { ANY = -1, CHIP_SELECTS = 4, EXIT_USAGE = 2, FIRST_ADDRESS = 0x03, LAST_ADDRESS = 0x77 };

struct place {
	char device[DEVICE_NAME_SIZE];
	int address;
};

struct survey {
	struct place wanted; /* an empty device is any */
	struct place first;  /* of those that answer */
	int answers;
	bool failed;
};

static bool is_likely(int address)
{
	return (address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f);
}

static const char *likely_chip(int address)
{
	if (address < 0x38)
		return "a PCF8574 backpack, an MCP23008 or an MCP23017";
	return address < 0x3c ? "a PCF8574A backpack"
	                      : "a PCF8574A backpack, or a controller's own port";
}

/* False if the bus as a whole is out of reach. */
static bool survey_address(struct survey *survey, const char *device, int address)
{
	struct i2c i2c = { .count = 0 };
	struct reason why;
	enum device_result result = i2c_open(&i2c, device, address, 0, &why);

	if (result == DEVICE_ABSENT) {
		printf("#   %s\n", why.text);
		survey->failed = true;
	} else if (result == DEVICE_TAKEN) {
		printf("#   0x%02x: %s\n", address, why.text);
	} else if (i2c_answers_write(&i2c)) {
		if (is_likely(address))
			printf("#   0x%02x answers: %s\n", address, likely_chip(address));
		else
			printf("#   0x%02x answers\n", address);
		survey->answers++;
		if (survey->answers == 1) {
			snprintf(survey->first.device, sizeof survey->first.device, "%s", device);
			survey->first.address = address;
		}
	}
	i2c_close(&i2c);
	return result != DEVICE_ABSENT;
}

static void survey_bus(struct survey *survey, const char *device)
{
	int wanted = survey->wanted.address;

	printf("# I2C bus %s\n", device);
	if (wanted != ANY) {
		survey_address(survey, device, wanted);
		return;
	}
	for (int address = 0; address <= LAST_ADDRESS; address++) {
		if (!is_likely(address))
			continue;
		if (!survey_address(survey, device, address))
			return;
	}
}

static void survey_buses(struct survey *survey)
{
	char device[32];
	int buses = 0;

	for (int number = 0; number < DEVICE_NUMBERS; number++) {
		snprintf(device, sizeof device, "/dev/i2c-%d", number);
		if (!access(device, F_OK)) {
			survey_bus(survey, device);
			buses++;
		}
	}
	if (!buses)
		puts("# No I2C bus: I2C is not enabled (raspi-config, or modprobe i2c-dev)");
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

static void print_configuration(const struct place *place, const struct identified *identified)
{
	printf("\n[display]\n# %s\n%s\ndevice = %s\naddress = 0x%02x\n", identified->note,
	       identified->keys, place->device, place->address);
	puts("# The size cannot be detected; lcdmuxd --test-pattern shows whether it is "
	     "right.\nsize = 16x2");
}

static void suggest(const struct survey *survey)
{
	char note[DEVICE_NAME_SIZE + 96];

	if (!survey->answers) {
		puts("# No display answers on I2C. One on GPIO lines or SPI cannot be detected.\n\n"
		     "[display]\nbus = virtual\nsize = 16x2");
		return;
	}
	snprintf(note, sizeof note,
	         "A guess. To find out, by writing to it: lcdmuxd --probe %s:0x%02x",
	         survey->first.device, survey->first.address);
	print_configuration(&survey->first,
	                    &(struct identified){ identify_guess(survey->first.address), note });
}

static bool identify_only_answer(const struct survey *survey, struct identified *identified,
                                 struct reason *why)
{
	const struct place *place = &survey->first;

	if (!survey->answers)
		return reason_set(why, "no free device answers at 0x%02x", survey->wanted.address);
	if (survey->answers > 1)
		return reason_set(why, "0x%02x answers on several buses: name one, as in %s:0x%02x",
		                  place->address, place->device, place->address);
	return identify(place->device, place->address, identified, why);
}

static int examine(const struct survey *survey)
{
	struct identified identified = { 0 };
	struct reason why;

	if (!identify_only_answer(survey, &identified, &why)) {
		fflush(stdout);
		log_error("%s", why.text);
		return EXIT_FAILURE;
	}
	print_configuration(&survey->first, &identified);
	return EXIT_SUCCESS;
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
	struct survey survey = { .wanted.address = ANY };

	if (target && !parse_target(target, &survey.wanted)) {
		log_error("cannot probe \"%s\": expected an I2C bus, an address or both, as in "
		          "/dev/i2c-1:0x27",
		          target);
		return EXIT_USAGE;
	}
	if (*survey.wanted.device)
		survey_bus(&survey, survey.wanted.device);
	else
		survey_buses(&survey);
	if (survey.wanted.address != ANY)
		return examine(&survey);
	if (!target)
		list_other_devices();
	suggest(&survey);
	return target && survey.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
