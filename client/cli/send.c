/* send: requests from a file or a pipe. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/journal.h"
#include "client/cli/options.h"
#include "client/cli/session.h"
#include "client/cli/splitter.h"
#include "client/lib/deadline.h"
#include "common/sanitize.h"

struct sender {
	struct session session;
	struct journal journal;
	const char *name; /* of the input */
	int fd;
	bool any; /* request so far, good or bad */
	int status;
};

static void print_message(UNUSED void *context, const char *message)
{
	sanitize_write_json(stdout, message);
	fflush(stdout);
}

static void repeat(struct sender *sender, const json_t *request)
{
	if (session_request(&sender->session, request, NULL) == LCDMUX_REFUSED) {
		error_print("could not repeat an earlier request: %s",
		            lcdmux_error(sender->session.lcd));
		sender->status = EXIT_FAILURE;
	}
}

static void restore(struct sender *sender)
{
	const char *command;
	json_t *request;

	json_object_foreach(sender->journal.settings, command, request)
		repeat(sender, request);

	json_auto_t *list = session_ask(&sender->session, json_pack("{ss}", "cmd", "list"));
	json_auto_t *screens =
		journal_missing(&sender->journal, json_object_get(list, "screens"), clock_now());

	for (size_t i = 0; i < json_array_size(screens); i++)
		repeat(sender, json_array_get(screens, i));
}

static bool is_file(int fd)
{
	return lseek(fd, 0, SEEK_CUR) >= 0;
}

/* Whether more may yet be written to the input: never so for a file. */
static bool writer_remains(int fd)
{
	struct pollfd input = { .fd = fd, .events = POLLRDHUP };

	return !is_file(fd) && !deadline_poll(&input, 1, 0);
}

/* Waits as long as the input has a writer, and one time-out more. */
static void await_daemon(struct sender *sender, const struct parsed *parsed)
{
	int64_t timeout = options_time(sender->session.call, OPT_TIMEOUT, DEFAULT_TIMEOUT);

	for (enum wake wake = WAKE_LOST; wake != WAKE_BACK;) {
		bool last_try = timeout && !writer_remains(sender->fd);

		wake = session_wait(&sender->session, -1,
		                    clock_now() + (last_try ? timeout : SECOND));
		if (last_try && wake == WAKE_TIME)
			error_fatal("%s:%zu: not sent, nor what follows: %s", sender->name,
			            parsed->line, lcdmux_error(sender->session.lcd));
	}
	restore(sender);
}

static bool is_command(const json_t *request, const char *name)
{
	const char *command = json_string_value(json_object_get(request, "cmd"));

	return command && !strcmp(command, name);
}

static enum lcdmux_status attempt(struct sender *sender, json_t *request)
{
	char *reply;

	journal_amend(&sender->journal, request);

	enum lcdmux_status status = session_request(&sender->session, request, &reply);

	if (reply)
		print_message(NULL, reply);
	if (!status)
		journal_note(&sender->journal, request, clock_now());
	free(reply);
	return status;
}

/* A request whose reply was lost is sent once more, except a key, which would count twice. */
static void send_request(struct sender *sender, const struct parsed *parsed)
{
	if (!sender->session.connected)
		await_daemon(sender, parsed);

	enum lcdmux_status status = attempt(sender, parsed->request);
	bool in_doubt = status == LCDMUX_DISCONNECTED && is_command(parsed->request, "key");

	if (status == LCDMUX_DISCONNECTED) {
		await_daemon(sender, parsed);
		if (!in_doubt)
			status = attempt(sender, parsed->request);
	}
	if (status) {
		error_print("%s:%zu: %s", sender->name, parsed->line,
		            in_doubt ? "the reply was lost, so the key may not have been pressed"
		                     : lcdmux_error(sender->session.lcd));
		sender->status = EXIT_FAILURE;
	}
}

/* Answers as the daemon would, so that every request has its line of output. */
static void reject(struct sender *sender, const struct parsed *parsed)
{
	json_t *message = json_string(parsed->fault); /* NULL if it quotes half a character */
	json_auto_t *reply = json_pack("{sb,s{ss,ss,so}}", "ok", false, "error", "code",
	                               error_names[parsed->code], "path", "", "message",
	                               message ? message : json_string("not JSON"));
	char *text = json_dumps(reply, JSON_COMPACT);

	print_message(NULL, text);
	free(text);
	error_print("%s:%zu:%zu: %s", sender->name, parsed->line, parsed->column, parsed->fault);
	sender->status = EXIT_FAILURE;
}

static void take_piece(void *context, const struct parsed *parsed)
{
	struct sender *sender = context;

	sender->any = true;
	if (sender->session.call->options[OPT_KEEP] && is_command(parsed->request, "screen") &&
	    !json_object_get(parsed->request, "keep"))
		json_object_set_new(parsed->request, "keep", json_true());
	if (parsed->request)
		send_request(sender, parsed);
	else
		reject(sender, parsed);
}

static void relay(struct sender *sender)
{
	struct splitter *splitter = splitter_new(sender->name, take_piece, sender);
	char bytes[16384];

	for (size_t count = 1; count;) {
		enum wake wake = session_wait(&sender->session, sender->fd, NEVER);

		if (wake == WAKE_BACK)
			restore(sender);
		if (wake == WAKE_INPUT) {
			count = input_read(sender->fd, sender->name, bytes, sizeof bytes);
			splitter_feed(splitter, bytes, count);
		}
	}
	lcdmux_dispatch(sender->session.lcd);
	splitter_free(splitter);
}

static int send_all(const struct call *call)
{
	struct sender sender = { .name = "standard input", .fd = STDIN_FILENO };

	if (call->count && strcmp(*call->operands, "-") != 0) {
		sender.name = *call->operands;
		sender.fd = open(sender.name, O_RDONLY | O_CLOEXEC);
		if (sender.fd < 0)
			error_fatal("%s: %m", sender.name);
	}
	session_open(&sender.session, call);
	lcdmux_set_handler(sender.session.lcd, print_message, NULL);
	journal_init(&sender.journal);
	relay(&sender);
	if (!sender.any)
		error_print("%s holds no request", sender.name);
	/* A program at the other end of a pipe means its screens to end with it. */
	if ((isatty(STDERR_FILENO) || is_file(sender.fd)) && journal_has_private(&sender.journal))
		error_print("a screen that is not kept ends now; --keep would have it stay");
	journal_clear(&sender.journal);
	session_close(&sender.session);
	return sender.status;
}

const struct command command_send = {
	.name = "send",
	.operands = "[FILE]",
	.summary = "Send JSON requests, and print the replies",
	.details =
		"With no FILE, reads standard input and acts on each request as it arrives.\n"
		"Requests may be one a line, pretty-printed, or in an array. It carries on after\n"
		"a bad one, and exits 1 at the end. Screens end with it unless they are kept.",
	.examples = "  lcdmux send --keep dashboard.json\n"
		    "  echo '{\"cmd\":\"sync\"}' | lcdmux send\n"
		    "  mosquitto_sub -t 'lcdmux/all/#' | lcdmux send",
	.options = TAKES(KEEP),
	.max_operands = 1,
	.run = send_all,
};
