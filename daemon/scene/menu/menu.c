#include "daemon/scene/menu/menu.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "common/names.h"
#include "daemon/scene/menu/view.h"

/* A menu that someone walked away from must not hide the screens for good. */
#define IDLE_TIMEOUT (120 * SECOND)

struct menu {
	struct screen screen; /* first, for its handlers; in the scene while `open` is set */
	struct scene *scene;
	struct item *root, *main;
	struct item *open; /* a menu or an editor */
	struct editor editor;
};

/* The top menu of the item's client; NULL for the root. */
static struct item *item_top(struct item *item)
{
	while (item && !item->notify)
		item = item->parent;
	return item;
}

static void item_notify(struct item *item, enum item_event event)
{
	struct item *top = item_top(item);

	if (top)
		top->notify(top->context, item, event);
}

/* Moves the selection of the item's menu to it. */
static void item_select(struct item *item)
{
	int index = 0;

	if (!item->parent || item->hidden)
		return;
	for (const struct item *each = TAILQ_FIRST(&item->parent->children); each != item;
	     each = TAILQ_NEXT(each, link))
		if (!each->hidden)
			index++;
	item->parent->selected = index;
}

void menu_redraw(struct menu *menu)
{
	struct item *open = menu->open;

	if (!open)
		return;
	open->selected = MAX(MIN(open->selected, item_count(open) - 1), 0);
	scene_expire_at(menu->scene, &menu->screen, menu->screen.expires); /* asks for a drawing */
}

/* Moves from one open item to another, or with NULL out of the menu. */
static void menu_go(struct menu *menu, struct item *item)
{
	if (item)
		item_select(item);
	if (item && !item_opens(item))
		item = item->parent;
	if (item == menu->open)
		return;
	if (menu->open)
		item_notify(menu->open, ITEM_LEAVE);
	menu->open = item;
	if (!item) {
		scene_remove(menu->scene, &menu->screen);
		return;
	}
	if (item->type > ITEM_SLIDER)
		editor_open(&menu->editor, item, scene_settings(menu->scene)->one_way_keys);
	item_notify(item, ITEM_ENTER);
}

/* Goes to an item's id, or where one of the special ids leads. */
static void menu_follow(struct menu *menu, struct item *from, const char *id)
{
	struct item *top = item_top(from);
	struct item *target = top ? item_find(top, id) : NULL;

	if (!strcmp(id, GO_OUT))
		menu_go(menu, NULL);
	else if (!strcmp(id, GO_BACK))
		menu_go(menu, menu->open == menu->main ? NULL : menu->open->parent);
	else if (target)
		menu_go(menu, target);
}

static void menu_go_previous(struct menu *menu, struct item *from)
{
	menu_follow(menu, from, from->previous ? from->previous : GO_BACK);
}

/* The index one before or after `index`, round the ends. */
static int cycle(int index, int count, bool backwards)
{
	return (index + (backwards ? count - 1 : 1)) % count;
}

/* How many values a checkbox or a ring has. 0 for other items. */
static int item_count_values(const struct item *item)
{
	if (item->choices)
		return item_count_choices(item);
	if (item->type == ITEM_CHECKBOX)
		return item->allow_gray ? 3 : 2;
	return 0;
}

/* Enter on an item of a list. Left and Right turn a ring or a checkbox too. */
static void menu_use(struct menu *menu, struct item *item, enum key key)
{
	int count = item_count_values(item);

	if (count) {
		item->value = cycle(MAX(item->value, 0) % count, count, key == KEY_LEFT);
		item_notify(item, ITEM_UPDATE);
	} else if (item_opens(item) && key != KEY_LEFT) {
		menu_go(menu, item);
		return;
	} else if (item->type == ITEM_ACTION && key == KEY_ENTER) {
		item_notify(item, ITEM_SELECT);
	}
	if (key == KEY_ENTER && item->next)
		menu_follow(menu, item, item->next);
}

static void menu_press_list(struct menu *menu, enum key key)
{
	struct item *list = menu->open, *item = item_child(list, list->selected);
	int count = item_count(list);

	if (key == KEY_ESCAPE) {
		/* An item that never opens has its say on Escape while it is selected. */
		bool item_decides = item && !item_opens(item) && item->previous;

		menu_go_previous(menu, item_decides ? item : list);
	} else if (item && (key == KEY_UP || key == KEY_DOWN)) {
		list->selected = cycle(list->selected, count, key == KEY_UP);
	} else if (item) {
		menu_use(menu, item, key);
	}
}

static void slider_move(const struct menu *menu, struct item *slider, bool up)
{
	int64_t change = up ? slider->step : -(int64_t)slider->step;

	slider->value = item_change_number(slider, slider->value, change,
	                                   scene_settings(menu->scene)->one_way_keys);
	item_notify(slider, up ? ITEM_PLUS : ITEM_MINUS);
}

static void menu_press_editor(struct menu *menu, enum key key)
{
	struct item *item = menu->open;

	if (item->type != ITEM_SLIDER) {
		if (!editor_press(&menu->editor, item, key))
			return;
		item_notify(item, ITEM_UPDATE);
	} else if (key != KEY_ENTER) {
		slider_move(menu, item, key == KEY_UP || key == KEY_RIGHT);
		return;
	}
	menu_follow(menu, item, item->next ? item->next : GO_BACK);
}

bool menu_press(struct menu *menu, const char *key, int64_t now)
{
	int index = names_find(key_names, key);

	if (!menu->open || index < 0)
		return false;
	menu->screen.expires = now + IDLE_TIMEOUT;
	if (menu->open->type == ITEM_MENU)
		menu_press_list(menu, (enum key)index);
	else if (index == KEY_ESCAPE)
		menu_go_previous(menu, menu->open);
	else
		menu_press_editor(menu, (enum key)index);
	menu_redraw(menu);
	return true;
}

void menu_open(struct menu *menu, struct item *item, int64_t now)
{
	if (!item && menu->main == menu->root && !item_count(menu->root))
		return;
	if (!menu->open) {
		scene_add(menu->scene, &menu->screen, now);
		scene_bring_forward(menu->scene, &menu->screen);
	}
	menu->screen.expires = now + IDLE_TIMEOUT;
	menu_go(menu, item ? item : menu->main);
	menu_redraw(menu);
}

void menu_close(struct menu *menu)
{
	menu_go(menu, NULL);
}

bool menu_is_open(const struct menu *menu)
{
	return menu->open;
}

void menu_set_main(struct menu *menu, struct item *item)
{
	menu->main = item ? item : menu->root;
}

void menu_remove(struct menu *menu, struct item *item)
{
	if (item_is_within(menu->main, item))
		menu->main = menu->root;
	if (item_is_within(menu->open, item))
		menu_go(menu, item->parent == menu->root ? NULL : item->parent);
	item_free(item);
	if (!item_count(menu->root) && menu->open == menu->root)
		menu_close(menu);
	menu_redraw(menu);
}

void menu_attach(struct menu *menu, struct item *top, struct item *old)
{
	if (!old) {
		item_adopt(menu->root, top);
		menu_redraw(menu);
		return;
	}
	top->parent = menu->root;
	TAILQ_INSERT_BEFORE(old, top, link);
	for (struct item *was = menu->open; item_is_within(was, old); was = was->parent) {
		struct item *same = item_find(top, was->id);

		if (same)
			same->selected = was->selected;
	}
	if (item_is_within(menu->open, old)) {
		struct item *same = item_find(top, menu->open->id);

		if (same && same->type == menu->open->type)
			menu->open = same;
		else
			menu_go(menu, top);
	}
	menu_remove(menu, old);
}

static void menu_notify(struct screen *screen, enum screen_event event)
{
	if (event == SCREEN_EXPIRED)
		menu_close((struct menu *)screen);
}

/* The view is made for each drawing, so it follows a reload, and many changes cost one view. */
static void menu_prepare(struct screen *screen)
{
	struct menu *menu = (struct menu *)screen;
	struct content old = screen->content, *content = &screen->content;

	*content = view_build(scene_settings(menu->scene), menu->open, &menu->editor);
	content->priority = old.priority;
	content->duration = old.duration;
	for (int i = 0; i < MIN(content->root->child_count, old.root->child_count); i++)
		widget_keep_place(content->root->children[i], old.root->children[i]);
	content_free(&old);
}

struct menu *menu_new(struct scene *scene)
{
	static const struct screen_handlers handlers = { .notify = menu_notify,
		                                         .prepare = menu_prepare };
	struct menu *menu = ALLOC(struct menu);

	menu->scene = scene;
	menu->root = menu->main = item_new(ITEM_MENU, "Menu", NULL);
	menu->screen = (struct screen){ .name = alloc_string("menu"),
		                        .owner = "lcdmuxd",
		                        .handlers = &handlers,
		                        .content = content_empty() };
	menu->screen.content.priority = PRIORITY_INPUT;
	menu->screen.content.duration = DURATION_HOLD;
	return menu;
}

void menu_free(struct menu *menu)
{
	menu_close(menu);
	content_free(&menu->screen.content);
	free(menu->screen.name);
	item_free(menu->root);
	free(menu);
}
