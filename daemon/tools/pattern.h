/* lcdmuxd --test-pattern: shows a person whether the size is right, and which ROM they have. */
#pragma once

#include "daemon/display/writer.h"

void pattern_draw(struct frame *frame, const struct panel_settings *settings);

/* Opens the panel. If the device tells its own size and ROM, those go into `settings`. */
bool pattern_open(struct writer *writer, struct panel_settings *settings, struct reason *why);

/* Waits until the frame is on the glass, or the panel has failed. */
bool pattern_show(struct writer *writer, const struct panel_settings *settings,
                  const struct frame *frame, struct reason *why);

/* Print the pattern as a ROM shows it, and just the three characters in which the ROMs differ. */
void pattern_print(const struct frame *frame, enum rom rom);
void pattern_print_telltales(enum rom rom);

/* Draws the pattern, explains it, and leaves it on the glass. Returns the exit status. */
int pattern_run(const struct panel_settings *configured);
