/* A peer's socket with its buffers, plain or under TLS. */
#pragma once

#include <event2/buffer.h>
#include <event2/bufferevent.h>

#include "daemon/net/tls.h"

struct stream {
	struct bufferevent *buffers; /* which closes the socket when it is freed */
	bool secure;
};

/* Plain if `tls` is NULL. */
struct stream stream_new(struct tls *tls, struct event_base *base, int fd);

/* Call before freeing `buffers`: ends TLS cleanly, and gives back what memory it can at once. */
void stream_close(const struct stream *stream);

int stream_fd(const struct stream *stream);
struct evbuffer *stream_input(const struct stream *stream);

/* Bytes that wait to be written. */
size_t stream_backlog(const struct stream *stream);

/* About how much memory its peer makes it hold. */
size_t stream_memory(const struct stream *stream);

/* Empties `data` into the stream. Where the socket allows, it leaves without a turn of the loop. */
void stream_write(const struct stream *stream, struct evbuffer *data);

/* A last word before closing, which is lost unless it can leave at once. */
void stream_write_last(const struct stream *stream, const char *text);
