/* The planner against an exhaustive search, and the savings that it is meant to find. */
#include <string.h>

#include "daemon/drivers/hd44780/planner.h"
#include "tests/unit/mock_panel.h"

enum { MOST_WRONG = 8, ADDRESSED = DDRAM_SIZE, LOST, COUNTERS };

/*
 * A search through every sequence of data writes and address changes, with one move at its start or
 * its end. It knows nothing of runs. The counter is ADDRESSED after an address was set: the next
 * write may then be anywhere. It is LOST after a Clear or a Return Home.
 */
struct search {
	struct bus_costs costs;
	int64_t ending; /* what the move costs, if it comes last */
	int bit[DDRAM_SIZE];
	int64_t reached[1 << MOST_WRONG][COUNTERS][2];
	int64_t best;
};

static void explore(struct search *search, int wrong, int counter, bool after_data, int64_t cost)
{
	const struct bus_costs *costs = &search->costs;
	int64_t *reached = &search->reached[wrong][counter][after_data];
	int64_t to_command = after_data ? costs->to_command : 0;
	int64_t write = costs->data + (after_data ? 0 : costs->to_data);

	if (cost + (int64_t)__builtin_popcount((unsigned)wrong) * costs->data >= search->best ||
	    (*reached && *reached <= cost + 1))
		return;
	*reached = cost + 1;
	if (!wrong)
		search->best = MIN(search->best,
		                   cost + (search->ending ? to_command + search->ending : 0));
	for (int place = 0; place < DDRAM_SIZE; place++)
		if (counter == place || counter == ADDRESSED)
			explore(search, wrong & ~search->bit[place], (place + 1) % DDRAM_SIZE, true,
			        cost + write);
	explore(search, wrong, ADDRESSED, false, cost + to_command + costs->command);
}

struct move {
	int64_t cost;
	int shift;
	bool homes, clears;
};

static void search_move(struct search *search, const struct batch *batch,
                        const struct target *target, struct move move)
{
	const struct shadow *shadow = batch->shadows;
	bool after_data = batch->traits.after_data;
	int length = batch->geometry.line_length, count = 0;

	memset(search->bit, 0, sizeof search->bit);
	for (int cell = 0; cell < DDRAM_SIZE; cell++) {
		int place = cell / length * length + (cell + move.shift) % length;
		int held = move.clears ? ' ' : shadow->memory[place];

		if (target->memory[cell] != ANY && target->memory[cell] != held)
			search->bit[place] = 1 << count++ % MOST_WRONG;
	}
	if (move.cost + (int64_t)count * search->costs.data >= search->best)
		return;
	assert_true(count <= MOST_WRONG);
	for (int last = 0; last <= (move.cost && !move.clears); last++) {
		bool first = move.cost && !last;

		memset(search->reached, 0, sizeof search->reached[0] << count);
		search->ending = last ? move.cost : 0;
		explore(search, (1 << count) - 1, first && move.homes ? LOST : shadow->counter,
		        after_data && !first,
		        first ? move.cost + (after_data ? search->costs.to_command : 0) : 0);
	}
}

static bool clear_is_allowed(const struct batch *batch, const struct target *target)
{
	int length = batch->geometry.line_length, cells = 0, changed = 0, kept = 0;

	for (int cell = 0; cell < DDRAM_SIZE; cell++) {
		int place = cell / length * length + (cell + batch->shadows->shift) % length;
		int held = batch->shadows->memory[place], wanted = target->memory[cell];

		cells += wanted != ANY;
		changed += wanted != ANY && wanted != held;
		kept += wanted == held && held != ' ';
	}
	return 2 * changed > cells || changed > 4 * kept;
}

/* The cost of the cheapest sequence, or `bound` if none costs less. */
static int64_t least_cost(const struct batch *batch, const struct target *target, int64_t bound)
{
	static struct search search;
	struct bus_costs costs = batch->traits.costs;
	int length = batch->geometry.line_length;

	search.costs = costs;
	search.best = bound;
	for (int steps = 0; steps < length; steps++)
		search_move(
			&search, batch, target,
			(struct move){ .cost = (int64_t)MIN(steps, length - steps) * costs.command,
		                       .shift = batch->shadows->shift + steps });
	search_move(&search, batch, target, (struct move){ costs.clear, 0, true, false });
	if (clear_is_allowed(batch, target))
		search_move(&search, batch, target, (struct move){ costs.clear, 0, true, true });
	return search.best;
}

static struct batch random_batch(uint64_t *seed)
{
	static const int sizes[][2] = { { 8, 1 }, { 4, 2 }, { 2, 4 }, { 20, 4 } };
	const int *size = sizes[random_below(seed, COUNT(sizes))];
	struct panel_settings settings = { .cols = size[0], .rows = size[1] };
	struct batch batch = {
		.geometry = geometry_of(&settings),
		.traits.costs = { 2 + random_below(seed, 8), 2 + random_below(seed, 4),
		                  4 + random_below(seed, 30), random_below(seed, 6),
		                  random_below(seed, 6) },
		.traits.after_data = random_below(seed, 2),
	};
	int letters = size[0] * size[1] > MOST_WRONG ? 200 : 1 + random_below(seed, 5);

	batch.shadows->control = DISPLAY_ON;
	batch.shadows->counter = random_below(seed, DDRAM_SIZE);
	batch.shadows->shift = random_below(seed, batch.geometry.line_length);
	for (int place = 0; place < DDRAM_SIZE; place++)
		batch.shadows->memory[place] = (uint8_t)(' ' + random_below(seed, letters + 1));
	return batch;
}

/* On a small panel anything; on a large one, a few changes. */
static struct target random_target(uint64_t *seed, const struct batch *batch)
{
	const struct geometry *geometry = &batch->geometry;
	bool small = geometry->cols * geometry->rows <= MOST_WRONG;
	int shift = batch->shadows->shift + (small ? random_below(seed, 7) - 3 : 0);
	struct target target = { .control = DISPLAY_ON };

	for (int cell = 0; cell < MEMORY_SIZE; cell++)
		target.memory[cell] = ANY;
	for (int cell = 0; cell < DDRAM_SIZE; cell++)
		if (cell % geometry->line_length < geometry->window)
			target.memory[cell] =
				batch->shadows->memory[geometry_along(geometry, cell, shift)];
	for (int n = random_below(seed, small ? 16 : 7); n > 0; n--)
		target.memory[geometry_place(geometry, random_below(seed, geometry->rows),
		                             random_below(seed, geometry->cols))] =
			random_below(seed, 3) ? ' ' : 'x';
	return target;
}

static void no_sequence_is_cheaper(UNUSED void **state)
{
	uint64_t seed = 3, shifts = 0, clears = 0;

	for (int n = 0; n < 1500; n++) {
		struct batch batch = random_batch(&seed);
		struct target target = random_target(&seed, &batch);
		struct batch before = batch;

		planner_draw(&batch, 0, &target);
		assert_int_equal(batch.cost, least_cost(&before, &target, batch.cost + 1));
		shifts += batch.counters.shifts > 0;
		clears += batch.counters.clears;
	}
	assert_true(shifts > 100 && clears > 10);
}

static void a_run_flows_through_the_ends_of_lines(UNUSED void **state)
{
	struct bus *mock = mock_new(20, 4);

	mock_print(mock, 0, "     stays");
	mock_start(mock);
	for (int row = 0; row < 4; row++) {
		static const int next_row[] = { 2, 3, 1, 0 };

		mock->frame.cells[row][19].ch = mock->frame.cells[next_row[row]][0].ch = 'x';
		assert_int_equal(mock_draw(mock), 3);
		assert_true(mock_is_right(mock));
	}
	mock_free(mock);
}

static void a_ticker_step_is_two_instructions_either_way(UNUSED void **state)
{
	static const char ticker[] =
		"Backup of /srv finished in 41 min, 212 GiB written, 0 errors. Next "
		"run on Tuesday at 02:00, unless the disk is away.";

	for (int step = -1; step <= 1; step += 2) {
		struct bus *mock = mock_new(16, 2);
		int instructions = 0, steps = 90, first = step > 0 ? 0 : steps;

		mock_print(mock, 0, ticker + first);
		mock_start(mock);
		for (int n = 1; n <= steps; n++) {
			mock_print(mock, 0, ticker + first + n * step);
			instructions += mock_draw(mock);
			assert_true(mock_is_right(mock));
		}
		/* Rightwards, the counter runs the wrong way, so that each step needs an address.
		 */
		assert_true(instructions <= steps * (step > 0 ? 2 : 3) + 10);
		mock_free(mock);
	}
}

static void clear_does_not_blink_text_that_stays(UNUSED void **state)
{
	struct bus *mock = mock_new(20, 4);

	mock_print(mock, 0, "A heading");
	mock_print(mock, 1, "01234567890123456789");
	mock_start(mock);
	mock_print(mock, 1, "");
	mock_draw(mock);
	assert_int_equal(mock->models[0].clears, 1);
	mock_print(mock, 0, "");
	assert_int_equal(mock_draw(mock), 1);
	assert_int_equal(mock->models[0].clears, 2);
	mock_free(mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_sequence_is_cheaper),
		cmocka_unit_test(a_run_flows_through_the_ends_of_lines),
		cmocka_unit_test(a_ticker_step_is_two_instructions_either_way),
		cmocka_unit_test(clear_does_not_blink_text_that_stays),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
