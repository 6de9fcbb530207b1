/* Walking through menus, and editing each type of item. */
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/scene/menu/menu.h"
#include "tests/unit/stage.h"
#include "tests/unit/unit.h"

struct bench {
	struct stage *stage;
	struct menu *menu;
	struct item *top;
	char heard[512];
};

static void on_item(void *context, const struct item *item, enum item_event event)
{
	static const char *const names[] = {
		"enter", "leave", "select", "update", "plus", "minus"
	};
	struct bench *bench = context;
	size_t used = strlen(bench->heard);

	snprintf(bench->heard + used, sizeof bench->heard - used, "%s %s;", names[event], item->id);
}

static struct item *top_new(struct bench *bench)
{
	struct item *top = item_new(ITEM_MENU, "top", NULL);

	top->notify = on_item;
	top->context = bench;
	return top;
}

static int set_up(void **state)
{
	struct bench *bench = *state = ALLOC(struct bench);

	bench->stage = stage_new((struct scene_settings){ .cols = 16, .rows = 2 });
	stage_screen(bench->stage, "s", "{'lines':['behind']}");
	bench->menu = menu_new(bench->stage->scene);
	menu_attach(bench->menu, bench->top = top_new(bench), NULL);
	return 0;
}

static int tear_down(void **state)
{
	struct bench *bench = *state;

	menu_free(bench->menu);
	stage_free(bench->stage);
	free(bench);
	return 0;
}

/* Presses keys given by their initials, with X for Escape, and returns the events. */
static const char *press(struct bench *bench, const char *keys)
{
	static const char initials[] = "UDLREX", *const names[] = { "Up",    "Down",  "Left",
		                                                    "Right", "Enter", "Escape" };

	*bench->heard = '\0';
	for (; *keys; keys++)
		assert_true(menu_press(bench->menu, names[strchr(initials, *keys) - initials],
		                       bench->stage->moment.now));
	return bench->heard;
}

static struct item *open_new(struct bench *bench, enum item_type type)
{
	struct item *item = item_new(type, "it", bench->top);

	menu_open(bench->menu, bench->top, bench->stage->moment.now);
	return item;
}

static void lists_scroll_wrap_and_nest(void **state)
{
	struct bench *bench = *state;
	struct item *sub = item_new(ITEM_MENU, "sub", bench->top);

	item_new(ITEM_ACTION, "secret", bench->top)->hidden = true;
	item_new(ITEM_ACTION, "last", bench->top);
	item_new(ITEM_ACTION, "go", sub);
	assert_false(menu_press(bench->menu, "Enter", 0));
	menu_open(bench->menu, NULL, bench->stage->moment.now);
	assert_shows(bench->stage, "██ Menu ████████|>top           >");
	assert_string_equal(press(bench, "ED"), "enter top;");
	assert_shows(bench->stage, " sub           >|>last");
	assert_string_equal(press(bench, "DEE"), "leave top;enter sub;select go;");
	assert_string_equal(press(bench, "XXX"), "leave sub;enter top;leave top;");
	assert_shows(bench->stage, "behind");
}

static void next_and_previous_lead_anywhere(void **state)
{
	struct bench *bench = *state;
	struct item *action = open_new(bench, ITEM_ACTION),
		    *number = item_new(ITEM_NUMERIC, "n", bench->top);

	item_set_string(&action->next, "n");
	item_set_string(&number->previous, GO_NOWHERE);
	item_set_string(&number->next, GO_OUT);
	assert_string_equal(press(bench, "EX"), "select it;leave top;enter n;");
	assert_string_equal(press(bench, "E"), "update n;leave n;");
	assert_shows(bench->stage, "behind");
}

static void a_checkbox_and_a_ring_change_in_place(void **state)
{
	struct bench *bench = *state;
	struct item *box = open_new(bench, ITEM_CHECKBOX),
		    *ring = item_new(ITEM_RING, "r", bench->top);

	item_set_string(&ring->choices, "one\ttwo\tthree");
	assert_string_equal(press(bench, "E"), "update it;");
	assert_shows(bench->stage, "██ top █████████|>it            ☑");
	box->allow_gray = true;
	press(bench, "EDEEEL");
	assert_shows(bench->stage, " it            ☒|>r         three");
	assert_int_equal(ring->value, 2);
}

static void a_slider_reports_each_step_and_stops_at_its_ends(void **state)
{
	struct bench *bench = *state;
	struct item *slider = open_new(bench, ITEM_SLIDER);

	slider->step = 50;
	assert_string_equal(press(bench, "EUUD"), "leave top;enter it;plus it;plus it;minus it;");
	assert_shows(bench->stage, "██ it ██████████|██████▋       50");
	assert_string_equal(press(bench, "E"), "leave it;enter top;");
}

static void a_number_changes_only_when_confirmed(void **state)
{
	struct bench *bench = *state;
	struct item *number = open_new(bench, ITEM_NUMERIC);

	number->min = -5;
	press(bench, "EUULU");
	assert_shows(bench->stage, "██ it ██████████|12");
	assert_int_equal(bench->stage->frame.cursor.col, 0);
	assert_string_equal(press(bench, "X"), "leave it;enter top;");
	assert_int_equal(number->value, 0);
	assert_string_equal(press(bench, "ELLLDE"),
	                    "leave top;enter it;update it;leave it;enter top;");
	assert_int_equal(number->value, -5);
}

static void a_word_is_spelt_from_its_alphabet(void **state)
{
	struct bench *bench = *state;
	struct item *word = open_new(bench, ITEM_ALPHA);

	word->min = 2;
	word->max = 3;
	item_set_string(&word->allowed_extra, "AÄ");
	item_set_string(&word->mask, "*");
	assert_string_equal(press(bench, "EUUEE"), "leave top;enter it;"); /* too short */
	press(bench, "D");
	assert_shows(bench->stage, "██ it ██████████|*Ä");
	assert_string_equal(press(bench, "EUE"), "update it;leave it;enter top;");
	assert_string_equal(word->string, "BÄA");
	assert_shows(bench->stage, "██ top █████████|>it");
}

static void an_address_is_edited_digit_by_digit(void **state)
{
	struct bench *bench = *state;
	struct item *address = open_new(bench, ITEM_IP);

	item_set_string(&address->string, "192.000.002.010");
	press(bench, "EDEEEEEU");
	assert_shows(bench->stage, "██ it ██████████|092.001.002.010");
	assert_int_equal(bench->stage->frame.cursor.col, 6);
	press(bench, "EEEEEEE");
	assert_string_equal(address->string, "92.1.2.10");
	address->v6 = true;
	item_set_string(&address->string, "2001:db8::1");
	press(bench, "ERRRRRRRRRRRRRRRRRRRRRRRRRRRRRRRU");
	assert_shows(bench->stage, "██ it ██████████|0:0000:0000:0002");
	press(bench, "E");
	assert_string_equal(address->string, "2001:db8::2");
}

static void removing_what_is_open_leads_out_of_it(void **state)
{
	struct bench *bench = *state;
	struct item *number = open_new(bench, ITEM_NUMERIC);

	menu_set_main(bench->menu, number);
	press(bench, "E");
	menu_remove(bench->menu, number);
	assert_shows(bench->stage, "██ top █████████");
	press(bench, "UDEL");
	menu_remove(bench->menu, bench->top);
	menu_open(bench->menu, NULL, bench->stage->moment.now);
	assert_shows(bench->stage, "behind");
}

static void a_replaced_menu_keeps_the_user_in_place(void **state)
{
	struct bench *bench = *state;
	struct item *top = top_new(bench);

	open_new(bench, ITEM_NUMERIC);
	press(bench, "EUU");
	item_new(ITEM_ACTION, "first", top);
	struct item *number = item_new(ITEM_NUMERIC, "it", top);
	menu_attach(bench->menu, top, bench->top);
	assert_string_equal(press(bench, "E"), "update it;leave it;enter top;");
	assert_int_equal(number->value, 2);
}

static void a_forgotten_menu_closes(void **state)
{
	struct bench *bench = *state;

	open_new(bench, ITEM_ACTION);
	stage_wait(bench->stage, 100);
	press(bench, "D");
	stage_wait(bench->stage, 119);
	assert_shows(bench->stage, "██ top █████████|>it");
	stage_wait(bench->stage, 1);
	assert_shows(bench->stage, "behind");
	assert_string_equal(bench->heard, "leave top;");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(lists_scroll_wrap_and_nest),
		TEST(next_and_previous_lead_anywhere),
		TEST(a_checkbox_and_a_ring_change_in_place),
		TEST(a_slider_reports_each_step_and_stops_at_its_ends),
		TEST(a_number_changes_only_when_confirmed),
		TEST(a_word_is_spelt_from_its_alphabet),
		TEST(an_address_is_edited_digit_by_digit),
		TEST(removing_what_is_open_leads_out_of_it),
		TEST(a_replaced_menu_keeps_the_user_in_place),
		TEST(a_forgotten_menu_closes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
