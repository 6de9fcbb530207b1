/* LCDproc's commands. */
#pragma once

#include "daemon/net/lcdproc/client.h"

/* Runs the command in `words`, which end in NULL, and sends its replies. */
void command_run(struct lcdproc_client *client, char **words);

/* `args` follow the command's name. Their number has been checked. */
typedef void command_handler(struct lcdproc_client *client, char **args);

/* screens.c */
command_handler command_screen_add, command_screen_del;
void lcdproc_remove_screens(struct lcdproc_client *client);

/* screen_options.c */
command_handler command_screen_set, command_backlight;

/* widgets.c */
command_handler command_widget_add, command_widget_del, command_widget_set;

/* menus.c */
command_handler command_menu_add_item, command_menu_set_item, command_menu_del_item;
command_handler command_menu_goto, command_menu_set_main;
void lcdproc_remove_menu(struct lcdproc_client *client);
