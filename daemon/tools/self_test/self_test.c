#include "daemon/tools/self_test/self_test.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/utsname.h>

#include "daemon/drivers/table.h"
#include "daemon/log.h"
#include "daemon/tools/owner.h"
#include "daemon/tools/self_test/checks.h"

/* Why these settings allow no reading, or NULL. */
static const char *obstacle(const struct bus_settings *bus)
{
	if (bus->kind == BUS_VIRTUAL)
		return "the display is virtual; lcdmuxd --setup describes a real one";
	if (!(bus_types[bus->kind].usable_pins & RW_PIN))
		return "this bus cannot read the display; lcdmuxd --test-pattern works without";
	if (bus->kind == BUS_GPIO && bus->read != READ_YES)
		return "a 5 V module that is read can destroy 3.3 V GPIO pins. Only if yours runs "
		       "at "
		       "3.3 V, or has level shifters, wire its R/W as rw and set read = yes";
	if (!bus->pins[PIN_RW].wired)
		return "R/W has no pin on this board; lcdmuxd --test-pattern works without";
	if (bus->read == READ_NO)
		return "reading is off; it needs a pin for rw, and read = auto or yes";
	return NULL;
}

static void print_heading(const struct panel_settings *settings, const struct tester *tester)
{
	const struct bus_settings *bus = &settings->bus;
	struct utsname host;

	uname(&host);
	printf("lcdmuxd " PACKAGE_VERSION " self-test, on %s %s (%s)\n", host.sysname, host.release,
	       host.machine);
	printf("%s, %dx%d, %d data lines, bus = %s", controller_types[bus->controller].name,
	       settings->cols, settings->rows, tester->batch.traits.width,
	       bus_types[bus->kind].name);
	if (bus->kind != BUS_GPIO)
		printf(", address = 0x%02x", bus->address);
	putchar('\n');
}

/* Returns the number of failures. Each check sees the cures of those before it. */
static int run_checks(struct tester *tester, struct panel_settings *settings)
{
	static const char *const labels[] = {
		[OUTCOME_OK] = "ok", [OUTCOME_ODD] = "odd", [OUTCOME_FAILED] = "FAILED"
	};
	int failures = 0;

	for (const struct check *check = checks; check->name; check++) {
		struct verdict verdict;

		tester_start(tester);
		check->run(tester, settings, &verdict);
		if (tester->broken)
			break;
		printf("%-7s %-17s %s\n", labels[verdict.outcome], check->name,
		       verdict.detail.text);
		fflush(stdout);
		if (verdict.outcome != OUTCOME_FAILED)
			continue;
		failures++;
		if (check->is_basic)
			break;
	}
	return failures;
}

static void add_time(struct reason *cures, const char *key, int64_t was, int64_t cured)
{
	if (cured != was)
		reason_append(cures, "    %s = %" PRId64 "us\n", key, cured / MICROSECOND);
}

static void print_cures(const struct panel_settings *was, const struct panel_settings *cured)
{
	const struct timing *old = &was->bus.timing, *new = &cured->bus.timing;
	struct reason cures = { "" };

	add_time(&cures, "command_time", old->command, new->command);
	add_time(&cures, "data_time", old->data, new->data);
	add_time(&cures, "clear_time", old->clear, new->clear);
	if (cured->no_shift != was->no_shift)
		reason_append(&cures, "    shift = no\n");
	if (cured->bus.full_reset != was->bus.full_reset)
		reason_append(&cures, "    full_reset = yes\n");
	if (*cures.text)
		printf("\nPut this under [display], and test again:\n\n%s", cures.text);
	else
		puts("\nNo setting is known to cure this.");
	puts("\nPlease paste this report into a bug report, with the module's name.");
}

static void show_outcome(struct tester *tester, const char *text)
{
	tester->chip = 0;
	tester_start(tester);
	for (; *text; text++)
		tester_write(tester, *text);
	tester_command(tester, DISPLAY_ON);
}

static bool test(struct tester *tester, const struct panel_settings *settings)
{
	struct panel_settings cured = *settings;
	int failures = 0;

	print_heading(settings, tester);
	for (int chip = 0; chip < settings->bus.chips; chip++) {
		putchar('\n');
		if (settings->bus.chips > 1)
			printf("Controller %d:\n", chip + 1);
		tester->chip = chip;
		failures += run_checks(tester, &cured);
	}
	if (tester->broken)
		return false;
	show_outcome(tester, failures ? "Failed" : "Passed");
	if (failures)
		print_cures(settings, &cured);
	else
		puts("\nThe controller does all that lcdmux assumes.");
	return !failures;
}

int self_test_run(const struct panel_settings *settings)
{
	const char *refusal = obstacle(&settings->bus);

	if (refusal) {
		log_error("cannot test: %s", refusal);
		return EXIT_FAILURE;
	}

	struct tester *tester = tester_new(settings);
	bool passed = false;

	if (!tester->broken && !tester->batch.traits.can_read)
		log_error("cannot test: the controller does not answer a read. Its R/W pin is "
		          "grounded, or the pin map is wrong");
	else if (!tester->broken)
		passed = test(tester, settings);
	if (tester->broken) {
		log_error("cannot test: %s", tester->why.text);
		owner_explain(&tester->why);
	}
	tester_free(tester);
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
