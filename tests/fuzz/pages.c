/* Parses pages.conf, and lays out what it accepts. No command is run. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/pages/board.h"
#include "common/decode.h"
#include "common/glass.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_widgets(json_t *widgets, const struct layout *layout)
{
	for (size_t i = 0; i < json_array_size(widgets); i++) {
		int row = 0, col = 0, width = 1, height = 1;

		if (json_unpack(json_array_get(widgets, i), "{si,s?i,s?i,s?i}", "row", &row, "col",
		                &col, "width", &width, "height", &height))
			abort();
		if (row < 0 || col < 0 || width < 1 || row + height > layout->rows ||
		    col + width > layout->cols)
			abort();
	}
}

static void lay_out(struct board *board, const struct page *page, size_t seed)
{
	struct layout layout = { board->values, SECOND, 1 + (int)(seed % MAX_COLS),
		                 1 + (int)(seed % 7) };

	board_read_sensors(board, page, layout.now);

	json_auto_t *turns = layout_turns(&layout, page);

	for (size_t i = 0; i < json_array_size(turns); i++)
		check_widgets(json_array_get(turns, i), &layout);
	layout_print(&layout, page, stdout);
}

/* The input's last line stands in for what each command prints. */
static void take_samples(const struct pages_file *file, const char *text)
{
	const char *newline = strrchr(text, '\n'), *output = newline ? newline + 1 : text;
	struct sample sample;
	struct reason why;

	for (size_t i = 0; i < file->sources.count; i++) {
		if (!sample_from_output(&sample, &file->sources.items[i],
		                        output + strspn(output, "#"),
		                        strlen(output + strspn(output, "#")), &why))
			continue;
		free(sample_format(&sample, 5, 2));
		sample_satisfies(&sample, &file->pages[0].when);
	}
}

/* An argument could be any path of this machine. */
static void drop_paths(struct sources *sources)
{
	for (size_t i = 0; i < sources->count; i++) {
		struct source *source = &sources->items[i];

		if (source->builtin && !strncmp(source->name, "disk", 4))
			memcpy(source->argument, "/", 2);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct reason why;
	char *text = decode_bytes(data, size, why.text, sizeof why.text);
	struct pages_file *file = text ? pages_file_parse("input", text, &why) : NULL;
	struct board board = { 0 };

	if (file) {
		drop_paths(&file->sources);
		board_load(&board, file);
		for (size_t i = 0; i < file->count; i++)
			lay_out(&board, &file->pages[i], size);
		take_samples(file, text);
	}
	board_free(&board);
	free(text);
	return 0;
}
