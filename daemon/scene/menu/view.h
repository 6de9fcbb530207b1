/* An open menu or editor, as ordinary widgets. */
#pragma once

#include "daemon/scene/menu/editor.h"
#include "daemon/scene/screen.h"

struct content view_build(const struct scene_settings *settings, const struct item *item,
                          const struct editor *editor);
