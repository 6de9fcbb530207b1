#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/net/lcdproc/widget_types.h"

enum { PART_BYTES = 384 };

/* Of two with the same id, the older. */
static struct part *part_find(const struct page *page, const char *id)
{
	struct part *part;

	TAILQ_FOREACH(part, &page->parts, link)
		if (!strcmp(part->widget->id, id))
			return part;
	return NULL;
}

static struct widget *part_parent(const struct page *page, const struct part *part)
{
	return part->frame ? part->frame->widget : page->body;
}

/* How many frames it is in, counting no further than `top`; 0 unless it is in that one. */
static int part_depth(const struct part *part, const struct part *top)
{
	int depth = 1;

	for (; part->frame && part->frame != top; part = part->frame)
		depth++;
	return part->frame == top ? depth : 0;
}

static void part_forget(struct page *page, struct part *part)
{
	TAILQ_REMOVE(&page->parts, part, link);
	page->part_count--;
	client_charge(page->client, part->bytes, 0);
	free(part);
}

/* Newest first, so that a frame outlives what is in it. */
void page_forget_parts(struct page *page, const struct part *frame)
{
	for (struct part *part = TAILQ_LAST(&page->parts, parts), *previous; part;
	     part = previous) {
		previous = TAILQ_PREV(part, parts, link);
		if (part_depth(part, frame))
			part_forget(page, part);
	}
}

/* Swaps all that two widgets hold but their ids and, for a frame, their children. */
static void widget_exchange(struct widget *kept, struct widget *fresh, bool frame)
{
	struct widget old = *kept;

	*kept = *fresh;
	*fresh = old;
	kept->id = old.id;
	fresh->id = NULL;
	if (frame) {
		kept->children = old.children;
		kept->child_count = old.child_count;
		fresh->children = NULL;
		fresh->child_count = 0;
	}
}

/* Gives the part a new widget in the old one's place, or returns why not. */
static const char *part_fill(struct page *page, struct part *part, char **data)
{
	const struct scene_settings *settings = scene_settings(page->client->hub->scene);
	struct widget *fresh = widget_new(WIDGET_NOTHING, (struct box){ 0 }),
		      *widget = part->widget;
	const char *refusal = part->kind->set(part, fresh, data, settings);
	struct part *each;

	if (!refusal) {
		widget_keep_place(fresh, widget);
		widget_exchange(widget, fresh, part_is_frame(part));
		part_place(part, settings);
	}
	widget_free(fresh);
	if (part_is_frame(part))
		TAILQ_FOREACH(each, &page->parts, link)
			part_place(each, settings);
	return refusal;
}

bool part_add(struct client *client, char **words, int count)
{
	struct page *page = page_find(client, words[0]);
	const struct part_kind *kind = kind_find(words[2]);
	struct part *frame = NULL;

	if (!page)
		return false;
	if (!kind)
		return client_refuse(client, "Invalid widget type");
	if (count > 3 && word_is_option(words[3], "in") &&
	    (count < 5 || !(frame = part_find(page, words[4])) || !part_is_frame(frame)))
		return client_refuse(client, "Error finding frame");
	if (page->part_count == LIMIT_WIDGETS || strlen(words[1]) > LIMIT_NAME)
		return client_refuse(
			client, "A screen has at most %d widgets, with ids of at most %d bytes",
			LIMIT_WIDGETS, LIMIT_NAME);
	if (frame && kind == frame->kind && part_depth(frame, NULL) == LIMIT_NESTING)
		return client_refuse(client, "Frames nest at most %d deep", LIMIT_NESTING);
	if (!client_charge(client, 0, PART_BYTES))
		return false;

	struct part *part = ALLOC(struct part);
	*part = (struct part){ .kind = kind, .frame = frame, .bytes = PART_BYTES };
	part->widget =
		widget_add(part_parent(page, part), widget_new(WIDGET_NOTHING, (struct box){ 0 }));
	part->widget->id = alloc_string(words[1]);
	TAILQ_INSERT_TAIL(&page->parts, part, link);
	page->part_count++;
	if (kind->initial) {
		char *line = alloc_string(kind->initial), *data[MAX_WORDS + 1];

		words_split(line, data);
		part_fill(page, part, data);
		free(line);
	}
	page_update(page);
	return client_succeed(client);
}

static struct part *part_named(struct client *client, char **words, struct page **page)
{
	struct part *part =
		(*page = page_find(client, words[0])) ? part_find(*page, words[1]) : NULL;

	if (*page && !part)
		client_refuse(client, "Unknown widget id");
	return part;
}

bool part_del(struct client *client, char **words, int count UNUSED)
{
	struct page *page;
	struct part *part = part_named(client, words, &page);

	if (!part)
		return false;
	widget_remove(part_parent(page, part), part->widget);
	page_forget_parts(page, part);
	part_forget(page, part);
	page_update(page);
	return client_succeed(client);
}

bool part_set(struct client *client, char **words, int count)
{
	struct page *page;
	struct part *part = part_named(client, words, &page);
	char **data = words + 2;
	size_t bytes = PART_BYTES;

	if (!part)
		return false;
	if (count - 2 < part->kind->least || count - 2 > part->kind->most)
		return client_refuse(client, "Wrong number of arguments");
	for (int i = 0; data[i]; i++) {
		bytes += strlen(data[i]);
		if (i < part->kind->coordinates && !isdigit((unsigned char)*data[i])) {
			client_refuse(client, "Invalid coordinates");
			return part->kind->forgiving && client_succeed(client);
		}
	}
	if (!client_has_room(client, part->bytes, bytes))
		return false;

	const char *refusal = part_fill(page, part, data);
	if (refusal)
		return client_refuse(client, "%s", refusal);
	client_charge(client, part->bytes, bytes);
	part->bytes = bytes;
	page_update(page);
	return client_succeed(client);
}
