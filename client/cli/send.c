/* send: requests from a file or a pipe. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/message.h"
#include "client/cli/options.h"
#include "client/cli/relay.h"
#include "client/cli/splitter.h"
#include "client/lib/deadline.h"
#include "common/sanitize.h"

struct sender {
	struct session session;
	struct relay relay;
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
	relay_restore(&sender->relay);
}

static void send_request(struct sender *sender, const struct parsed *parsed)
{
	/* Such a request gets one try, so first see whether the connection has already ended. */
	if (relay_doubt(parsed->request))
		session_dispatch(&sender->session);
	if (!sender->session.connected)
		await_daemon(sender, parsed);

	enum lcdmux_status status = relay_request(&sender->relay, parsed->request);
	const char *doubt = NULL;

	if (status == LCDMUX_DISCONNECTED) {
		doubt = relay_doubt(parsed->request);
		await_daemon(sender, parsed);
		if (!doubt)
			status = relay_request(&sender->relay, parsed->request);
	}
	if (status) {
		error_print("%s:%zu: %s", sender->name, parsed->line,
		            doubt ? doubt : lcdmux_error(sender->session.lcd));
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

static void take_parsed(void *context, const struct parsed *parsed)
{
	struct sender *sender = context;

	sender->any = true;
	if (sender->session.call->options[OPT_KEEP] &&
	    message_has(parsed->request, "cmd", "screen") &&
	    !json_object_get(parsed->request, "keep"))
		json_object_set_new(parsed->request, "keep", json_true());
	if (parsed->request)
		send_request(sender, parsed);
	else
		reject(sender, parsed);
}

static void read_requests(struct sender *sender)
{
	struct splitter *splitter = splitter_new(sender->name, take_parsed, sender);
	char bytes[16384];

	for (size_t count = 1; count;) {
		enum wake wake = session_wait(&sender->session, sender->fd, NEVER);

		if (wake == WAKE_BACK)
			relay_restore(&sender->relay);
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
	relay_init(&sender.relay, &sender.session, print_message, NULL);
	read_requests(&sender);
	if (!sender.any)
		error_print("%s holds no request", sender.name);
	/* A program at the other end of a pipe means its screens to end with it. */
	if ((isatty(STDERR_FILENO) || is_file(sender.fd)) &&
	    journal_has_private(&sender.relay.journal))
		error_print("a screen that is not kept ends now; --keep would have it stay");
	relay_free(&sender.relay);
	session_close(&sender.session);
	return sender.relay.failed ? EXIT_FAILURE : sender.status;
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
