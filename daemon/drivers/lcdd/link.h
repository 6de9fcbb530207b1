/* A client's connection to LCDd: batches of commands go out, and replies and keys come back. */
#pragma once

#include "daemon/drivers/key_queue.h"
#include "daemon/io/byte_stream.h"

/* All zeros is closed. */
struct link {
	struct byte_stream stream;
	struct key_queue keys;
	int cols, rows; /* from the greeting */
	int refusals;   /* of the last batch */

	char batch[2048];
	size_t batch_size;
	char line[256]; /* what has come of the next one; a longer one is cut */
	size_t line_size;
	bool awaited; /* the last batch has not been answered in full */
};

/* Connects and says hello. */
bool link_open(struct link *link, const char *address, struct reason *why);
void link_close(struct link *link);

/* Adds to the batch. */
void link_add(struct link *link, const char *format, ...) PRINTF(2, 3);

/* Sends the batch, even an empty one, and waits until LCDd has dealt with it. */
bool link_send(struct link *link, struct reason *why);

/* Takes in what has come, without waiting. */
bool link_listen(struct link *link, struct reason *why);
