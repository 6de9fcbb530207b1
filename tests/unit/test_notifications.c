/* Notifications on a simulated clock and glass, among other screens, keys, outages and restarts. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/screens/notification.h"
#include "daemon/screens/persist.h"
#include "tests/unit/unit.h"

enum { MOST_MESSAGES = 200, MOST_WORDS = 24, ROW_SIZE = MAX_COLS + 3 };

static int64_t now;

/* The linker puts these in the place of the real clocks. */
int64_t __wrap_clock_now(void);
int64_t __wrap_clock_read(clockid_t id);

int64_t __wrap_clock_now(void)
{
	return now;
}

int64_t __wrap_clock_read(clockid_t id)
{
	return id == CLOCK_REALTIME ? now + INT64_C(1800000000) * SECOND : now;
}

/* A notification that was accepted. Its words are "<NUMBER.INDEX>", so each can be told on the
 * glass. */
struct message {
	char owner[16], name[40];
	int words;
	int64_t owed, deadline; /* the time that each word is due, and when its ttl ends */
	int64_t seen[MOST_WORDS];
	bool gone, excused;
};

struct board {
	struct scene_settings settings;
	struct scene *scene;
	struct store *store;
	struct budget budget;
	char path[32];
	int64_t lag; /* from a frame to the glass */
	bool offline, page_is_new, pressing;
	struct frame frame;
	int64_t next_render, arrives;
	char glass[MAX_ROWS][ROW_SIZE]; /* each row with a space at both ends */
	struct message messages[MOST_MESSAGES];
	int count;
};

static struct message *message_named(struct board *board, const char *owner, const char *name)
{
	for (struct message *each = board->messages; each < board->messages + board->count; each++)
		if (!each->gone && !strcmp(each->owner, owner) && !strcmp(each->name, name))
			return each;
	return NULL;
}

static bool on_event(void *context, const struct stored_screen *stored, enum store_event event,
                     const char *key UNUSED)
{
	struct message *message = message_named(context, stored->set->owner, stored->screen.name);

	if (!message || !stored->notification)
		return false;
	/* A dismissal comes as both events. */
	if (event == STORE_REMOVED)
		message->excused = message->gone = true;
	if (event == STORE_EXPIRED && !((struct board *)context)->pressing) {
		message->gone = true;
		message->excused = now >= message->deadline;
	}
	return false;
}

static void on_change(void *context UNUSED)
{
}

static void on_page(void *context)
{
	((struct board *)context)->page_is_new = true;
}

static void board_start(struct board *board)
{
	board->scene = scene_new(&board->settings, now);
	board->store = store_new(board->scene, &board->budget,
	                         (struct store_hooks){ on_event, on_change, on_page, board });
	assert_false(persist_restore(board->store, board->path));
	board->arrives = NEVER;
	memset(board->glass, 0, sizeof board->glass);
	frame_init(&board->frame, 1, 1);
}

static void board_stop(struct board *board)
{
	store_free(board->store);
	scene_free(board->scene);
	assert_int_equal(board->budget.used, 0);
}

static void board_restart(struct board *board)
{
	struct state_snapshot snapshot;
	struct reason why;

	persist_snapshot(board->store, board->path, &snapshot);
	assert_true(state_file_save(&snapshot, &why));
	persist_release(&snapshot);
	board_stop(board);
	now += SECOND;
	for (struct message *each = board->messages; each < board->messages + board->count; each++)
		if (!each->gone && now >= each->deadline - MILLISECOND)
			each->excused = each->gone = true;
	board_start(board);
	unlink(board->path);
}

static struct board *board_new(int cols, int rows)
{
	struct board *board = ALLOC(struct board);

	board->settings =
		(struct scene_settings){ .cols = cols, .rows = rows, .saver = 3 * SECOND };
	board->budget.limit = 16 << 20;
	snprintf(board->path, sizeof board->path, "notifications-%d.json", getpid());
	now = 1000 * SECOND;
	board_start(board);
	return board;
}

static void board_free(struct board *board)
{
	board_stop(board);
	free(board);
}

static void board_render(struct board *board)
{
	struct frame frame;

	board->next_render = scene_render(board->scene, (struct moment){ now, now }, &frame);
	if (board->arrives == NEVER &&
	    (board->page_is_new || !frame_same_content(&frame, &board->frame)))
		board->arrives = now + board->lag;
	board->frame = frame;
}

static void board_draw(struct board *board)
{
	board->arrives = NEVER;
	memset(board->glass, 0, sizeof board->glass);
	for (int row = 0; row < board->frame.rows && !board->offline; row++) {
		memset(board->glass[row], ' ', (size_t)board->frame.cols + 2);
		for (int col = 0; col < board->frame.cols; col++)
			board->glass[row][col + 1] =
				(char)MIN(board->frame.cells[row][col].ch, '~');
	}
	if (!board->offline)
		notification_page_on_glass(board->scene);
	board->page_is_new = false;
}

/* Credits each word that is whole on the glass. */
static void board_pass(struct board *board, int64_t time)
{
	for (int row = 0; row < MAX_ROWS; row++) {
		for (const char *at = strchr(board->glass[row], '<'); at;
		     at = strchr(at + 1, '<')) {
			char *end;
			long number = strtol(at + 1, &end, 10);
			long word = *end == '.' ? strtol(end + 1, &end, 10) : 0;

			if (*end == '>')
				board->messages[number].seen[word] += time;
		}
	}
	now += time;
}

static void board_wait(struct board *board, int64_t time)
{
	int64_t end = now + time;

	do {
		board_render(board);
		board_pass(board, MIN(MIN(board->next_render, board->arrives), end) - now);
		if (now >= board->arrives)
			board_draw(board);
	} while (now < end);
}

static void board_set_offline(struct board *board, bool offline)
{
	board->offline = offline;
	notification_page_lost(board->scene);
	memset(board->glass, 0, sizeof board->glass);
	board->arrives = now + board->lag;
}

static void board_press(struct board *board, const char *key)
{
	board_render(board);
	board->pressing = true;
	scene_press(board->scene, key);
	board->pressing = false;
}

/* Takes over `members`. NULL if it is refused. */
static struct stored_screen *notify(struct board *board, const char *owner, json_t *members)
{
	struct fault fault;
	struct stored_screen *stored =
		notification_add(store_kept_set(board->store, owner),
	                         &(struct node){ .value = members, .fault = &fault });

	json_decref(members);
	return stored;
}

static void send_random_message(struct board *board, uint64_t *seed)
{
	static const char *const levels[] = { "info", "warning", "critical" };
	struct message message = { .words = 1 + random_below(seed, MOST_WORDS), .deadline = NEVER };
	int tenths = 1 + random_below(seed, 50), repeat = 1 + random_below(seed, 2);
	char text[MOST_WORDS * 12], *end = text;

	for (int word = 0; word < message.words; word++)
		end += sprintf(end, "<%d.%d>%s", board->count, word,
		               random_below(seed, 8) ? " " : "\n\n");

	json_t *members = json_pack("{ss ss sf si sb}", "text", text, "level",
	                            levels[random_below(seed, 3)], "duration", tenths / 10.0,
	                            "repeat", repeat, "hold", !random_below(seed, 5));

	if (!random_below(seed, 4))
		json_object_set_new(members, "name", json_sprintf("n%d", random_below(seed, 2)));
	if (!random_below(seed, 3))
		json_object_set_new(members, "title", json_string("A title of some length"));
	if (!random_below(seed, 8)) {
		json_object_set_new(members, "ttl", json_integer(30));
		message.deadline = now + 30 * SECOND;
	}
	snprintf(message.owner, sizeof message.owner, "uid:%d", random_below(seed, 2));

	const struct stored_screen *stored = notify(board, message.owner, members);

	assert_non_null(stored);

	struct message *replaced = message_named(board, message.owner, stored->screen.name);

	if (replaced)
		replaced->excused = replaced->gone = true;
	snprintf(message.name, sizeof message.name, "%s", stored->screen.name);
	/* Scrolling by, a word is in sight for at least a step. */
	message.owed = repeat * (board->settings.rows > 1 ? tenths * SECOND / 10 : 0) + 1;
	board->messages[board->count++] = message;
}

static void send_random_screen(struct board *board, uint64_t *seed)
{
	json_auto_t *members = json_pack("{ss si s[s]}", "priority",
	                                 priority_names[random_below(seed, PRIORITY_COUNT)], "ttl",
	                                 1 + random_below(seed, 9), "lines", "other");
	struct screen_set *set = store_kept_set(board->store, "local");
	struct fault fault;
	struct draft draft;
	char name[] = { (char)('a' + random_below(seed, 4)), '\0' };

	assert_true(draft_read(&draft, &(struct node){ .value = members, .fault = &fault }, NULL,
	                       &board->settings));
	screen_set_put(set, screen_set_find(set, name), name, &draft);
	draft_release(&draft);
}

static void take_random_step(struct board *board, uint64_t *seed)
{
	static const char *const keys[] = { "Left", "Right", "Enter", "Up", "Escape" };
	int step = random_below(seed, 20);

	if (step < 6)
		send_random_message(board, seed);
	else if (step < 9)
		send_random_screen(board, seed);
	else if (step < 13)
		board_press(board, keys[random_below(seed, COUNT(keys))]);
	else if (step < 15)
		board_set_offline(board, !board->offline);
	else if (step < 16)
		board_restart(board);
	board_wait(board, random_below(seed, 3) * (int64_t)random_below(seed, 6000) * MILLISECOND);
}

static int count_unread(struct board *board)
{
	return store_kept_set(board->store, "uid:0")->unread +
	       store_kept_set(board->store, "uid:1")->unread;
}

static void every_accepted_notification_is_read_whole(void **state UNUSED)
{
	static const int sizes[][2] = { { 16, 2 }, { 20, 4 }, { 16, 1 }, { 8, 2 }, { 21, 8 } };
	int checked = 0;

	for (uint64_t run = 0; run < 60; run++) {
		struct board *board =
			board_new(sizes[run % COUNT(sizes)][0], sizes[run % COUNT(sizes)][1]);
		uint64_t seed = run;

		board->lag = random_below(&seed, 3) * 150 * MILLISECOND;
		for (int step = 0; step < 80; step++)
			take_random_step(board, &seed);
		board_set_offline(board, false);
		for (int minutes = 0; count_unread(board); minutes++) {
			assert_true(minutes < 600);
			board_wait(board, 60 * SECOND);
		}
		for (int i = 0; i < board->count; i++) {
			const struct message *message = &board->messages[i];

			if (message->excused)
				continue;
			for (int word = 0; word < message->words; word++, checked++)
				if (message->seen[word] < message->owed)
					fail_msg("run %d: word %d of message %d was cut short",
					         (int)run, word, i);
		}
		board_free(board);
	}
	assert_true(checked > 5000);
}

static void say(struct board *board, const char *json)
{
	assert_non_null(notify(board, "uid:0", json_loads(json, 0, NULL)));
}

/* The glass after some seconds, as rows with '|' between them. */
static const char *look_after(struct board *board, double seconds)
{
	static char text[MAX_ROWS * ROW_SIZE];
	char *end = text;

	board_wait(board, (int64_t)(seconds * 1e9));
	for (int row = 0; row < board->settings.rows; row++) {
		end = stpcpy(end, board->glass[row] + 1);
		while (end > text && end[-1] == ' ')
			end--;
		*end++ = '|';
	}
	end[-1] = '\0';
	return text;
}

static void pages_turn_and_a_higher_level_interrupts(void **state UNUSED)
{
	struct board *board = board_new(16, 2);

	say(board, "{\"title\":\"NAS\",\"text\":\"Backup of /srv/photos failed: no space left\"}");
	say(board, "{\"text\":\"second\"}");
	assert_string_equal(look_after(board, 3.9), "NAS|Backup of");
	assert_string_equal(look_after(board, 1.1), "/srv/photos|failed: no space");
	say(board, "{\"text\":\"fire\",\"level\":\"critical\",\"duration\":\"2s\"}");
	assert_string_equal(look_after(board, 1.9), "fire|");
	assert_string_equal(look_after(board, 3.0), "/srv/photos|failed: no space");
	assert_string_equal(look_after(board, 0.2), "left|");
	assert_string_equal(look_after(board, 4.0), "second|");
	board_wait(board, 4 * SECOND);
	assert_int_equal(scene_count(board->scene), 0);
	board_free(board);
}

static void equal_ones_are_counted_while_they_wait(void **state UNUSED)
{
	struct board *board = board_new(16, 2);

	for (int i = 0; i < 3; i++)
		say(board, "{\"title\":\"Door\",\"text\":\"open\"}");
	assert_string_equal(look_after(board, 2), "Door (x3)|open");
	say(board, "{\"title\":\"Door\",\"text\":\"open\"}");
	assert_int_equal(scene_count(board->scene), 2);
	assert_string_equal(look_after(board, 2.1), "Door|open");
	board_free(board);
}

static void held_ones_take_turns_and_a_lone_one_needs_no_work(void **state UNUSED)
{
	struct board *board = board_new(8, 2);

	board->settings.saver = 0;
	scene_configure(board->scene, &board->settings);
	say(board, "{\"text\":\"one two three four five\",\"hold\":true,\"duration\":1}");
	say(board, "{\"text\":\"short\",\"hold\":true,\"duration\":1}");
	board_wait(board, 1500 * MILLISECOND);
	for (int round = 0; round < 3; round++) {
		assert_string_equal(look_after(board, 1), "short|");
		assert_string_equal(look_after(board, 1), "one two|three");
		assert_string_equal(look_after(board, 1), "four|five");
	}
	board_press(board, "Escape");
	assert_string_equal(look_after(board, 100), "short|");
	assert_true(board->next_render == NEVER);
	board_free(board);
}

static void one_that_is_stale_by_its_turn_is_given_up(void **state UNUSED)
{
	struct board *board = board_new(16, 2);

	say(board, "{\"text\":\"first\"}");
	say(board, "{\"text\":\"stale\",\"ttl\":3}");
	say(board, "{\"text\":\"third\"}");
	assert_string_equal(look_after(board, 4.1), "third|");
	board_free(board);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(pages_turn_and_a_higher_level_interrupts),
		cmocka_unit_test(equal_ones_are_counted_while_they_wait),
		cmocka_unit_test(held_ones_take_turns_and_a_lone_one_needs_no_work),
		cmocka_unit_test(one_that_is_stale_by_its_turn_is_given_up),
		cmocka_unit_test(every_accepted_notification_is_read_whole),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
