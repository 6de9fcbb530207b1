#include "daemon/tools/survey.h"

#include <stdio.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/drivers/hd44780/identify.h"

enum { RESERVED_ADDRESS = 0x03, LAST_DISPLAY_ADDRESS = 0x3f };

static void add(struct survey *survey, struct finding finding, enum finding_kind kind)
{
	finding.kind = kind;
	survey->findings = alloc_resize(survey->findings, survey->count + 1, sizeof finding);
	survey->findings[survey->count++] = finding;
}

/* A read changes nothing on an expander, but misses a controller's own port, or hangs it. */
static bool answers(const struct i2c *i2c)
{
	if (identify_may_be_native(i2c->address))
		return i2c_answers_write(i2c);
	return i2c_answers_read(i2c);
}

static void survey_address(struct survey *survey, struct finding place, int address)
{
	struct i2c i2c = { .count = 0 };
	enum device_result result = i2c_open(&i2c, place.device, address, 0, &place.why);

	place.address = address;
	if (result == DEVICE_TAKEN)
		add(survey, place, FOUND_TAKEN);
	else if (result == DEVICE_READY && answers(&i2c))
		add(survey, place, FOUND_ANSWER);
	i2c_close(&i2c);
}

/* On the HDMI buses of a Pi 4 or 5, a write without data succeeds even where no device can be. */
static bool bus_is_usable(struct survey *survey, struct finding place)
{
	struct i2c i2c = { .count = 0 };
	enum device_result result = i2c_open(&i2c, place.device, RESERVED_ADDRESS, 0, &place.why);
	bool is_false = result == DEVICE_READY && i2c_answers_write(&i2c);

	i2c_close(&i2c);
	if (result == DEVICE_ABSENT) {
		add(survey, place, FOUND_CLOSED_BUS);
		return false;
	}
	if (is_false) {
		reason_set(&place.why,
		           "%s is left out, since it acknowledges any address: it "
		           "belongs to an HDMI port, or its SDA is stuck low",
		           place.device);
		add(survey, place, FOUND_FALSE_BUS);
	}
	return !is_false;
}

static void survey_bus(struct survey *survey, const char *device, int wanted)
{
	struct finding place = { .address = ANY_ADDRESS };

	snprintf(place.device, sizeof place.device, "%s", device);
	add(survey, place, FOUND_BUS);
	if (!bus_is_usable(survey, place))
		return;
	if (wanted != ANY_ADDRESS) {
		survey_address(survey, place, wanted);
		return;
	}
	for (int address = 0; address <= LAST_DISPLAY_ADDRESS; address++)
		if (identify_may_be_display(address))
			survey_address(survey, place, address);
}

struct survey survey_take(const char *device, int address)
{
	struct survey survey = { .count = 0 };
	char path[32];

	if (*device) {
		survey_bus(&survey, device, address);
		return survey;
	}
	for (int number = 0; number < DEVICE_NUMBERS; number++) {
		snprintf(path, sizeof path, "/dev/i2c-%d", number);
		if (!access(path, F_OK))
			survey_bus(&survey, path, address);
	}
	return survey;
}

int survey_count(const struct survey *survey, enum finding_kind kind)
{
	int count = 0;

	for (size_t i = 0; i < survey->count; i++)
		if (survey->findings[i].kind == kind)
			count++;
	return count;
}

const struct finding *survey_first(const struct survey *survey, enum finding_kind kind)
{
	for (size_t i = 0; i < survey->count; i++)
		if (survey->findings[i].kind == kind)
			return &survey->findings[i];
	return NULL;
}

bool survey_has_no_bus(const struct survey *survey)
{
	return survey_count(survey, FOUND_BUS) == survey_count(survey, FOUND_FALSE_BUS);
}
