/* The shared library, against a peer that this test plays itself. */
#include "tests/unit/unit.h"

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/lcdmux.h"
#include "common/macros.h"

#define OK "{\"ok\":true}"
#define EVENT "{\"event\":\"key\"}"

struct pair {
	struct lcdmux *lcd;
	char folder[32];
	struct sockaddr_un address;
	int listener, peer;
	char handled[256];
};

static void handle(void *context, const char *message)
{
	struct pair *pair = context;

	strncat(pair->handled, message, sizeof pair->handled - strlen(pair->handled) - 1);
}

static void join(struct pair *pair)
{
	assert_int_equal(lcdmux_connect(pair->lcd, pair->address.sun_path), LCDMUX_OK);
	pair->peer = accept(pair->listener, NULL, NULL);
}

static int set_up(void **state)
{
	struct pair *pair = *state = test_malloc(sizeof *pair);

	*pair = (struct pair){ .lcd = lcdmux_new(),
		               .folder = "/tmp/lcdmux-XXXXXX",
		               .address.sun_family = AF_UNIX,
		               .listener = socket(AF_UNIX, SOCK_STREAM, 0) };
	snprintf(pair->address.sun_path, sizeof pair->address.sun_path, "%s/sock",
	         mkdtemp(pair->folder));
	if (bind(pair->listener, (struct sockaddr *)&pair->address, sizeof pair->address) ||
	    listen(pair->listener, 1))
		return -1;
	lcdmux_set_handler(pair->lcd, handle, pair);
	join(pair);
	return 0;
}

static int tear_down(void **state)
{
	struct pair *pair = *state;
	int failed = unlink(pair->address.sun_path) || rmdir(pair->folder);

	lcdmux_free(pair->lcd);
	close(pair->listener);
	close(pair->peer);
	test_free(pair);
	return failed;
}

static void say(const struct pair *pair, const char *text)
{
	assert_int_equal(write(pair->peer, text, strlen(text)), strlen(text));
}

static void expect_sent(const struct pair *pair, const char *expected)
{
	char text[256] = "";

	recv(pair->peer, text, sizeof text - 1, MSG_DONTWAIT);
	assert_string_equal(text, expected);
}

static bool readable(const struct pair *pair)
{
	return poll(&(struct pollfd){ .fd = lcdmux_fd(pair->lcd), .events = POLLIN }, 1, 0);
}

static void a_request_goes_out_as_one_line(void **state)
{
	struct pair *pair = *state;

	say(pair, OK "\n");
	assert_int_equal(lcdmux_show(pair->lcd, "a", "\"x\"\r\n\ny\n", LCDMUX_KEEP), LCDMUX_OK);
	expect_sent(pair, "{\"cmd\":\"screen\",\"name\":\"a\",\"lines\":[\"\\\"x\\\"\",\"\",\"y\"],"
	                  "\"keep\":true}\n");
	assert_int_equal(lcdmux_send(pair->lcd, "{\n}\n"), LCDMUX_OK);
	expect_sent(pair, "{ } \n");
}

static void a_refusal_gives_its_reason(void **state)
{
	struct pair *pair = *state;

	say(pair, "{\"ok\":false,\"error\":{\"path\":\"ttl\",\"message\":\"too low\"}}\n");
	assert_int_equal(lcdmux_request(pair->lcd, "{}", NULL), LCDMUX_REFUSED);
	assert_string_equal(lcdmux_error(pair->lcd), "ttl: too low");
}

static void a_late_reply_is_not_the_next_one(void **state)
{
	struct pair *pair = *state;
	char *reply;

	lcdmux_set_timeout(pair->lcd, 1);
	say(pair, "{\"id\":1,");
	assert_int_equal(lcdmux_request(pair->lcd, "{\"id\":1}", &reply), LCDMUX_TIMEOUT);
	assert_null(reply);
	say(pair, "\"ok\":false}\n{\"id\":2,\"ok\":true}\n");
	assert_int_equal(lcdmux_request(pair->lcd, "{\"id\":2}", &reply), LCDMUX_OK);
	assert_string_equal(reply, "{\"id\":2,\"ok\":true}");
	free(reply);
	assert_int_equal(lcdmux_dispatch(pair->lcd), LCDMUX_OK);
	assert_string_equal(pair->handled, "{\"id\":1,\"ok\":false}");
}

static void an_event_read_by_a_blocking_call_still_wakes_the_loop(void **state)
{
	struct pair *pair = *state;

	assert_false(readable(pair));
	say(pair, EVENT "\n" OK "\n" EVENT "\n");
	assert_int_equal(lcdmux_request(pair->lcd, "{}", NULL), LCDMUX_OK);
	assert_string_equal(pair->handled, "");
	assert_true(readable(pair));
	assert_int_equal(lcdmux_dispatch(pair->lcd), LCDMUX_OK);
	assert_string_equal(pair->handled, EVENT EVENT);
	assert_false(readable(pair));
}

static void a_lost_daemon_is_an_error_and_no_signal(void **state)
{
	struct pair *pair = *state;
	int fd = lcdmux_fd(pair->lcd);

	close(pair->peer);
	assert_int_equal(lcdmux_request(pair->lcd, "{}", NULL), LCDMUX_DISCONNECTED);
	assert_true(readable(pair));
	assert_int_equal(lcdmux_dispatch(pair->lcd), LCDMUX_DISCONNECTED);
	assert_false(readable(pair));
	join(pair);
	say(pair, OK "\n");
	assert_int_equal(lcdmux_request(pair->lcd, "{}", NULL), LCDMUX_OK);
	assert_int_equal(lcdmux_fd(pair->lcd), fd);
}

static void a_peer_that_never_reads_is_given_up(void **state)
{
	struct pair *pair = *state;
	enum lcdmux_status status;

	lcdmux_set_timeout(pair->lcd, 1);
	do
		status = lcdmux_send(pair->lcd, "{}");
	while (!status);
	assert_int_equal(status, LCDMUX_DISCONNECTED);
	assert_string_equal(lcdmux_error(pair->lcd), "the daemon has stopped reading");
}

static void another_protocol_is_recognised(void **state)
{
	struct pair *pair = *state;

	say(pair, "huh? Invalid command\n");
	assert_int_equal(lcdmux_request(pair->lcd, "{}", NULL), LCDMUX_DISCONNECTED);
	assert_non_null(strstr(lcdmux_error(pair->lcd), "does not speak"));
}

static void bad_arguments_send_nothing(void **state)
{
	struct pair *pair = *state;
	char *quoted = lcdmux_quote("a\"\n");

	assert_string_equal(quoted, "\"a\\\"\\n\"");
	free(quoted);
	assert_null(lcdmux_quote("\xff"));
	assert_int_equal(lcdmux_show(pair->lcd, "a", "ok\n\xff", 0), LCDMUX_INVALID);
	assert_int_equal(lcdmux_show(pair->lcd, NULL, NULL, 0), LCDMUX_INVALID);
	assert_int_equal(lcdmux_request(pair->lcd, " \n", NULL), LCDMUX_INVALID);
	assert_int_equal(lcdmux_show(NULL, "a", "b", 0), LCDMUX_INVALID);
	expect_sent(pair, "");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_request_goes_out_as_one_line),
		TEST(a_refusal_gives_its_reason),
		TEST(a_late_reply_is_not_the_next_one),
		TEST(an_event_read_by_a_blocking_call_still_wakes_the_loop),
		TEST(a_lost_daemon_is_an_error_and_no_signal),
		TEST(a_peer_that_never_reads_is_given_up),
		TEST(another_protocol_is_recognised),
		TEST(bad_arguments_send_nothing),
	};

	signal(SIGPIPE, SIG_DFL);
	unsetenv("LCDMUX_TOKEN");
	return cmocka_run_group_tests(tests, NULL, NULL);
}
