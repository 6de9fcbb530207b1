#include "daemon/net/lcdproc/widgets.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/net/lcdproc/commands.h"

/* A widget's new content, made but not yet in its place. */
struct draft {
	struct widget *drawn;
	struct placement placement;
	size_t bytes; /* what the widget will cost with it */
};

/* Of two with the same id, it finds the older. */
static struct lcdproc_widget *find_widget(const struct lcdproc_screen *screen, const char *id)
{
	struct lcdproc_widget *widget;

	TAILQ_FOREACH(widget, &screen->widgets, link)
		if (!strcmp(widget->drawn->id, id))
			return widget;
	return NULL;
}

/* If there is no such widget, it refuses the command and returns NULL. */
static struct lcdproc_widget *require_widget(const struct lcdproc_screen *screen, const char *id)
{
	struct lcdproc_widget *widget = find_widget(screen, id);

	if (!widget)
		lcdproc_refuse(screen->client, "Unknown widget id");
	return widget;
}

static struct widget *drawn_parent(const struct lcdproc_screen *screen,
                                   const struct lcdproc_widget *widget)
{
	return widget->frame ? widget->frame->drawn : screen->body;
}

/* 1 for a widget that is in no frame. */
static int nesting_depth(const struct lcdproc_widget *widget)
{
	int depth = 0;

	for (; widget; widget = widget->frame)
		depth++;
	return depth;
}

/* At any depth. A NULL frame is the screen itself. */
static bool is_inside(const struct lcdproc_widget *widget, const struct lcdproc_widget *frame)
{
	for (; widget; widget = widget->frame)
		if (widget->frame == frame)
			return true;
	return false;
}

static void release_widget(struct lcdproc_screen *screen, struct lcdproc_widget *widget)
{
	TAILQ_REMOVE(&screen->widgets, widget, link);
	screen->widget_count--;
	screen->client->widget_count--;
	lcdproc_charge(screen->client, widget->bytes, 0);
	free(widget->data.bytes);
	free(widget);
}

void lcdproc_widgets_release(struct lcdproc_screen *screen, const struct lcdproc_widget *frame)
{
	struct lcdproc_widget *widget = TAILQ_LAST(&screen->widgets, lcdproc_widgets);

	/* Newest first, so that a frame outlives what is in it. */
	while (widget) {
		struct lcdproc_widget *previous = TAILQ_PREV(widget, lcdproc_widgets, link);

		if (is_inside(widget, frame))
			release_widget(screen, widget);
		widget = previous;
	}
}

/* Whether a text has this pair of cells at about this place. */
static bool has_pair_near(const struct text *text, const uint32_t *pair, int place)
{
	enum { FARTHEST = 4 };

	for (int i = MAX(place - FARTHEST, 0); i <= place + FARTHEST && i + 1 < text->length; i++)
		if (text->units[i] == pair[0] && text->units[i + 1] == pair[1])
			return true;
	return false;
}

/* LCDd never starts a scroller again, so clients freely put spinners and symbols into them. */
static bool is_mostly_the_same(const struct text *text, const struct text *old)
{
	int kept_pairs = 0;

	for (int at = 0; at + 1 < text->length; at++) {
		const uint32_t *pair = &text->units[at];
		int from_end = at + old->length - text->length;

		if (has_pair_near(old, pair, at) || has_pair_near(old, pair, from_end))
			kept_pairs++;
	}
	return 2 * kept_pairs >= MAX(text->length, old->length) - 1;
}

/* Gives `kept` the content of `fresh`, which it frees. The id stays, and a frame's children. */
static void replace_content(struct widget *kept, struct widget *fresh, bool is_frame)
{
	struct widget old = *kept;

	widget_keep_place(fresh, kept);
	if (kept->motion.started && is_mostly_the_same(&fresh->text, &kept->text))
		motion_carry_on(&fresh->motion, &kept->motion);
	*kept = *fresh;
	kept->id = old.id;
	old.id = NULL;
	if (is_frame) {
		kept->children = old.children;
		kept->child_count = old.child_count;
		old.children = NULL;
		old.child_count = 0;
	}
	*fresh = old;
	widget_free(fresh);
}

static void fit_widget(const struct lcdproc_screen *screen, struct lcdproc_widget *widget)
{
	int width = widget->frame ? widget->frame->placement.width : screen->fitting.cols;

	if (widget->type->fit)
		widget->type->fit(widget->drawn, &widget->placement, width);
}

/* The cost of any widget. A frame's list of children is counted as a share for each child. */
static size_t basic_cost(const char *id)
{
	return alloc_cost(sizeof(struct lcdproc_widget)) + alloc_string_cost(id) +
	       alloc_cost(sizeof(struct widget *));
}

/* Returns NULL, or why the data is refused. Either way the draft has a widget. */
static const char *draft_make(struct draft *draft, const struct lcdproc_screen *screen,
                              const struct lcdproc_widget *widget, const struct packed_words *data)
{
	char *words[MAX_WORDS + 1];
	struct widget_input input = { .data = words,
		                      .settings = scene_settings(screen->client->hub->scene),
		                      .encoding = lcdproc_encoding(screen->client),
		                      .placement = &draft->placement };

	words_unpack(data, words);
	*draft = (struct draft){ .drawn = widget_new(WIDGET_NOTHING, (struct box){ 0 }) };

	const char *refusal = widget->type->fill(draft->drawn, &input);

	draft->bytes =
		basic_cost(widget->drawn->id) + alloc_cost(data->size) + widget_cost(draft->drawn);
	return refusal;
}

static void draft_commit(const struct draft *draft, struct lcdproc_screen *screen,
                         struct lcdproc_widget *widget)
{
	replace_content(widget->drawn, draft->drawn, lcdproc_widget_type_is_frame(widget->type));
	widget->placement = draft->placement;
	fit_widget(screen, widget);
	lcdproc_charge(screen->client, widget->bytes, draft->bytes);
	widget->bytes = draft->bytes;
}

void lcdproc_widgets_refit(struct lcdproc_screen *screen)
{
	const struct scene_settings *settings = scene_settings(screen->client->hub->scene);
	uint32_t encoding = lcdproc_encoding(screen->client)->checksum;
	struct fitting *fitting = &screen->fitting;
	struct lcdproc_widget *widget;

	if (fitting->cols == settings->cols && fitting->split_kana == settings->split_kana &&
	    fitting->encoding == encoding)
		return;
	*fitting = (struct fitting){ settings->cols, settings->split_kana, encoding };
	/* A frame is older than what is in it, and so has its new width in time. */
	TAILQ_FOREACH(widget, &screen->widgets, link) {
		struct draft draft;

		if (!widget->data.size)
			continue;
		draft_make(&draft, screen, widget, &widget->data);
		draft_commit(&draft, screen, widget);
	}
}

/* Gives a widget new data, or refuses the command and leaves the widget as it was. */
static bool set_data(struct lcdproc_screen *screen, struct lcdproc_widget *widget,
                     char *const *words)
{
	struct packed_words data = words_pack(words);
	struct lcdproc_widget *each;
	struct draft draft;

	lcdproc_widgets_refit(screen);

	const char *refusal = draft_make(&draft, screen, widget, &data);

	if (refusal)
		lcdproc_refuse(screen->client, "%s", refusal);
	if (refusal || !lcdproc_check_room(screen->client, widget->bytes, draft.bytes)) {
		widget_free(draft.drawn);
		free(data.bytes);
		return false;
	}
	draft_commit(&draft, screen, widget);
	free(widget->data.bytes);
	widget->data = data;
	if (lcdproc_widget_type_is_frame(widget->type))
		TAILQ_FOREACH(each, &screen->widgets, link)
			fit_widget(screen, each);
	return true;
}

static void add_widget(struct lcdproc_screen *screen, const struct lcdproc_widget_type *type,
                       const char *id, struct lcdproc_widget *frame)
{
	static char *const one_dot[] = { "1", "1", "1", NULL };
	size_t bytes =
		basic_cost(id) + alloc_cost(sizeof(struct widget)) + alloc_cost(sizeof "1 1 1");

	if (!lcdproc_check_room(screen->client, 0, bytes))
		return;

	struct lcdproc_widget *widget = ALLOC(struct lcdproc_widget);

	*widget = (struct lcdproc_widget){ .type = type, .frame = frame, .bytes = bytes };
	widget->drawn = widget_new(WIDGET_NOTHING, (struct box){ 0 });
	widget->drawn->id = alloc_string(id);
	widget_add(drawn_parent(screen, widget), widget->drawn);
	TAILQ_INSERT_TAIL(&screen->widgets, widget, link);
	screen->widget_count++;
	screen->client->widget_count++;
	lcdproc_charge(screen->client, 0, bytes);
	if (type->starts_as_dot)
		set_data(screen, widget, one_dot);
	lcdproc_screen_update(screen);
	lcdproc_succeed(screen->client);
}

/* Reads "-in FRAME", if it is there. If it names no frame, it refuses the command. */
static bool read_frame(const struct lcdproc_screen *screen, char **args,
                       struct lcdproc_widget **frame)
{
	*frame = NULL;
	if (!args[0] || !word_is_option(args[0], "in"))
		return true;
	if (args[1])
		*frame = find_widget(screen, args[1]);
	if (*frame && lcdproc_widget_type_is_frame((*frame)->type))
		return true;
	lcdproc_refuse(screen->client, "Error finding frame");
	return false;
}

void command_widget_add(struct lcdproc_client *client, char **args)
{
	struct lcdproc_screen *screen = lcdproc_screen_require(client, args[0]);
	const char *id = args[1];
	const struct lcdproc_widget_type *type = lcdproc_widget_type_find(args[2]);
	struct lcdproc_widget *frame;

	if (!screen)
		return;
	if (!type) {
		lcdproc_refuse(client, "Invalid widget type");
		return;
	}
	if (!read_frame(screen, args + 3, &frame))
		return;
	if (screen->widget_count == LIMIT_WIDGETS || strlen(id) > LIMIT_NAME) {
		lcdproc_refuse(client,
		               "A screen has at most %d widgets, with ids of at most %d bytes",
		               LIMIT_WIDGETS, LIMIT_NAME);
		return;
	}
	if (lcdproc_widget_type_is_frame(type) && nesting_depth(frame) == LIMIT_NESTING) {
		lcdproc_refuse(client, "Frames nest at most %d deep", LIMIT_NESTING);
		return;
	}
	add_widget(screen, type, id, frame);
}

void command_widget_del(struct lcdproc_client *client, char **args)
{
	struct lcdproc_screen *screen = lcdproc_screen_require(client, args[0]);
	struct lcdproc_widget *widget = screen ? require_widget(screen, args[1]) : NULL;

	if (!widget)
		return;
	widget_remove(drawn_parent(screen, widget), widget->drawn);
	lcdproc_widgets_release(screen, widget);
	release_widget(screen, widget);
	lcdproc_screen_update(screen);
	lcdproc_succeed(client);
}

/* Refuses the command unless the data has the right number of words, and its coordinates. */
static bool check_data(struct lcdproc_client *client, const struct lcdproc_widget_type *type,
                       char **data)
{
	int count = words_count(data);

	if (count < type->min_words || count > type->max_words) {
		lcdproc_refuse(client, "Wrong number of arguments");
		return false;
	}
	for (int i = 0; i < type->coordinates; i++) {
		if (isdigit((unsigned char)*data[i]))
			continue;
		lcdproc_refuse(client, "Invalid coordinates");
		if (type->lenient)
			lcdproc_succeed(client);
		return false;
	}
	return true;
}

void command_widget_set(struct lcdproc_client *client, char **args)
{
	struct lcdproc_screen *screen = lcdproc_screen_require(client, args[0]);
	struct lcdproc_widget *widget = screen ? require_widget(screen, args[1]) : NULL;
	char **data = args + 2;

	if (!widget || !check_data(client, widget->type, data))
		return;
	if (!words_equal(&widget->data, data)) {
		if (!set_data(screen, widget, data))
			return;
		client->pace.has_changes = true;
		lcdproc_screen_update(screen);
	}
	lcdproc_succeed(client);
}
