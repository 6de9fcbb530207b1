#include "daemon/tools/setup/find.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/drivers/hd44780/identify.h"
#include "daemon/log.h"
#include "daemon/tools/owner.h"
#include "daemon/tools/setup/ask.h"
#include "daemon/tools/survey.h"

enum { MAX_CHOICES = 64 };

static const char enable_i2c[] =
	"I2C is not enabled. For an I2C display (four wires: GND, VCC, SDA, SCL), run\n\n"
	"    sudo raspi-config nonint do_i2c 0    # on a Raspberry Pi\n"
	"    sudo modprobe i2c-dev                # elsewhere\n\n"
	"and then this again.";

static const char check_the_wires[] =
	"No display answers on I2C. If yours has four wires, switch off and check them:\n"
	"on a Raspberry Pi, GND goes to pin 6, VCC to 2 (5 V) or 1 (3.3 V), SDA to 3 and\n"
	"SCL to 5. SDA and SCL are easily swapped.";

/* A line of the menu: an address that answers, or else a kind that cannot be found. */
struct choice {
	const struct finding *finding;
	const struct kind *kind;
};

struct draft find_draft(const struct candidates *candidates, const struct kind *kind)
{
	struct draft draft = { 0 };

	draft_set_all(&draft, kind->keys);
	for (int i = 0; i < candidates->place.count; i++)
		draft_put(&draft, &candidates->place.keys[i]);
	return draft;
}

static bool may_be(const struct kind *kind, const struct identified *identified, int address)
{
	if (kind->question || kind->found_as != identified->bus)
		return false;
	if (address < kind->first_address || address > kind->last_address)
		return false;
	return !identified->board || !strcmp(identified->board, kind->name);
}

static bool identify_finding(const struct finding *finding, struct candidates *candidates)
{
	struct identified identified;
	struct panel_settings panel;
	struct reason why;
	char address[16];

	if (!identify(finding->device, finding->address, &identified, &why)) {
		log_error("%s", why.text);
		return false;
	}
	snprintf(address, sizeof address, "0x%02x", finding->address);
	draft_set(&candidates->place, "device", finding->device);
	draft_set(&candidates->place, "address", address);
	for (const struct kind *kind = kinds; kind->name; kind++) {
		struct draft draft = find_draft(candidates, kind);

		/* A family that this build leaves out has no valid draft. */
		if (may_be(kind, &identified, finding->address) &&
		    draft_panel(&draft, &panel, &why))
			candidates->list[candidates->count++] = kind;
	}
	return candidates->count > 0;
}

/* Gives each of the kind's wanted keys a word of the answer. */
static bool take_words(const struct kind *kind, const char *words, struct candidates *candidates,
                       struct reason *why)
{
	const char *names = kind->wanted;
	char name[32], word[DEVICE_NAME_SIZE];
	struct panel_settings panel;

	while (config_next_item(&names, name, sizeof name)) {
		if (!config_next_item(&words, word, sizeof word))
			return reason_set(why, "too few values");
		draft_set(&candidates->place, name, word);
	}
	if (config_next_item(&words, word, sizeof word))
		return reason_set(why, "too many values");

	struct draft draft = find_draft(candidates, kind);

	return draft_panel(&draft, &panel, why);
}

static bool ask_place(const struct kind *kind, struct candidates *candidates)
{
	struct answer answer;
	struct reason why;

	candidates->list[candidates->count++] = kind;
	putchar('\n');
	while (ask_text(kind->question, kind->usual, &answer)) {
		if (take_words(kind, answer.text, candidates, &why))
			return true;
		printf("That cannot be: %s.\n", why.text);
	}
	return false;
}

static bool choose_from_menu(const struct survey *survey, bool with_findings,
                             struct candidates *candidates)
{
	struct choice choices[MAX_CHOICES];
	int count = 0, number;

	putchar('\n');
	for (size_t i = 0; with_findings && i < survey->count && count < MAX_CHOICES / 2; i++) {
		const struct finding *finding = &survey->findings[i];

		if (finding->kind != FOUND_ANSWER)
			continue;
		choices[count++] = (struct choice){ .finding = finding };
		printf("  %2d  The device at 0x%02x on %s, which will be written to\n", count,
		       finding->address, finding->device);
	}
	for (const struct kind *kind = kinds; kind->name; kind++) {
		if (!kind->question)
			continue;
		choices[count++] = (struct choice){ .kind = kind };
		printf("  %2d  %s\n", count, kind->name);
	}
	puts("   0  None of these: stop\n");
	if (!ask_number("Which is your display?", "0", count, &number) || !number)
		return false;
	if (choices[number - 1].finding)
		return identify_finding(choices[number - 1].finding, candidates);
	return ask_place(choices[number - 1].kind, candidates);
}

static void explain_silence(const struct survey *survey)
{
	if (survey_has_no_bus(survey)) {
		puts(enable_i2c);
	} else if (survey_first(survey, FOUND_CLOSED_BUS)) {
		puts("Run this with sudo to look there.");
	} else if (!survey_first(survey, FOUND_TAKEN)) {
		puts(check_the_wires);
		if (access("/dev/i2c-1", F_OK))
			puts("A Pi's header is /dev/i2c-1, which is missing here. To enable it:\n\n"
			     "    sudo raspi-config nonint do_i2c 0");
	}
}

/* Returns whether a running lcdmuxd has a display. */
static bool report_obstacles(const struct survey *survey)
{
	bool is_held = false;

	for (size_t i = 0; i < survey->count; i++) {
		const struct finding *finding = &survey->findings[i];

		if (finding->kind == FOUND_CLOSED_BUS)
			printf("Cannot look: %s.\n", finding->why.text);
		if (finding->kind != FOUND_TAKEN)
			continue;
		printf("At 0x%02x, %s.\n", finding->address, finding->why.text);
		if (owner_explain(&finding->why))
			is_held = true;
	}
	return is_held;
}

static bool choose(const struct survey *survey, struct candidates *candidates)
{
	const struct finding *first = survey_first(survey, FOUND_ANSWER);
	bool is_held = report_obstacles(survey), agreed;

	if (!first && is_held)
		return false;
	if (!first) {
		explain_silence(survey);
		puts("\nDisplays of other kinds cannot be detected, so choose yours if it is "
		     "here.");
		return choose_from_menu(survey, false, candidates);
	}
	if (survey_count(survey, FOUND_ANSWER) > 1) {
		puts("Several devices answer. A backpack is usually at 0x27 or 0x3f. Choose only "
		     "a\n"
		     "display: writing to a relay board, say, would switch it.");
		return choose_from_menu(survey, true, candidates);
	}
	printf("Something answers at 0x%02x on %s. The next step writes to it, which is\n"
	       "harmless to a display, but would switch a relay board, say.\n\n",
	       first->address, first->device);
	if (!ask_yes("Is that your display? (y/n)", NULL, &agreed))
		return false;
	if (agreed)
		return identify_finding(first, candidates);
	return choose_from_menu(survey, false, candidates);
}

bool find_display(struct candidates *candidates)
{
	struct survey survey = survey_take("", ANY_ADDRESS);
	bool found = choose(&survey, candidates);

	free(survey.findings);
	return found;
}
