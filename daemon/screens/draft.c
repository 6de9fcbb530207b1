#include "daemon/screens/draft.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/names.h"
#include "daemon/screens/glyphs.h"
#include "daemon/screens/light.h"
#include "daemon/screens/value.h"
#include "daemon/screens/widgets.h"
#include "protocol/limits.h"

#define SHORTEST_TURN (10 * MILLISECOND)
enum { FRAME_AREA = 256 }; /* rows and columns behind a frame's window */

const char *const draft_members[] = { "lines",  "widgets",    "glyphs",    "priority",   "duration",
	                              "ttl",    "keep",       "backlight", "brightness", "color",
	                              "cursor", "show_whole", NULL };

/* A patched widget, which is to take its place in a list of the source. */
struct swap {
	json_t *list;
	size_t index;
	json_t *widget;
};

struct builder {
	struct draft *draft;
	struct node patches;
	json_t *ids; /* of the widgets built so far */
	int widgets;
};

/* Sets a member, or with null takes it away. *weight follows, unless that is NULL. */
static void object_put(json_t *object, const char *key, json_t *value, size_t *weight)
{
	json_t *old = weight ? json_object_get(object, key) : NULL;

	if (old)
		*weight -= strlen(key) + json_weight(old);
	if (json_is_null(value)) {
		json_object_del(object, key);
		return;
	}
	if (weight)
		*weight += strlen(key) + json_weight(value);
	json_object_set_nocheck(object, key, value);
}

static json_t *object_amend(json_t *object, json_t *changes, size_t *weight)
{
	const char *key;
	json_t *value;

	json_object_foreach(changes, key, value)
		object_put(object, key, value, weight);
	return object;
}

static json_t *object_copy(json_t *object)
{
	return object ? json_copy(object) : json_object();
}

static const char *id_of(const json_t *widget)
{
	return json_string_value(json_object_get(widget, "id"));
}

static bool builder_count(struct builder *builder, const struct node *node)
{
	const char *id = id_of(node->value);

	if (++builder->widgets > LIMIT_WIDGETS)
		return node_fail(node, ERROR_LIMIT, "a screen has at most %d widgets",
		                 LIMIT_WIDGETS);
	if (id && json_object_get(builder->ids, id))
		return node_fail_member(node, "id", ERROR_BAD_VALUE,
		                        "two widgets have the id \"%.128s\"", id);
	if (id)
		json_object_set_new_nocheck(builder->ids, id, json_true());
	return true;
}

static bool build_children(struct builder *builder, const struct node *list,
                           const struct parse_context *context, bool sparse, int depth,
                           struct widget *frame);

/* Leaves *widget NULL where `sparse` lets the old one stay. */
static bool build_widget(struct builder *builder, const struct node *node,
                         struct parse_context context, bool sparse, int depth,
                         struct widget **widget)
{
	struct node children = node_member(node, "widgets");

	if (sparse && !children.value)
		return true;
	if (!builder_count(builder, node) || !widget_read(node, &context, widget))
		return false;
	if (children.value && depth == LIMIT_NESTING)
		return node_fail(node, ERROR_LIMIT, "frames nest at most %d deep", LIMIT_NESTING);
	context.cols = context.rows = FRAME_AREA;
	if (!children.value)
		return true;
	return build_children(builder, &children, &context, sparse, depth + 1, *widget);
}

static bool build_patched(struct builder *builder, const struct node *original, struct node patch,
                          const struct parse_context *context, int depth, struct widget **widget)
{
	struct draft *draft = builder->draft;
	json_t *id = json_object_get(patch.value, "id");

	if (!json_is_object(patch.value))
		return node_fail_type(&patch, "an object");
	if (id && !json_equal(id, node_member(original, "id").value))
		return node_fail_member(&patch, "id", ERROR_BAD_VALUE,
		                        "a widget's id cannot be changed");
	patch.value = object_amend(json_copy(original->value), patch.value, &draft->weight);
	draft->swaps = alloc_resize(draft->swaps, draft->swap_count + 1, sizeof *draft->swaps);
	draft->swaps[draft->swap_count++] =
		(struct swap){ original->parent->value, original->index, patch.value };
	return build_widget(builder, &patch, *context, false, depth, widget);
}

static bool build_children(struct builder *builder, const struct node *list,
                           const struct parse_context *context, bool sparse, int depth,
                           struct widget *frame)
{
	json_t *patches = builder->patches.value;
	bool ok = node_is_array(list);

	for (size_t i = 0; ok && i < json_array_size(list->value); i++) {
		struct node node = node_element(list, i);
		bool patches_left = builder->draft->swap_count < json_object_size(patches);
		const char *id = patches_left ? id_of(node.value) : NULL;
		struct widget *widget = NULL;

		if (id && json_object_get(patches, id))
			ok = build_patched(builder, &node, node_member(&builder->patches, id),
			                   context, depth, &widget);
		else if (patches_left || !sparse)
			ok = build_widget(builder, &node, *context, sparse, depth, &widget);
		widget_add(frame, widget);
	}
	return ok;
}

static bool build_lines(const struct node *lines, const struct parse_context *context, bool sparse,
                        struct widget *root)
{
	if (!node_is_array(lines))
		return false;
	for (int row = 0; row < (int)json_array_size(lines->value); row++) {
		struct node line = node_element(lines, (size_t)row);
		struct box box = { .row = row, .height = 1 };
		if (sparse) {
			widget_add(root, NULL);
			continue;
		}

		struct widget *widget = widget_add(root, widget_new(WIDGET_TEXT, box));
		if (row >= context->rows)
			return node_fail(&line, ERROR_BAD_VALUE,
			                 "%zu lines do not fit a display of %d rows",
			                 json_array_size(lines->value), context->rows);
		widget->motion = motion_default(MOTION_LOOP);
		if (!glyphs_read_text(&line, context->glyphs, context->split_kana, &widget->text))
			return false;
	}
	return true;
}

static bool build_all(struct draft *draft, const struct node *screen,
                      const struct scene_settings *settings)
{
	struct node glyphs = node_member(screen, "glyphs"), lines = node_member(screen, "lines");
	struct node widgets = node_member(screen, "widgets");
	struct parse_context context = { glyphs.value, settings->split_kana, settings->cols,
		                         settings->rows };
	struct builder builder = { draft, widgets, json_object(),
		                   (int)json_array_size(lines.value) };
	struct widget *root = draft->content.root;
	const char *id;
	json_t *patch;

	builder.patches.value = draft->patches;
	bool ok = true;

	if (glyphs.value && !draft->sparse)
		ok = glyphs_read(&glyphs, &draft->content);
	if (ok && lines.value)
		ok = build_lines(&lines, &context, draft->sparse, root);
	if (ok && widgets.value)
		ok = build_children(&builder, &widgets, &context, draft->sparse, 0, root);
	json_object_foreach(draft->patches, id, patch)
		if (ok && !json_object_get(builder.ids, id))
			ok = node_fail_member(&builder.patches, id, ERROR_NOT_FOUND,
			                      "no widget has the id \"%.128s\"", id);
	json_decref(builder.ids);
	return ok;
}

static bool read_cursor(const struct node *screen, const struct scene_settings *settings,
                        struct cursor *cursor)
{
	struct node node = node_member(screen, "cursor");

	if (!node.value || json_is_false(node.value))
		return true;
	cursor->underline = true;
	return node_is_object(&node, NAMES("row", "col", "underline", "blink"), NULL) &&
	       node_int(&node, "row", 0, settings->rows - 1, &cursor->row) &&
	       node_int(&node, "col", 0, settings->cols - 1, &cursor->col) &&
	       node_flag(&node, "underline", &cursor->underline) &&
	       node_flag(&node, "blink", &cursor->blink);
}

static bool read_options(struct draft *draft, const struct node *screen,
                         const struct scene_settings *settings)
{
	struct content *content = &draft->content;
	int priority = PRIORITY_INFO;
	bool ok = node_choice(screen, "priority", priority_names, &priority) &&
	          node_seconds(screen, "duration", 0, &content->duration) &&
	          node_seconds(screen, "ttl", 0.001, &content->ttl) &&
	          node_flag(screen, "keep", &draft->keep) &&
	          node_flag(screen, "show_whole", &content->show_whole) &&
	          light_read_screen(screen, content) &&
	          read_cursor(screen, settings, &content->cursor);

	content->priority = (enum priority)priority;
	if (content->duration > 0)
		content->duration = MAX(content->duration, SHORTEST_TURN);
	return ok;
}

/* Takes one member of the request into the draft's source. */
static void draft_take(struct draft *draft, const char *key, json_t *value, bool amending)
{
	bool widgets = !strcmp(key, "widgets"), glyphs = !strcmp(key, "glyphs");
	const char *id;
	json_t *patch;

	if (amending && widgets && json_is_object(value)) {
		draft->patches = value;
		json_object_foreach(value, id, patch)
			if (json_object_get(patch, "widgets"))
				draft->sparse = false;
		return;
	}
	if (widgets || glyphs || !strcmp(key, "lines"))
		draft->sparse = false;
	if (!strcmp(key, "priority"))
		draft->sets_priority = true;
	if (amending && glyphs && json_is_object(value))
		value = object_amend(object_copy(json_object_get(draft->source, key)), value, NULL);
	else
		json_incref(value);
	object_put(draft->source, key, value, &draft->weight);
	json_decref(value);
}

/* One request cannot make such a screen, which would take too long to build and to save. */
static bool grows_too_large(const struct draft *draft, const struct source *base)
{
	const size_t per_value = 4;

	if (draft->weight <= LIMIT_SCREEN_BYTES)
		return false;

	size_t size = json_measure(draft->source, per_value);

	for (size_t i = 0; i < draft->swap_count; i++) {
		const struct swap *swap = &draft->swaps[i];

		size += json_measure(swap->widget, per_value);
		size -= json_measure(json_array_get(swap->list, swap->index), per_value);
	}
	return size > LIMIT_SCREEN_BYTES && size > json_measure(base->json, per_value);
}

bool draft_read(struct draft *draft, const struct node *request, const struct source *base,
                const struct scene_settings *settings)
{
	struct node screen = *request;
	const char *key;
	json_t *value;

	*draft = (struct draft){ .sparse = base,
		                 .sets_priority = !base,
		                 .content = content_empty() };
	screen.value = draft->source = object_copy(base ? base->json : NULL);
	draft->weight = base ? base->weight : json_weight(draft->source);
	json_object_foreach(request->value, key, value)
		if (names_find(draft_members, key) >= 0)
			draft_take(draft, key, value, base);
	if (!read_options(draft, &screen, settings) || !build_all(draft, &screen, settings))
		return false;
	if (base && grows_too_large(draft, base))
		return node_fail(request, ERROR_LIMIT, "a screen takes at most %d bytes",
		                 LIMIT_SCREEN_BYTES);
	return true;
}

bool draft_read_stored(struct draft *draft, const struct node *members,
                       const struct scene_settings *settings)
{
	struct scene_settings largest = *settings;

	largest.cols = MAX_COLS;
	largest.rows = MAX_ROWS;
	return draft_read(draft, members, NULL, &largest);
}

enum priority draft_priority(const struct draft *draft, const struct content *old)
{
	return draft->sets_priority || !old ? draft->content.priority : old->priority;
}

static bool same_member(const json_t *a, const json_t *b, const char *key)
{
	const json_t *in_a = json_object_get(a, key), *in_b = json_object_get(b, key);

	return in_a == in_b || json_equal(in_a, in_b);
}

bool draft_changes_picture(const struct draft *draft, const struct source *old)
{
	for (size_t i = 0; i < draft->swap_count; i++) {
		const struct swap *swap = &draft->swaps[i];

		if (!json_equal(swap->widget, json_array_get(swap->list, swap->index)))
			return true;
	}
	return !same_member(draft->source, old->json, "lines") ||
	       !same_member(draft->source, old->json, "widgets");
}

/* Widgets are the same one if they have the same id, or else the same type and place. */
static bool is_same_widget(const struct widget *a, const struct widget *b)
{
	if (a->id || b->id)
		return a->id && b->id && !strcmp(a->id, b->id);
	return a->type == b->type && a->box.row == b->box.row && a->box.col == b->box.col;
}

/* The child of the old frame that this widget replaces. It is most likely at the same index. */
static const struct widget *predecessor(const struct widget *widget, int index,
                                        const struct widget *old)
{
	for (int i = 0; i < old->child_count; i++) {
		const struct widget *each = old->children[(index + i) % old->child_count];

		if (each && is_same_widget(widget, each))
			return each;
	}
	return NULL;
}

static void widget_inherit(struct widget *widget, const struct widget *old)
{
	widget_keep_place(widget, old);
	for (int i = 0; i < widget->child_count; i++) {
		if (!widget->children[i]) {
			widget->children[i] = old->children[i];
			old->children[i] = NULL;
			continue;
		}

		const struct widget *before = predecessor(widget->children[i], i, old);

		if (before)
			widget_inherit(widget->children[i], before);
	}
}

void draft_commit(struct draft *draft, struct source *source, struct content *content)
{
	struct content old = *content;

	for (size_t i = 0; i < draft->swap_count; i++)
		json_array_set(draft->swaps[i].list, draft->swaps[i].index, draft->swaps[i].widget);
	if (old.root)
		widget_inherit(draft->content.root, old.root);
	*content = draft->content;
	if (draft->sparse) {
		content->glyphs = old.glyphs;
		content->glyph_count = old.glyph_count;
		old = (struct content){ .root = old.root };
	}
	draft->content = old;
	json_decref(source->json);
	*source = (struct source){ json_incref(draft->source), draft->weight };
}

void draft_release(struct draft *draft)
{
	for (size_t i = 0; i < draft->swap_count; i++)
		json_decref(draft->swaps[i].widget);
	free(draft->swaps);
	json_decref(draft->source);
	content_free(&draft->content);
}
