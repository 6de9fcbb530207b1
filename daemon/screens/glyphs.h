/* A screen's `glyphs`, and text that may name them. */
#pragma once

#include "daemon/scene/screen.h"
#include "daemon/screens/node.h"

bool glyphs_read(const struct node *glyphs, struct content *content);

/* Adds the glyph that `name` names: one of `glyphs`, which may be NULL, or a built-in icon. */
bool glyphs_read_name(const struct node *name, json_t *glyphs, struct text *text);

/* A string, or an array of strings and {"glyph": name}. */
bool glyphs_read_text(const struct node *node, json_t *glyphs, bool split_kana, struct text *text);
