#include "daemon/display/fit.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "daemon/display/charset/fallback.h"
#include "daemon/display/demands.h"
#include "daemon/display/gaps.h"
#include "daemon/display/scroll_detect.h"

/* For taking a slot from a glyph while text scrolls. Only a word is worth the first of these. */
enum { EVICT_OPTIONAL = 1000, EVICT_NEEDED = 1000000 };

/* While text scrolls, optional glyphs leave this many slots for the words still to come. */
enum { SPARE_SLOTS = 3 };

struct dots_set {
	int count;
	uint8_t list[MAX_CELLS][DOT_ROWS];
};

/* How a bank's last frame was fitted. */
struct history {
	struct dots_set drawn;
	struct dots_set refused; /* glyphs for which some cell made do with another form */
};

struct fit {
	struct glyph_limits limits;
	struct forms_cache cache;
	struct scroll_detector detector;
	struct history banks[MAX_ROWS];
	uint32_t in_latin[MAX_ROWS][MAX_COLS]; /* letters that were last spelt by sound; else 0 */
	struct problem problem;
};

/* What the cells of a frame make of one glyph. */
struct usage {
	bool moving;
	bool needed; /* without it some text would not read as it should; or else it is optional */
	bool bar;
};

static bool set_has(const struct dots_set *set, const uint8_t *dots)
{
	for (int i = 0; i < set->count; i++)
		if (!memcmp(set->list[i], dots, DOT_ROWS))
			return true;
	return false;
}

static void set_add(struct dots_set *set, const uint8_t *dots)
{
	if (!set_has(set, dots))
		memcpy(set->list[set->count++], dots, DOT_ROWS);
}

static void note_usage(struct usage *usages, const struct demand *demand, const struct cell *cell)
{
	static const struct choice none;
	int from_rom = choice_candidate(&none, demand, 0);
	bool needed = from_rom < 0 || demand->candidates[from_rom].loss > LOSS_SLIGHT;

	for (int i = 0; i < demand->count && i != from_rom; i++) {
		struct usage *usage = &usages[demand->candidates[i].glyph];

		usage->moving |= cell->moving;
		usage->needed |= needed;
		usage->bar |= demands_is_bar(cell);
	}
}

/* Whether a scrolling letter was spelt by sound where it stood before. */
static bool was_in_latin(const struct fit *fit, const struct frame *frame, int row, int col)
{
	const struct cell *cell = &frame->cells[row][col];
	int from = col + fit->detector.step[row];

	if (!cell->moving || from < 0 || from >= frame->cols)
		return false;
	return fit->in_latin[row][from] == cell->ch;
}

/* Holds what is on the glass to the form that it has. Bars are free to change. */
static void hold_forms(struct fit *fit, const struct history *history, const struct frame *frame,
                       struct usage *usages)
{
	struct problem *problem = &fit->problem;

	for (int g = 0; g < problem->group_count; g++) {
		struct demand_group *group = &problem->groups[g];
		const struct demand *demands = problem->demands;

		for (int i = group->first; i < group->end; i++)
			group->failed |= was_in_latin(fit, frame, demands[i].row, demands[i].col);
		for (int i = group->first; i < group->end && !group->failed; i++)
			note_usage(usages, &demands[i],
			           &frame->cells[demands[i].row][demands[i].col]);
	}
	for (int i = 0; i < problem->glyph_count; i++) {
		struct glyph_need *glyph = &problem->glyphs[i];

		if (usages[i].bar)
			continue;
		if (set_has(&history->drawn, glyph->dots))
			glyph->eviction = usages[i].needed ? EVICT_NEEDED : EVICT_OPTIONAL;
		else
			glyph->barred = usages[i].moving && set_has(&history->refused, glyph->dots);
	}
}

/* Gives up optional glyphs that have only just scrolled in, before they could cost a word. */
static void leave_spare_slots(struct choice *choice, const struct problem *problem,
                              const struct usage *usages)
{
	int spare = problem->slots;
	bool rom_suffices = true;

	for (int i = 0; i < problem->glyph_count; i++) {
		if (choice->chosen[i] && (usages[i].moving || problem->glyphs[i].eviction))
			spare--;
		if (usages[i].moving && usages[i].needed)
			rom_suffices = false;
	}
	if (rom_suffices)
		return;
	for (int i = problem->glyph_count - 1; i >= 0 && spare < SPARE_SLOTS; i--) {
		bool optional = usages[i].moving && !usages[i].needed && !usages[i].bar;

		if (choice->chosen[i] && optional && !problem->glyphs[i].eviction) {
			choice->chosen[i] = false;
			spare++;
		}
	}
}

static bool is_capital(uint32_t ch)
{
	return utf8proc_toupper((int32_t)ch) == (int32_t)ch;
}

/* The index of the first candidate that is to be had and is a capital, or -1. */
static int capital_candidate(const struct choice *choice, const struct demand *demand)
{
	int index = choice_candidate(choice, demand, 0);

	while (index >= 0 && !is_capital(demand->candidates[index].ch))
		index = choice_candidate(choice, demand, index + 1);
	return index;
}

/* ПРИВЕТ reads better than ПрИВеТ. A word that scrolls is left alone, as its end is unknown. */
static bool goes_in_capitals(const struct choice *choice, const struct problem *problem,
                             const struct demand_group *group, const struct frame *frame)
{
	bool mixed = false;

	for (int i = group->first; i < group->end; i++) {
		const struct demand *demand = &problem->demands[i];
		const struct cell *cell = &frame->cells[demand->row][demand->col];
		int capital = capital_candidate(choice, demand);

		if (cell->moving || capital < 0)
			return false;
		if (!is_capital(cell->ch) && capital == choice_candidate(choice, demand, 0))
			mixed = true;
	}
	return mixed;
}

static void apply_group(struct fit *fit, struct history *history, const struct choice *choice,
                        const struct demand_group *group, struct frame *frame)
{
	const struct problem *problem = &fit->problem;
	bool capitals = goes_in_capitals(choice, problem, group, frame);

	for (int i = group->first; i < group->end; i++) {
		const struct demand *demand = &problem->demands[i];
		struct cell *cell = &frame->cells[demand->row][demand->col];
		int index = capitals ? capital_candidate(choice, demand)
		                     : choice_candidate(choice, demand, 0);
		const struct candidate *used = &demand->candidates[index],
				       *best = demand->candidates;

		/* A bitmap keeps its own stand-in, though another cell may have the same dots. */
		*cell = (struct cell){ .ch = cell->bitmap && !used->loss ? cell->ch : used->ch,
			               .moving = cell->moving };
		if (used->glyph != NO_GLYPH) {
			cell->bitmap = true;
			memcpy(cell->dots, problem->glyphs[used->glyph].dots, DOT_ROWS);
			set_add(&history->drawn, cell->dots);
		}
		if (used != best && best->glyph != NO_GLYPH)
			set_add(&history->refused, problem->glyphs[best->glyph].dots);
	}
}

static void spell_by_sound(struct fit *fit, const struct demand_group *group, struct frame *frame)
{
	for (int i = group->first; i < group->end; i++) {
		const struct demand *demand = &fit->problem.demands[i];
		struct cell *cell = &frame->cells[demand->row][demand->col];
		uint32_t sound = fallback_sound(cell->ch);

		fit->in_latin[demand->row][demand->col] = cell->ch;
		cell->ch = sound ? sound : rom_spelling(fit->cache.rom, cell->ch);
	}
}

static bool is_scrolling(const struct frame *frame, int top, int end)
{
	for (int row = top; row < end; row++)
		for (int col = 0; col < frame->cols; col++)
			if (frame->cells[row][col].moving)
				return true;
	return false;
}

/* True if the bank might be drawn better once its scrolling has stopped. */
static bool fit_bank(struct fit *fit, struct frame *frame, int top)
{
	struct history *history = &fit->banks[top / fit->limits.bank_rows];
	struct problem *problem = &fit->problem;
	int end = MIN(top + fit->limits.bank_rows, frame->rows);
	bool scrolling = is_scrolling(frame, top, end);
	struct usage usages[MAX_CELLS] = { 0 };
	struct choice choice = { 0 };

	demands_read(problem, &fit->cache, frame, top, end);
	if (scrolling)
		hold_forms(fit, history, frame, usages);
	/* Of equal choices the last one stays, so that nothing flickers. */
	for (int i = 0; i < problem->glyph_count; i++)
		choice.chosen[i] = set_has(&history->drawn, problem->glyphs[i].dots);
	choice_improve(&choice, problem);
	if (scrolling)
		leave_spare_slots(&choice, problem, usages);

	history->drawn.count = history->refused.count = 0;
	memset(fit->in_latin[top], 0, (size_t)(end - top) * sizeof fit->in_latin[0]);
	for (int i = 0; i < problem->group_count; i++) {
		if (choice_serves(&choice, problem, &problem->groups[i]))
			apply_group(fit, history, &choice, &problem->groups[i], frame);
		else
			spell_by_sound(fit, &problem->groups[i], frame);
	}
	return scrolling && choice_loss(&choice, problem) > 0;
}

static void draw_in_font(struct frame *frame)
{
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			struct cell *cell = &frame->cells[row][col];

			if (cell->bitmap)
				continue;
			cell->ch = font_spelling(cell->ch);
			cell->bitmap = true;
			memcpy(cell->dots, font_find(cell->ch), DOT_ROWS);
		}
	}
}

static void respell_barred(const struct fit *fit, struct frame *frame)
{
	enum rom rom = fit->cache.rom;

	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			struct cell *cell = &frame->cells[row][col];

			while (!cell->bitmap && rom_find(rom, cell->ch) == fit->limits.barred_code)
				cell->ch = rom_spelling(rom, fallback_simpler(cell->ch));
		}
	}
}

struct fit *fit_new(enum rom rom, struct glyph_limits limits)
{
	struct fit *fit = ALLOC(struct fit);

	fit->cache.rom = rom;
	fit->problem.slots = limits.slots;
	fit->limits = limits;
	return fit;
}

void fit_free(struct fit *fit)
{
	free(fit);
}

int64_t fit_frame(struct fit *fit, const struct frame *wanted, int64_t now, struct frame *fitted)
{
	int64_t again = NEVER;

	*fitted = *wanted;
	scroll_detector_feed(&fit->detector, wanted, now);
	for (int row = 0; row < wanted->rows; row++)
		for (int col = 0; col < wanted->cols; col++)
			fitted->cells[row][col].moving =
				scroll_detector_is_moving(&fit->detector, row, col, now);
	if (fit->limits.slots == GLYPHS_UNLIMITED) {
		draw_in_font(fitted);
		gaps_draw(fitted);
		return NEVER;
	}
	for (int top = 0; top < wanted->rows; top += fit->limits.bank_rows)
		if (fit_bank(fit, fitted, top))
			again = scroll_detector_next_stop(&fit->detector, now);
	if (fit->limits.barred_code)
		respell_barred(fit, fitted);
	return again;
}
