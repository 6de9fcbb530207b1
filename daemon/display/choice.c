/*
 * Trying every set of glyphs would take too long. So all are chosen, and the least missed is
 * dropped until they fit. Then each group in turn is given what it lacks, at the cost of the least
 * missed others, for as long as that helps.
 */
#include "daemon/display/choice.h"

#include <string.h>

int choice_candidate(const struct choice *choice, const struct demand *demand, int first)
{
	for (int i = first; i < demand->count; i++) {
		int glyph = demand->candidates[i].glyph;

		if (glyph == NO_GLYPH || choice->chosen[glyph])
			return i;
	}
	return -1;
}

bool choice_serves(const struct choice *choice, const struct problem *problem,
                   const struct demand_group *group)
{
	for (int i = group->first; i < group->end; i++)
		if (choice_candidate(choice, &problem->demands[i], 0) < 0)
			return false;
	return !group->failed;
}

static int group_loss(const struct choice *choice, const struct problem *problem,
                      const struct demand_group *group)
{
	int loss = 0;

	for (int i = group->first; i < group->end; i++) {
		const struct demand *demand = &problem->demands[i];
		int used = choice_candidate(choice, demand, 0);

		if (used < 0 || group->failed)
			return group->loss;
		loss += demand->candidates[used].loss;
	}
	return loss;
}

int choice_loss(const struct choice *choice, const struct problem *problem)
{
	int loss = 0;

	for (int i = 0; i < problem->group_count; i++)
		loss += group_loss(choice, problem, &problem->groups[i]);
	for (int glyph = 0; glyph < problem->glyph_count; glyph++)
		if (!choice->chosen[glyph])
			loss += problem->glyphs[glyph].eviction;
	return loss;
}

/* Adds to `worth`, for each chosen glyph, about what the group would lose without it. */
static void weigh_group(const struct choice *choice, const struct problem *problem,
                        const struct demand_group *group, int *worth)
{
	int vital[MAX_COLS], vital_count = 0;

	for (int i = group->first; i < group->end; i++) {
		const struct demand *demand = &problem->demands[i];
		int used = choice_candidate(choice, demand, 0);
		int glyph = demand->candidates[used].glyph;

		if (glyph == NO_GLYPH)
			continue;

		int next = choice_candidate(choice, demand, used + 1);

		if (next >= 0) {
			worth[glyph] +=
				demand->candidates[next].loss - demand->candidates[used].loss;
			continue;
		}

		int seen = 0;

		while (seen < vital_count && vital[seen] != glyph)
			seen++;
		if (seen == vital_count) {
			vital[vital_count++] = glyph;
			worth[glyph] += group->loss;
		}
	}
}

/* The chosen glyph that would be missed least, leaving out those of `spared`; or NO_GLYPH. */
static int least_missed(const struct choice *choice, const struct problem *problem,
                        const struct choice *spared)
{
	int worth[MAX_CELLS], least = NO_GLYPH;

	memset(worth, 0, sizeof worth);
	for (int i = 0; i < problem->group_count; i++)
		if (choice_serves(choice, problem, &problem->groups[i]))
			weigh_group(choice, problem, &problem->groups[i], worth);
	for (int glyph = 0; glyph < problem->glyph_count; glyph++) {
		worth[glyph] += problem->glyphs[glyph].eviction;
		if (!choice->chosen[glyph] || spared->chosen[glyph])
			continue;
		if (least == NO_GLYPH || worth[glyph] <= worth[least])
			least = glyph;
	}
	return least;
}

/* Drops glyphs until the rest fit. False if those of `spared` are too many by themselves. */
static bool shrink(struct choice *choice, const struct problem *problem,
                   const struct choice *spared)
{
	int count = 0;

	for (int glyph = 0; glyph < problem->glyph_count; glyph++)
		if (choice->chosen[glyph])
			count++;
	for (; count > problem->slots; count--) {
		int glyph = least_missed(choice, problem, spared);

		if (glyph == NO_GLYPH)
			return false;
		choice->chosen[glyph] = false;
	}
	return true;
}

/* Adds the glyph that a demand likes best, of those that it may have, and spares it. */
static void grant(struct choice *choice, const struct problem *problem, const struct demand *demand,
                  struct choice *spared)
{
	for (int i = 0; i < demand->count; i++) {
		int glyph = demand->candidates[i].glyph;

		if (glyph == NO_GLYPH)
			return;
		if (!problem->glyphs[glyph].barred) {
			choice->chosen[glyph] = spared->chosen[glyph] = true;
			return;
		}
	}
}

/* Takes `trial`, once it has been shrunk to fit, if it loses less than `*loss`. */
static void try_choice(struct choice *choice, int *loss, const struct problem *problem,
                       struct choice *trial, const struct choice *spared)
{
	if (!shrink(trial, problem, spared))
		return;

	int trial_loss = choice_loss(trial, problem);

	if (trial_loss < *loss) {
		*choice = *trial;
		*loss = trial_loss;
	}
}

/* Tries to give a group that fails the glyphs without which it does. */
static void try_rescue(struct choice *choice, int *loss, const struct problem *problem,
                       const struct demand_group *group)
{
	struct choice trial = *choice, spared = { 0 };

	for (int i = group->first; i < group->end; i++)
		if (choice_candidate(&trial, &problem->demands[i], 0) < 0)
			grant(&trial, problem, &problem->demands[i], &spared);
	try_choice(choice, loss, problem, &trial, &spared);
}

static void try_glyph(struct choice *choice, int *loss, const struct problem *problem, int glyph)
{
	struct choice trial = *choice, spared = { 0 };

	trial.chosen[glyph] = spared.chosen[glyph] = true;
	try_choice(choice, loss, problem, &trial, &spared);
}

/* Makes small changes for as long as they help. Returns the loss that is left. */
static int descend(struct choice *choice, const struct problem *problem)
{
	int loss = choice_loss(choice, problem), before;

	do {
		before = loss;
		for (int i = 0; i < problem->group_count; i++) {
			const struct demand_group *group = &problem->groups[i];

			if (!group->failed && !choice_serves(choice, problem, group))
				try_rescue(choice, &loss, problem, group);
		}
		for (int glyph = 0; glyph < problem->glyph_count; glyph++)
			if (!choice->chosen[glyph] && !problem->glyphs[glyph].barred)
				try_glyph(choice, &loss, problem, glyph);
	} while (loss < before);
	return loss;
}

void choice_improve(struct choice *choice, const struct problem *problem)
{
	struct choice fresh = { 0 }, spared = { 0 };

	for (int glyph = 0; glyph < problem->glyph_count; glyph++)
		fresh.chosen[glyph] = !problem->glyphs[glyph].barred;
	if (problem->glyph_count <= problem->slots) {
		*choice = fresh;
		return;
	}
	shrink(&fresh, problem, &spared);
	if (descend(&fresh, problem) < descend(choice, problem))
		*choice = fresh;
}
