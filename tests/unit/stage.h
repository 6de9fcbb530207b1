/* A scene on a clock of the test's own, with screens written as JSON in which ' stands for ". */
#pragma once

#include "daemon/scene/scene.h"
#include "daemon/screens/draft.h"

struct actor {
	struct screen screen;
	struct stage *stage;
	struct source source; /* empty while the place is free */
};

struct stage {
	struct scene *scene;
	struct moment moment;
	struct frame frame;
	int64_t next; /* as the last render said */
	struct actor actors[8];
	char events[256]; /* "+name" visible, "-name" hidden, "xname" expired or dismissed */
	char text[1024];
};

/* Settings that are left zero mean a 20x4 with a full white light and no saver. */
struct stage *stage_new(struct scene_settings settings);
void stage_free(struct stage *stage);

void stage_screen(struct stage *stage, const char *name, const char *json);
void stage_set(struct stage *stage, const char *name, const char *json);
void stage_remove(struct stage *stage, const char *name);

/* Lets time pass, rendering only when the scene asks for it. Returns how often that was. */
int stage_wait(struct stage *stage, double seconds);

/* Renders, and returns the rows without their trailing spaces, with '|' between them. */
const char *stage_look(struct stage *stage);

/* Renders, and returns the events since the last call. */
const char *stage_events(struct stage *stage);

#define assert_shows(stage, rows) assert_string_equal(stage_look(stage), rows)
