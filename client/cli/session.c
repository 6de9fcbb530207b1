#include "client/cli/session.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/options.h"
#include "client/lib/deadline.h"
#include "common/glass.h"
#include "common/sanitize.h"
#include "common/secret.h"
#include "protocol/error.h"

#define FIRST_BACKOFF (50 * MILLISECOND)
#define MAX_BACKOFF SECOND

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

static void exit_if_refused(void *session, const char *text)
{
	json_auto_t *message = json_loads(text, JSON_ALLOW_NUL, NULL);

	if (json_is_false(json_object_get(message, "ok")))
		exit(fail(session, text));
}

void session_open(struct session *session, const struct call *call)
{
	int64_t timeout = options_time(call, OPT_TIMEOUT, DEFAULT_TIMEOUT);
	struct lcdmux *lcd = lcdmux_new();

	*session = (struct session){ .call = call, .lcd = lcd, .retry_at = NEVER, .signals = -1 };
	lcdmux_set_timeout(lcd, timeout ? (int)MIN(timeout / MILLISECOND, INT_MAX) : -1);
	lcdmux_set_handler(lcd, exit_if_refused, session);
	lcdmux_set_ca_file(lcd, call->options[OPT_CA_FILE]);
	if (call->options[OPT_TOKEN_FILE])
		load_token(lcd, call->options[OPT_TOKEN_FILE]);
	if (lcdmux_connect(lcd, call->options[OPT_CONNECT]))
		error_fatal("%s", lcdmux_error(lcd));
}

void session_close(struct session *session)
{
	lcdmux_free(session->lcd);
	if (session->signals >= 0)
		close(session->signals);
}

bool session_connected(const struct session *session)
{
	return session->retry_at == NEVER;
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

	if (session_connected(session))
		lcdmux_send(session->lcd, text);
	json_decref(request);
	free(text);
}

int session_report(struct session *session, json_t *request, void (*print)(json_t *reply))
{
	char *text;
	int status = EXIT_SUCCESS;

	if (session_request(session, request, &text)) {
		status = fail(session, text);
	} else if (session->call->options[OPT_JSON]) {
		sanitize_write_json(stdout, text);
	} else if (print) {
		json_auto_t *reply = json_loads(text, JSON_ALLOW_NUL, NULL);

		print(reply);
	}
	json_decref(request);
	free(text);
	return status;
}

/* `reply`, to free(), is for the message if this fails. */
static bool ask_size(struct session *session, char **reply)
{
	int cols = 0, rows = 0;

	if (lcdmux_request(session->lcd, "{\"cmd\":\"info\"}", reply))
		return false;

	json_auto_t *info = json_loads(*reply, JSON_ALLOW_NUL, NULL);

	json_unpack(info, "{si,si}", "cols", &cols, "rows", &rows);
	session->cols = MAX(1, MIN(cols, MAX_COLS));
	session->rows = MAX(1, MIN(rows, MAX_ROWS));
	return true;
}

void session_open_sized(struct session *session, const struct call *call)
{
	char *reply;

	session_open(session, call);
	if (!ask_size(session, &reply))
		exit(fail(session, reply));
	free(reply);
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

static enum wake dispatch(struct session *session)
{
	if (!lcdmux_dispatch(session->lcd))
		return WAKE_MESSAGE;
	session->backoff = FIRST_BACKOFF;
	session->retry_at = clock_now() + FIRST_BACKOFF;
	if (!session->quiet)
		error_print("%s; reconnecting", lcdmux_error(session->lcd));
	return WAKE_LOST;
}

/* The daemon that comes back may have another size of display. */
static bool reconnect(struct session *session)
{
	char *reply = NULL;
	enum lcdmux_status status =
		lcdmux_connect(session->lcd, session->call->options[OPT_CONNECT]);
	bool back = !status && (!session->cols || ask_size(session, &reply));

	if (!session->quiet && (back || status == LCDMUX_REFUSED))
		error_print("%s", back ? "connected again" : lcdmux_error(session->lcd));
	/* A refused token needs a person to mend it, and must not flood two logs meanwhile. */
	session->backoff =
		status == LCDMUX_REFUSED ? 30 * SECOND : MIN(2 * session->backoff, MAX_BACKOFF);
	session->retry_at = back ? NEVER : clock_now() + session->backoff;
	free(reply);
	return back;
}

enum wake session_wait(struct session *session, int fd, int64_t deadline)
{
	for (;;) {
		struct pollfd fds[] = {
			{ .fd = session->signals, .events = POLLIN },
			{ .fd = session_connected(session) ? lcdmux_fd(session->lcd) : -1,
			  .events = POLLIN },
			{ .fd = fd, .events = POLLIN },
		};

		deadline_poll(fds, COUNT(fds), MIN(deadline, session->retry_at));
		if (fds[0].revents)
			return take_signal(session);
		if (fds[1].revents)
			return dispatch(session);
		if (clock_now() >= session->retry_at && reconnect(session))
			return WAKE_BACK;
		if (fds[2].revents)
			return WAKE_INPUT;
		if (clock_now() >= deadline)
			return WAKE_TIME;
	}
}
