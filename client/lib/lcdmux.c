#include "client/lcdmux.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "client/lib/deadline.h"
#include "client/lib/inbox.h"
#include "client/lib/link.h"
#include "client/lib/tls.h"

struct lcdmux {
	struct link link;
	struct inbox inbox;
	uint64_t requests; /* sent on this connection */
	int wakeup;        /* an eventfd, readable after messages were queued or the link closed */
	int poller;        /* an epoll descriptor, for the socket and the wakeup */
	int timeout_ms;
	char *token, *ca_file;
	lcdmux_handler *handler;
	void *context;
	struct reason error;
};

static bool watch(const struct lcdmux *lcd, int fd)
{
	return !epoll_ctl(lcd->poller, EPOLL_CTL_ADD, fd,
	                  &(struct epoll_event){ .events = EPOLLIN });
}

static enum lcdmux_status disconnect(struct lcdmux *lcd)
{
	if (lcd->link.fd >= 0) {
		epoll_ctl(lcd->poller, EPOLL_CTL_DEL, lcd->link.fd, NULL);
		eventfd_write(lcd->wakeup, 1);
	}
	link_close(&lcd->link);
	return LCDMUX_DISCONNECTED;
}

static enum lcdmux_status invalid(struct lcdmux *lcd, const char *why)
{
	if (lcd)
		reason_set(&lcd->error, "%s", why);
	return LCDMUX_INVALID;
}

struct lcdmux *lcdmux_new(void)
{
	struct lcdmux *lcd = malloc(sizeof *lcd);

	if (!lcd)
		return NULL;
	*lcd = (struct lcdmux){ .link.fd = -1,
		                .wakeup = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
		                .poller = epoll_create1(EPOLL_CLOEXEC),
		                .timeout_ms = 5000,
		                .error = { "not connected" } };
	if (watch(lcd, lcd->wakeup))
		return lcd;
	lcdmux_free(lcd);
	return NULL;
}

void lcdmux_free(struct lcdmux *lcd)
{
	if (!lcd)
		return;
	link_close(&lcd->link);
	inbox_reset(&lcd->inbox);
	close(lcd->wakeup);
	close(lcd->poller);
	free(lcd->token);
	free(lcd->ca_file);
	free(lcd);
}

const char *lcdmux_error(const struct lcdmux *lcd)
{
	return lcd ? lcd->error.text : "out of memory or descriptors";
}

int lcdmux_fd(const struct lcdmux *lcd)
{
	return lcd ? lcd->poller : -1;
}

void lcdmux_set_timeout(struct lcdmux *lcd, int milliseconds)
{
	if (lcd)
		lcd->timeout_ms = milliseconds;
}

void lcdmux_set_handler(struct lcdmux *lcd, lcdmux_handler *handler, void *context)
{
	if (!lcd)
		return;
	lcd->handler = handler;
	lcd->context = context;
	lcd->inbox.queueing = handler != NULL;
}

static enum lcdmux_status set_text(struct lcdmux *lcd, char **setting, const char *text)
{
	char *copy = text ? strdup(text) : NULL;

	if (text && !copy)
		return invalid(lcd, "out of memory");
	free(*setting);
	*setting = copy;
	return LCDMUX_OK;
}

enum lcdmux_status lcdmux_set_token(struct lcdmux *lcd, const char *token)
{
	return lcd ? set_text(lcd, &lcd->token, token) : LCDMUX_INVALID;
}

enum lcdmux_status lcdmux_set_ca_file(struct lcdmux *lcd, const char *path)
{
	return lcd ? set_text(lcd, &lcd->ca_file, path) : LCDMUX_INVALID;
}

static int64_t call_deadline(const struct lcdmux *lcd)
{
	return lcd->timeout_ms < 0 ? NEVER : clock_now() + lcd->timeout_ms * MILLISECOND;
}

/* Takes in what the socket holds, if anything. */
static void receive(struct lcdmux *lcd)
{
	char bytes[TLS_RECORD];
	ssize_t count = link_read(&lcd->link, bytes, sizeof bytes);

	if (count < 0 && errno == EAGAIN)
		return;
	if (count <= 0) {
		reason_set(&lcd->error, "the daemon closed the connection");
		if (lcd->link.plain_tcp && !lcd->inbox.replies)
			reason_append(&lcd->error,
			              ". If it speaks TLS, put tls:// before its address");
	}
	if (count <= 0 || !inbox_add(&lcd->inbox, bytes, (size_t)count, &lcd->error))
		disconnect(lcd);
	else if (lcd->inbox.queued_bytes)
		eventfd_write(lcd->wakeup, 1);
}

/* Waits for `events`, and takes in what comes meanwhile. False once the time is up. */
static bool await(struct lcdmux *lcd, short events, int64_t deadline)
{
	struct pollfd peer = { .fd = lcd->link.fd, .events = events };

	if (deadline_poll(&peer, 1, deadline))
		receive(lcd);
	return clock_now() < deadline;
}

/*
 * After a failed write we still read, since the daemon may have said why it hung up. A time-out
 * ends the connection, because half a request cannot be taken back.
 */
static void write_all(struct lcdmux *lcd, const char *bytes, size_t size, int64_t deadline)
{
	while (size && lcd->link.fd >= 0) {
		ssize_t count = link_write(&lcd->link, bytes, size);

		if (count > 0) {
			bytes += count;
			size -= (size_t)count;
		} else if (!await(lcd, POLLIN | POLLOUT, deadline) && lcd->link.fd >= 0) {
			reason_set(&lcd->error, "the daemon has stopped reading");
			disconnect(lcd);
		}
	}
}

static enum lcdmux_status send_line(struct lcdmux *lcd, const char *request, int64_t deadline)
{
	size_t size = request ? strlen(request) : 0;

	if (!size || strspn(request, " \t\r\n") == size)
		return invalid(lcd, "the request is empty");

	char *line = strdup(request);

	if (!line)
		return invalid(lcd, "out of memory");
	for (size_t i = 0; i < size; i++)
		if (line[i] == '\r' || line[i] == '\n')
			line[i] = ' ';
	line[size] = '\n';
	lcd->requests++;
	write_all(lcd, line, size + 1, deadline);
	free(line);
	return lcd->link.fd < 0 ? LCDMUX_DISCONNECTED : LCDMUX_OK;
}

enum lcdmux_status lcdmux_send(struct lcdmux *lcd, const char *request)
{
	return lcd ? send_line(lcd, request, call_deadline(lcd)) : LCDMUX_INVALID;
}

static enum lcdmux_status reply_status(struct lcdmux *lcd, const char *text)
{
	json_auto_t *reply = json_loads(text, JSON_ALLOW_NUL, NULL);
	const char *path = "", *message = "the daemon refused";

	if (json_is_true(json_object_get(reply, "ok")))
		return LCDMUX_OK;
	json_unpack(reply, "{s:{s?s,s?s}}", "error", "message", &message, "path", &path);
	reason_set(&lcd->error, "%s%s%s", path, *path ? ": " : "", message);
	return LCDMUX_REFUSED;
}

enum lcdmux_status lcdmux_request(struct lcdmux *lcd, const char *request, char **reply)
{
	if (reply)
		*reply = NULL;
	if (!lcd)
		return LCDMUX_INVALID;

	struct inbox *inbox = &lcd->inbox;
	int64_t deadline = call_deadline(lcd);

	inbox->awaited = lcd->requests + 1;

	enum lcdmux_status status = send_line(lcd, request, deadline);

	while (!status && !inbox->reply) {
		if (!await(lcd, POLLIN, deadline))
			status = LCDMUX_TIMEOUT;
		if (lcd->link.fd < 0)
			status = LCDMUX_DISCONNECTED;
	}
	if (inbox->reply)
		status = reply_status(lcd, inbox->reply);
	else if (status == LCDMUX_TIMEOUT)
		reason_set(&lcd->error, "the daemon did not answer within %d ms", lcd->timeout_ms);
	if (reply)
		*reply = inbox->reply;
	else
		free(inbox->reply);
	inbox->reply = NULL;
	inbox->awaited = 0;
	return status;
}

enum lcdmux_status lcdmux_dispatch(struct lcdmux *lcd)
{
	eventfd_t count;

	if (!lcd)
		return LCDMUX_INVALID;
	if (lcd->link.fd >= 0)
		receive(lcd);
	while (!STAILQ_EMPTY(&lcd->inbox.queue)) {
		char *message = inbox_take(&lcd->inbox);

		if (lcd->handler)
			lcd->handler(lcd->context, message);
		free(message);
	}
	eventfd_read(lcd->wakeup, &count);
	return lcd->link.fd < 0 ? LCDMUX_DISCONNECTED : LCDMUX_OK;
}

/* Takes over `request`, which is NULL if it could not be built. */
static enum lcdmux_status request_json(struct lcdmux *lcd, json_t *request)
{
	char *text = json_dumps(request, JSON_COMPACT);

	json_decref(request);
	if (!text)
		return invalid(lcd, "the text is NULL or not UTF-8");

	enum lcdmux_status status = lcdmux_request(lcd, text, NULL);

	free(text);
	return status;
}

static const char *setting(const char *given, const char *variable)
{
	const char *value = given ? given : secure_getenv(variable);

	return value && *value ? value : NULL;
}

enum lcdmux_status lcdmux_connect(struct lcdmux *lcd, const char *address)
{
	if (!lcd)
		return LCDMUX_INVALID;

	const char *token = setting(lcd->token, "LCDMUX_TOKEN");
	enum lcdmux_status status = LCDMUX_OK;

	disconnect(lcd);
	inbox_reset(&lcd->inbox);
	lcd->requests = 0;
	if (!link_open(&lcd->link, setting(address, "LCDMUX_ADDRESS"),
	               setting(lcd->ca_file, "LCDMUX_CA_FILE"), call_deadline(lcd), &lcd->error))
		return LCDMUX_DISCONNECTED;
	if (!watch(lcd, lcd->link.fd))
		status = invalid(lcd, strerror(errno));
	else if (token)
		status = request_json(lcd, json_pack("{ss,ss}", "cmd", "auth", "token", token));
	if (status)
		disconnect(lcd);
	return status == LCDMUX_TIMEOUT ? LCDMUX_DISCONNECTED : status;
}

static json_t *split_lines(const char *text)
{
	json_t *lines = text ? json_array() : NULL;

	while (lines && *text) {
		size_t length = strcspn(text, "\r\n");

		if (json_array_append_new(lines, json_stringn(text, length))) {
			json_decref(lines);
			return NULL;
		}
		text += length;
		if (*text == '\r')
			text++;
		if (*text == '\n')
			text++;
	}
	return lines;
}

enum lcdmux_status lcdmux_show(struct lcdmux *lcd, const char *name, const char *text,
                               unsigned flags)
{
	if (flags & ~LCDMUX_KEEP)
		return invalid(lcd, "unknown flags");
	return request_json(lcd, json_pack("{ss,ss,so,sb}", "cmd", "screen", "name", name, "lines",
	                                   split_lines(text), "keep", flags == LCDMUX_KEEP));
}

enum lcdmux_status lcdmux_notify(struct lcdmux *lcd, const char *title, const char *text,
                                 enum lcdmux_level level)
{
	static const char *const levels[] = { "info", "warning", "critical" };

	if ((size_t)level >= COUNT(levels))
		return invalid(lcd, "unknown level");
	if (!title)
		return request_json(lcd, json_pack("{ss,ss,ss}", "cmd", "notify", "text", text,
		                                   "level", levels[level]));
	return request_json(lcd, json_pack("{ss,ss,ss,ss}", "cmd", "notify", "title", title, "text",
	                                   text, "level", levels[level]));
}

char *lcdmux_quote(const char *text)
{
	json_auto_t *string = json_string(text);

	return json_dumps(string, JSON_ENCODE_ANY);
}
