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

enum { ANY = -1, CHIP_SELECTS = 4, EXIT_USAGE = 2 };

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
	struct adapter adapter = { .count = 0 };
	struct reason why;
	enum bus_result result = adapter_open(&adapter, device, address, 0, &why);

	if (result == BUS_ABSENT) {
		printf("#   %s\n", why.text);
		survey->failed = true;
	} else if (result == BUS_TAKEN) {
		printf("#   0x%02x: %s\n", address, why.text);
	} else if (adapter_answers(&adapter)) {
		printf("#   0x%02x answers%s%s\n", address, is_likely(address) ? ": " : "",
		       is_likely(address) ? likely_chip(address) : "");
		if (!survey->answers++) {
			snprintf(survey->first.device, sizeof survey->first.device, "%s", device);
			survey->first.address = address;
		}
	}
	adapter_close(&adapter);
	return result != BUS_ABSENT;
}

static void survey_bus(struct survey *survey, const char *device)
{
	int wanted = survey->wanted.address;

	printf("# I2C bus %s\n", device);
	for (int address = 0; address < 0x78; address++)
		if ((wanted == ANY ? is_likely(address) : address == wanted) &&
		    !survey_address(survey, device, address))
			return;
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

static void print_configuration(const struct place *place, const struct identity *identity)
{
	printf("\n[display]\n# %s\n%s\ndevice = %s\naddress = 0x%02x\n", identity->note,
	       identity->keys, place->device, place->address);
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
	                    &(struct identity){ identify_guess(survey->first.address), note });
}

static int examine(const struct survey *survey)
{
	struct identity identity;
	struct reason why;

	if (!survey->answers)
		reason_set(&why, "no free device answers at 0x%02x", survey->wanted.address);
	else if (survey->answers > 1)
		reason_set(&why, "0x%02x answers on several buses: name one, as in %s:0x%02x",
		           survey->first.address, survey->first.device, survey->first.address);
	if (survey->answers != 1 ||
	    !identify(survey->first.device, survey->first.address, &identity, &why)) {
		fflush(stdout);
		log_error("%s", why.text);
		return EXIT_FAILURE;
	}
	print_configuration(&survey->first, &identity);
	return EXIT_SUCCESS;
}

static bool parse_target(const char *target, struct place *place)
{
	const char *colon = strrchr(target, ':');
	const char *address = colon ? colon + 1 : strncasecmp(target, "0x", 2) ? NULL : target;
	int length = (int)(colon ? (size_t)(colon - target) : address ? 0 : strlen(target));
	bool is_number = length && strspn(target, "0123456789") == (size_t)length;
	char *end;

	snprintf(place->device, sizeof place->device, "%s%.*s", is_number ? "/dev/i2c-" : "",
	         length, target);
	if (length && *place->device != '/')
		return false;
	if (!address)
		return length;
	long number = strtol(address, &end, 16);
	place->address = (int)number;
	return !*end && number >= 0x03 && number <= 0x77;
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
