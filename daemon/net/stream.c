#include "daemon/net/stream.h"

#include <event2/event.h>
#include <string.h>
#include <sys/socket.h>

#include "common/alloc.h"

/* Less than this is copied: moving it would take along a whole block of memory. */
enum { WORTH_MOVING = 4096 };

struct stream stream_new(struct tls *tls, struct event_base *base, int fd)
{
	if (tls)
		return (struct stream){ tls_accept(tls, base, fd), true };
	return (struct stream){
		alloc_check(bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE)), false
	};
}

void stream_close(const struct stream *stream)
{
	bufferevent_disable(stream->buffers, EV_READ | EV_WRITE);
	evbuffer_drain(stream_input(stream), evbuffer_get_length(stream_input(stream)));
	if (stream->secure)
		tls_close(stream->buffers);
}

int stream_fd(const struct stream *stream)
{
	return bufferevent_getfd(stream->buffers);
}

struct evbuffer *stream_input(const struct stream *stream)
{
	return bufferevent_get_input(stream->buffers);
}

size_t stream_backlog(const struct stream *stream)
{
	return evbuffer_get_length(bufferevent_get_output(stream->buffers));
}

size_t stream_memory(const struct stream *stream)
{
	size_t bytes = evbuffer_get_length(stream_input(stream)) + stream_backlog(stream);

	return stream->secure ? bytes + tls_memory(stream->buffers) : bytes;
}

void stream_write(const struct stream *stream, struct evbuffer *data)
{
	char bytes[WORTH_MOVING];

	if (evbuffer_get_length(data) && !stream->secure && !stream_backlog(stream))
		evbuffer_write(
			data,
			stream_fd(stream)); /* libevent meets any error again, and reports it */
	if (evbuffer_get_length(data) >= WORTH_MOVING)
		bufferevent_write_buffer(stream->buffers, data);
	else if (evbuffer_get_length(data))
		bufferevent_write(stream->buffers, bytes,
		                  (size_t)evbuffer_remove(data, bytes, sizeof bytes));
}

void stream_write_last(const struct stream *stream, const char *text)
{
	if (stream_backlog(stream))
		return;
	if (stream->secure)
		tls_write(stream->buffers, text);
	else
		send(stream_fd(stream), text, strlen(text), MSG_NOSIGNAL);
}
