/* The one menu of the display, with an entry for each client that has items. */
#pragma once

#include "daemon/scene/menu/item.h"
#include "daemon/scene/scene.h"

struct menu;

struct menu *menu_new(struct scene *scene);

/* Every client's menu must have been removed. */
void menu_free(struct menu *menu);

/*
 * Takes over a client's top menu, in place of `old` unless that is NULL. If an item of the old one
 * is open, the new item with the same id opens.
 */
void menu_attach(struct menu *menu, struct item *top, struct item *old);

/* Frees an item or a client's whole menu. If that is open, its parent opens. */
void menu_remove(struct menu *menu, struct item *item);

/* Call after changing an item. */
void menu_redraw(struct menu *menu);

/* Opens an item, or its menu with the item selected. NULL is the main menu, if it has anything. */
void menu_open(struct menu *menu, struct item *item, int64_t now);
void menu_close(struct menu *menu);
bool menu_is_open(const struct menu *menu);

/* Where the menu opens, and Escape leaves it. NULL is the list of clients. */
void menu_set_main(struct menu *menu, struct item *item);

/* False unless the menu is open and the key is one of its six. */
bool menu_press(struct menu *menu, const char *key, int64_t now);
