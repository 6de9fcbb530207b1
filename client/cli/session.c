#include "client/cli/session.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/message.h"
#include "client/cli/options.h"
#include "client/lib/deadline.h"
#include "common/alloc.h"
#include "common/glass.h"
#include "common/sanitize.h"
#include "common/secret.h"
#include "protocol/error.h"

#define FIRST_BACKOFF (50 * MILLISECOND)
#define MAX_BACKOFF SECOND
#define SIZE_POLL (2 * SECOND)
#define INFO_REQUEST "{\"cmd\":\"info\"}"

static const int quit_signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };

static void load_token(struct lcdmux *lcd, const char *path)
{
	struct reason why;
	char *token = secret_read(path, &why);

	if (!token)
		error_fatal("%s", why.text);
	lcdmux_set_token(lcd, token);
	free(token);
}

/* Says what went wrong with a request, whose reply may be NULL. */
static int fail(const struct session *session, const char *reply)
{
	json_auto_t *parsed = json_loads(reply, JSON_ALLOW_NUL, NULL);
	const char *code = "", *message = lcdmux_error(session->lcd);

	json_unpack(parsed, "{s:{ss,ss}}", "error", "code", &code, "message", &message);
	if (!strcmp(code, error_names[ERROR_UNAUTHORIZED]))
		error_print("%s (set $LCDMUX_TOKEN, or use --token-file)", message);
	else
		error_print("%s", message);
	if (reply && session->call->options[OPT_JSON])
		sanitize_write_json(stdout, reply);
	return EXIT_FAILURE;
}

/* From the reply to `info`, or from a `panel` event. */
static void take_size(struct session *session, json_t *message)
{
	int cols = 0, rows = 0;

	json_unpack(message, "{si,si}", "cols", &cols, "rows", &rows);
	cols = MAX(1, MIN(cols, MAX_COLS));
	rows = MAX(1, MIN(rows, MAX_ROWS));
	if (cols != session->cols || rows != session->rows || session->misfit)
		session->resized = true;
	session->misfit = false;
	session->cols = cols;
	session->rows = rows;
}

static void take_message(void *context, const char *text)
{
	struct session *session = context;
	json_auto_t *message = json_loads(text, JSON_ALLOW_NUL, NULL);

	if (json_object_get(message, "cols")) {
		take_size(session, message);
	} else if (message_is_misfit(message)) {
		/* Our request crossed a resize. One question serves a whole run of such refusals.
		 */
		session->misfit = true;
		session->check_size_at = MIN(session->check_size_at, clock_now() + FIRST_BACKOFF);
	} else if (session->on_message) {
		session->on_message(session->context, message);
	} else if (json_is_false(json_object_get(message, "ok"))) {
		exit(fail(session, text));
	}
}

void session_init(struct session *session, const struct call *call)
{
	int64_t timeout = options_time(call, OPT_TIMEOUT, DEFAULT_TIMEOUT);
	struct lcdmux *lcd = lcdmux_new();

	*session = (struct session){ .call = call,
		                     .lcd = lcd,
		                     .retry_at = NEVER,
		                     .backoff = FIRST_BACKOFF,
		                     .signals = -1,
		                     .check_size_at = NEVER };
	lcdmux_set_timeout(lcd, timeout ? (int)MIN(timeout / MILLISECOND, INT_MAX) : -1);
	lcdmux_set_handler(lcd, take_message, session);
	lcdmux_set_ca_file(lcd, call->options[OPT_CA_FILE]);
	if (call->options[OPT_TOKEN_FILE])
		load_token(lcd, call->options[OPT_TOKEN_FILE]);
}

void session_open(struct session *session, const struct call *call)
{
	session_init(session, call);
	if (lcdmux_connect(session->lcd, call->options[OPT_CONNECT]))
		error_fatal("%s", lcdmux_error(session->lcd));
	session->connected = true;
}

void session_close(struct session *session)
{
	lcdmux_free(session->lcd);
	if (session->signals >= 0)
		close(session->signals);
}

enum lcdmux_status session_request(struct session *session, const json_t *request, char **reply)
{
	char *text = json_dumps(request, JSON_COMPACT | JSON_ENCODE_ANY);

	if (!text) /* jansson builds nothing from such a string */
		error_usage(session->call, "an argument is not UTF-8");

	enum lcdmux_status status = lcdmux_request(session->lcd, text, reply);

	free(text);
	return status;
}

json_t *session_ask(struct session *session, json_t *request)
{
	char *text;
	json_t *reply = NULL;

	if (session_request(session, request, &text) == LCDMUX_OK)
		reply = json_loads(text, JSON_ALLOW_NUL, NULL);

	json_decref(request);
	free(text);
	return reply;
}

void session_send(struct session *session, json_t *request)
{
	char *text = json_dumps(request, JSON_COMPACT);

	if (session->connected)
		lcdmux_send(session->lcd, text);
	json_decref(request);
	free(text);
}

int session_report(struct session *session, json_t *request, void (*print)(json_t *reply))
{
	char *text;
	enum lcdmux_status result = session_request(session, request, &text);
	json_auto_t *reply = json_loads(text, JSON_ALLOW_NUL, NULL);
	int status = EXIT_SUCCESS;

	if (message_is_unknown_member(reply, "show_whole")) { /* an older daemon */
		json_object_del(request, "show_whole");
		status = session_report(session, json_incref(request), print);
	} else if (result != LCDMUX_OK) {
		status = fail(session, text);
	} else if (session->call->options[OPT_JSON]) {
		sanitize_write_json(stdout, text);
	} else if (print) {
		print(reply);
	}
	json_decref(request);
	free(text);
	return status;
}

/* `reply`, to free(), is for the message if this fails. */
static enum lcdmux_status ask_size(struct session *session, char **reply)
{
	enum lcdmux_status status = lcdmux_request(session->lcd, INFO_REQUEST, reply);

	if (status == LCDMUX_OK) {
		json_auto_t *info = json_loads(*reply, JSON_ALLOW_NUL, NULL);

		take_size(session, info);
		session->resized = false;
	}
	return status;
}

bool session_ask_size(struct session *session)
{
	char *reply;
	enum lcdmux_status status = ask_size(session, &reply);

	free(reply);
	return status == LCDMUX_OK;
}

/* A daemon that knows no `removed` event does not announce a new size either, and must be asked. */
static enum lcdmux_status subscribe(struct session *session)
{
	json_t *events = json_pack("[ss]", "removed", "panel");
	json_auto_t *request = json_pack("{ss,so}", "cmd", "subscribe", "events", events);

	if (session->on_message) {
		json_array_append_new(events, json_string("visible"));
		json_array_append_new(events, json_string("hidden"));
	}

	enum lcdmux_status status = session_request(session, request, NULL);

	session->polls_size = status == LCDMUX_REFUSED;
	if (!session->polls_size)
		return status;
	session->check_size_at = clock_now() + SIZE_POLL;
	json_array_set_new(events, 0, json_string("expired")); /* its word for a dismissal */
	return session_request(session, request, NULL);
}

/* Subscribes first, so that no resize can slip in between. `reply` is as for ask_size(). */
static enum lcdmux_status follow_size(struct session *session, char **reply)
{
	enum lcdmux_status status = subscribe(session);

	*reply = NULL;
	if (status != LCDMUX_OK && status != LCDMUX_REFUSED)
		return status;
	return ask_size(session, reply);
}

bool session_try_sized(struct session *session)
{
	char *reply = NULL;

	if (lcdmux_connect(session->lcd, session->call->options[OPT_CONNECT]) == LCDMUX_OK)
		session->connected = ask_size(session, &reply) == LCDMUX_OK;
	if (!session->connected)
		fail(session, reply);
	free(reply);
	return session->connected;
}

void session_open_sized(struct session *session, const struct call *call)
{
	session_init(session, call);
	if (!session_try_sized(session))
		exit(EXIT_FAILURE);
}

void session_follow(struct session *session, const struct call *call)
{
	char *reply;

	session_open(session, call);
	session->follows_size = true;
	if (follow_size(session, &reply))
		exit(fail(session, reply));
	free(reply);
}

/* After a failure, sets the time of the next try. */
static enum lcdmux_status try_to_connect(struct session *session)
{
	char *reply = NULL;
	enum lcdmux_status status =
		lcdmux_connect(session->lcd, session->call->options[OPT_CONNECT]);

	if (status == LCDMUX_OK && session->follows_size)
		status = follow_size(session, &reply);
	free(reply);
	session->connected = status == LCDMUX_OK;
	/* A refused token needs a person to mend it, and must not flood two logs meanwhile. */
	session->backoff =
		status == LCDMUX_REFUSED ? 30 * SECOND : MIN(2 * session->backoff, MAX_BACKOFF);
	session->retry_at = session->connected ? NEVER : clock_now() + session->backoff;
	return status;
}

bool session_try_to_follow(struct session *session)
{
	session->follows_size = true;
	return try_to_connect(session) == LCDMUX_OK;
}

void session_catch_signals(struct session *session, const int *others)
{
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < COUNT(quit_signals); i++) {
		struct sigaction inherited;

		if (!sigaction(quit_signals[i], NULL, &inherited) &&
		    inherited.sa_handler != SIG_IGN)
			sigaddset(&set, quit_signals[i]); /* so nohup works */
	}
	for (; others && *others; others++)
		sigaddset(&set, *others);
	session->signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (session->signals < 0)
		error_fatal("cannot catch signals: %m");
	sigprocmask(SIG_BLOCK, &set, NULL);
}

static enum wake take_signal(struct session *session)
{
	struct signalfd_siginfo info;

	if (read(session->signals, &info, sizeof info) != sizeof info)
		return WAKE_QUIT;
	session->signal = (int)info.ssi_signo;
	for (size_t i = 0; i < COUNT(quit_signals); i++)
		if (session->signal == quit_signals[i])
			return WAKE_QUIT;
	return WAKE_SIGNAL;
}

bool session_dispatch(struct session *session)
{
	if (!session->connected || lcdmux_dispatch(session->lcd) == LCDMUX_OK)
		return session->connected;
	session->connected = false;
	session->backoff = FIRST_BACKOFF;
	session->retry_at = clock_now() + FIRST_BACKOFF;
	session->check_size_at = NEVER;
	if (!session->quiet)
		error_print("%s; reconnecting", lcdmux_error(session->lcd));
	return false;
}

static bool reconnect(struct session *session)
{
	enum lcdmux_status status = try_to_connect(session);

	if (!session->quiet && status == LCDMUX_OK)
		error_print("connected again");
	if (!session->quiet && status == LCDMUX_REFUSED)
		error_print("%s", lcdmux_error(session->lcd));
	return session->connected;
}

/* The answer comes to take_message(), so that a daemon that hangs holds nothing up. */
static void check_size(struct session *session)
{
	session->check_size_at = session->polls_size ? clock_now() + SIZE_POLL : NEVER;
	if (session->connected)
		lcdmux_send(session->lcd, INFO_REQUEST);
}

/* The session's own descriptors come first in the array that is polled. */
enum { SIGNALS, DAEMON, OWN_DESCRIPTORS };

static enum wake poll_until_woken(struct session *session, struct pollfd *fds, size_t count,
                                  int64_t deadline)
{
	while (!session->resized) {
		fds[SIGNALS].fd = session->signals;
		fds[DAEMON].fd = session->connected ? lcdmux_fd(session->lcd) : -1;

		bool ready = deadline_poll(
			fds, count, MIN(deadline, MIN(session->retry_at, session->check_size_at)));

		if (fds[SIGNALS].revents)
			return take_signal(session);
		if (fds[DAEMON].revents)
			return session_dispatch(session) ? WAKE_MESSAGE : WAKE_LOST;
		if (clock_now() >= session->retry_at && reconnect(session))
			return WAKE_BACK;
		if (clock_now() >= session->check_size_at)
			check_size(session);
		if (ready)
			return WAKE_INPUT;
		if (clock_now() >= deadline)
			return WAKE_TIME;
	}
	session->resized = false;
	return WAKE_RESIZED;
}

enum wake session_wait_many(struct session *session, const int *fds, size_t count, int64_t deadline)
{
	struct pollfd *all = alloc_zeroed(OWN_DESCRIPTORS + count, sizeof *all);

	for (size_t i = 0; i < OWN_DESCRIPTORS + count; i++)
		all[i].events = POLLIN;
	for (size_t i = 0; i < count; i++)
		all[OWN_DESCRIPTORS + i].fd = fds[i];

	enum wake wake = poll_until_woken(session, all, OWN_DESCRIPTORS + count, deadline);

	free(all);
	return wake;
}

enum wake session_wait(struct session *session, int fd, int64_t deadline)
{
	return session_wait_many(session, &fd, 1, deadline);
}
