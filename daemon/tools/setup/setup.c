#include "daemon/tools/setup/setup.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"
#include "daemon/tools/owner.h"
#include "daemon/tools/pattern.h"
#include "daemon/tools/setup/ask.h"
#include "daemon/tools/setup/find.h"
#include "daemon/tools/setup/save.h"
#include "daemon/tools/setup/service.h"

/* How long each candidate shows its number. */
#define TURN (2 * SECOND)
/* All that one controller holds, so that a display of any size is filled to its edges. */
#define WHOLE_MEMORY "40x2"

static const char contrast_hint[] =
	"If an LCD is blank or shows only blocks, slowly turn its contrast screw (the small\n"
	"blue part on a backpack) from one end to the other until text appears.";

static const char nothing_seen[] =
	"\nThe display takes no text yet. The usual causes:\n"
	"  lit, but blank           the contrast, or a 5 V module on 3.3 V\n"
	"  blocks in the first row  a loose solder joint, R/W not low, or an unusual pin map\n"
	"  rubbish                  long wires, or a slow controller\n"
	"hardware.md, in the documentation, has the keys for the last two.";

static const struct {
	enum rom rom;
	const char *looks;
} roms[] = {
	{ ROM_A00, "two Japanese letters and an alpha (the usual)" },
	{ ROM_A02, "an omega, a C with a tail, an a with an accent" },
	{ ROM_0B, "a division sign, an arrow, a beta" },
	{ ROM_CYRILLIC, "three Russian letters" },
	{ ROM_ST7032, "two Japanese letters and an a with an accent" },
};

struct setup {
	struct writer *writer;
	const struct kind *kind;
	struct draft draft;
	struct panel_settings panel; /* as last shown */
	struct frame frame;
};

/* Shows a line of ASCII, or the pattern if `text` is NULL. */
static bool show(struct setup *setup, const struct draft *draft, const char *text)
{
	struct frame *frame = &setup->frame;
	struct reason why;

	if (draft_panel(draft, &setup->panel, &why) &&
	    pattern_open(setup->writer, &setup->panel, &why)) {
		if (text)
			frame_init(frame, setup->panel.cols, setup->panel.rows);
		else
			pattern_draw(frame, &setup->panel);
		for (int col = 0; text && text[col] && col < frame->cols; col++)
			frame->cells[0][col].ch = (uint8_t)text[col];
		if (pattern_show(setup->writer, &setup->panel, frame, &why))
			return true;
	}
	log_error("cannot draw: %s", why.text);
	owner_explain(&why);
	return false;
}

/* The pattern, on a display whose size may not be known. */
static bool show_ruler(struct setup *setup)
{
	struct draft draft = setup->draft;
	struct panel_settings panel;
	struct reason why;

	if (setup->kind->asks & ASK_SIZE)
		draft_set(&draft, "size", WHOLE_MEMORY);
	if (!draft_panel(&draft, &panel, &why))
		draft = setup->draft;
	return show(setup, &draft, NULL);
}

/* Only the right candidate's number can be read, so one question settles it. */
static bool ask_candidate(struct setup *setup, const struct candidates *candidates, int *number)
{
	char text[32];
	int turn = 0;

	printf("\nIt can be one of %d kinds. They now take turns of %d seconds, and the right one\n"
	       "shows \"Type\" and its number. If several do, take the lowest that is clear and "
	       "lit.\n"
	       "%s\n\nWhich number does the display show? (0 for none) ",
	       candidates->count, (int)(TURN / SECOND), contrast_hint);
	do {
		const struct kind *kind = candidates->list[turn];
		struct draft draft = find_draft(candidates, kind);

		snprintf(text, sizeof text, "Type %d %s", turn + 1,
		         kind->proviso ? kind->proviso : "");
		if (!show(setup, &draft, text))
			return false;
		turn = (turn + 1) % candidates->count;
	} while (!ask_is_answered(TURN));
	return ask_number(NULL, NULL, candidates->count, number);
}

static bool ask_light(struct setup *setup)
{
	bool lit;

	putchar('\n');
	if (!ask_yes("Is the display's backlight on? (y/n)", "y", &lit))
		return false;
	if (lit)
		return true;
	draft_set(&setup->draft, "pins.backlight_active",
	          setup->panel.bus.light_active_low ? "high" : "low");
	puts("Then its switch works the other way round, and it should come on now. If it does\n"
	     "not, fit the jumper on the backpack, and run this again.");
	return show_ruler(setup);
}

static bool ask_linear(struct setup *setup)
{
	bool linear;

	if (!ask_yes("Does the ruler run on to 15, rather than start again with +2? (y/n)", NULL,
	             &linear))
		return false;
	if (linear)
		draft_set(&setup->draft, "linear", "yes");
	return true;
}

static bool ask_size(struct setup *setup)
{
	struct panel_settings panel;
	struct answer answer;
	struct reason why;
	char size[32];

	puts("\nThe display's top row should now be a ruler, on which each number ends in the\n"
	     "column that it names:\n\n"
	     "    +1..5...10...15.        16 columns\n"
	     "    +1..5...10...15...20    20 columns\n");
	while (ask_text("How many columns and rows? (such as 16x2 or 20x4; 0 if there is no ruler)",
	                NULL, &answer)) {
		if (!strcmp(answer.text, "0")) {
			puts(nothing_seen);
			return false;
		}
		draft_set(&setup->draft, "size", answer.text);
		if (!draft_panel(&setup->draft, &panel, &why)) {
			printf("That cannot be: %s.\n", why.text);
			continue;
		}
		snprintf(size, sizeof size, "%dx%d", panel.cols, panel.rows);
		draft_set(&setup->draft, "size", size);
		if (!strcmp(size, "16x1"))
			return ask_linear(setup);
		return true;
	}
	return false;
}

/* `*fits` is whether the user sees the pattern as it is printed. */
static bool ask_rom(struct setup *setup, bool *fits)
{
	int number;

	puts("The three characters after the last row's number tell which letters it has built "
	     "in:\n");
	for (size_t i = 0; i < COUNT(roms); i++) {
		printf("  %2zu  ", i + 1);
		pattern_print_telltales(roms[i].rom);
		printf("  %s\n", roms[i].looks);
	}
	puts("   0  The rest of the picture is wrong: go back\n");
	if (!ask_number("Which do you see?", "1", COUNT(roms), &number))
		return false;
	*fits = number > 0;
	if (!*fits)
		return true;

	enum rom rom = roms[number - 1].rom;

	draft_set(&setup->draft, "rom", rom_names[rom]);
	/* An ST7032 that has been started once passes for an AiP31068, until its power is cut. */
	if (rom == ROM_ST7032 && setup->panel.bus.controller == CONTROLLER_AIP31068)
		draft_set(&setup->draft, "controller", "st7032");
	return true;
}

static bool ask_about_pattern(struct setup *setup, bool *fits)
{
	if (!show(setup, &setup->draft, NULL))
		return false;
	puts("\nThe display should now look like this, with a + in each corner:\n");
	pattern_print(&setup->frame, setup->panel.rom);
	putchar('\n');
	if (setup->kind->asks & ASK_ROM)
		return ask_rom(setup, fits);
	return ask_yes("Does it? (y/n)", "y", fits);
}

static bool ask_about_glass(struct setup *setup)
{
	const struct draft unmeasured = setup->draft;
	bool asks_size = setup->kind->asks & ASK_SIZE, fits = false;

	for (;;) {
		if (asks_size && !ask_size(setup))
			return false;
		if (!ask_about_pattern(setup, &fits))
			return false;
		if (fits || !asks_size)
			break;
		setup->draft = unmeasured;
		if (!show_ruler(setup))
			return false;
	}
	if (!fits)
		puts(nothing_seen);
	return fits;
}

static bool interview(struct setup *setup)
{
	struct candidates candidates = { .count = 0 };
	int number = 1;

	if (!find_display(&candidates))
		return false;
	if (candidates.count > 1 && !ask_candidate(setup, &candidates, &number))
		return false;
	if (!number) {
		puts(nothing_seen);
		return false;
	}
	setup->kind = candidates.list[number - 1];
	setup->draft = find_draft(&candidates, setup->kind);
	if (!show_ruler(setup))
		return false;
	/* Choosing among several candidates has settled the light and the contrast. */
	if (candidates.count == 1 && setup->kind->asks & ASK_LIGHT && !ask_light(setup))
		return false;
	if (candidates.count == 1 && setup->kind->asks & ASK_SIZE)
		printf("\n%s\n", contrast_hint);
	if (!ask_about_glass(setup))
		return false;
	return show(setup, &setup->draft, "Ready");
}

static bool save(const struct setup *setup, const char *path)
{
	char backup[PATH_MAX];
	struct reason why;

	if (!save_draft(path, &setup->draft, backup, &why)) {
		log_error("%s", why.text);
		return false;
	}
	printf("\nSaved in %s:\n\n", path);
	draft_print(&setup->draft, stdout);
	putchar('\n');
	if (*backup)
		printf("Its other settings stay, and the old file is now %s.\n", backup);
	if (setup->kind->note)
		puts(setup->kind->note);

	struct config *config = config_load(path, NULL, &why);

	if (!config)
		log_warning("one of those other settings may need changing: %s", why.text);
	config_free(config);
	return true;
}

static bool start(const char *path)
{
	struct service service;

	if (!service_find(&service, path)) {
		printf("No systemd service reads that file. To start the daemon yourself:\n\n"
		       "    lcdmuxd --config %s &\n    lcdmux notify Hello\n",
		       path);
		return true;
	}
	if (!service_start(&service)) {
		log_error("the service did not start; journalctl -u %s tells why", service.name);
		return false;
	}

	const char *instance = strchr(service.name, '@');

	printf("The service %s is running, and will start at boot. Try:\n\n    sudo lcdmux ",
	       service.name);
	if (instance)
		printf("--connect /run/lcdmux/%s.sock ", instance + 1);
	puts("notify Hello\n\nMembers of the group lcdmux need no sudo.");
	return true;
}

int setup_run(const char *path)
{
	struct reason why;

	if (!save_is_possible(path, &why)) {
		log_error("%s", why.text);
		return EXIT_FAILURE;
	}
	ask_begin();
	puts("This finds your display, asks what it shows, and saves the settings.\n"
	     "Enter takes an answer in [brackets]. Ctrl-C stops, with nothing saved.\n");

	struct setup setup = { .writer = writer_new() };
	bool settled = interview(&setup);

	writer_free(setup.writer); /* so that the service can have the display */
	if (!settled) {
		puts("Nothing was saved.");
		return EXIT_FAILURE;
	}
	if (!save(&setup, path))
		return EXIT_FAILURE;
	return start(path) ? EXIT_SUCCESS : EXIT_FAILURE;
}
