#include "daemon/drivers/hd44780/runs.h"

/* How many writes take the counter from one place to another, or -1 if none do. */
static int distance(int from, int to)
{
	if (from == NOWHERE || (from < DDRAM_SIZE) != (to < DDRAM_SIZE))
		return -1;
	if (to >= from)
		return to - from;
	return to < DDRAM_SIZE ? to - from + DDRAM_SIZE : -1; /* only DDRAM is a ring */
}

/* A way of getting ready to write at a place. */
struct approach {
	int64_t cost;
	int rewrites; /* of the bytes that lie between; none for a jump */
};

static struct approach approach(const struct bus_costs *costs, bool after_data, int from, int to)
{
	int gap = distance(from, to);
	struct approach jump = { (int64_t)costs->command + costs->to_data, 0 };
	struct approach rewrite = { (int64_t)gap * costs->data, gap };

	if (after_data)
		jump.cost += costs->to_command;
	else
		rewrite.cost += costs->to_data;
	return gap >= 0 && rewrite.cost < jump.cost ? rewrite : jump;
}

static struct approach approach_now(const struct batch *batch, int chip, int to)
{
	return approach(&batch->traits.costs, batch->traits.after_data,
	                batch->shadows[chip].counter, to);
}

/*
 * Which of the places to write first. A pass round the ring crosses every gap but the one before
 * its start, so the best start is where reaching it costs least compared with that gap.
 */
static int best_start(const struct batch *batch, int chip, const int *places, int count)
{
	int64_t least = INT64_MAX;
	int start = 0;

	for (int i = 0; i < count; i++) {
		int previous = places[i ? i - 1 : count - 1];
		int64_t gap =
			approach(&batch->traits.costs, true, geometry_next(previous), places[i])
				.cost;
		int64_t cost = approach_now(batch, chip, places[i]).cost - gap;

		if (cost < least) {
			least = cost;
			start = i;
		}
	}
	return start;
}

void runs_write(struct batch *batch, int chip, const int16_t *values, int first, int end)
{
	const struct shadow *shadow = &batch->shadows[chip];
	int places[DDRAM_SIZE], count = 0;

	for (int place = first; place < end; place++)
		if (values[place] != ANY && values[place] != shadow->memory[place])
			places[count++] = place;

	int start = best_start(batch, chip, places, count);

	for (int i = 0; i < count; i++) {
		int place = places[(start + i) % count], between = shadow->counter;

		for (int n = approach_now(batch, chip, place).rewrites; n > 0; n--) {
			batch_write(batch, chip, between, shadow->memory[between]);
			between = geometry_next(between);
		}
		batch_write(batch, chip, place, (uint8_t)values[place]);
	}
}
