/* A live panel on standard output, with the keyboard as its buttons. */
#pragma once

#include <stdbool.h>

#include "common/glass.h"

struct terminal;

/* Whether standard output is a terminal that can be drawn on. */
bool terminal_is_live(void);

/* Takes over the terminal. Without one, pictures are printed one after another. */
struct terminal *terminal_open(void);

/* Leaves the terminal as it was found. */
void terminal_close(struct terminal *terminal);

/* For SIGTSTP: hands the terminal back, stops the process, and draws again when it continues. */
void terminal_suspend(struct terminal *terminal);

/* Draws the panel to fit the terminal's present size, with a caption beneath. */
void terminal_draw(struct terminal *terminal, const struct glass *glass, const char *caption);

/* The descriptor that becomes readable when a key is pressed, or -1 without a keyboard. */
int terminal_fd(const struct terminal *terminal);

/*
 * Reads what was typed and calls `press` with each button's name, such as "Up" or "Escape".
 * Handles Ctrl-Z. False when the user asks to quit or the keyboard has gone.
 */
bool terminal_read(struct terminal *terminal, void (*press)(void *context, const char *key),
                   void *context);
