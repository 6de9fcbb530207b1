/* Counts button presses from a poll() loop of its own, until the daemon goes. */
#include <lcdmux.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

struct counter {
	struct lcdmux *lcd;
	int presses;
};

static enum lcdmux_status show(const struct counter *counter)
{
	char text[32];

	snprintf(text, sizeof text, "Presses: %d", counter->presses);
	return lcdmux_show(counter->lcd, "buttons", text, 0);
}

/* A program that cares which key it was would parse the message with its JSON library. */
static void count(void *context, const char *message)
{
	struct counter *counter = context;

	if (strstr(message, "\"key\"")) {
		counter->presses++;
		show(counter);
	}
}

int main(void)
{
	struct counter counter = { .lcd = lcdmux_new() };
	struct pollfd daemon = { .fd = lcdmux_fd(counter.lcd), .events = POLLIN };

	lcdmux_set_handler(counter.lcd, count, &counter);
	if (!lcdmux_connect(counter.lcd, NULL) &&
	    !lcdmux_request(counter.lcd, "{\"cmd\":\"subscribe\",\"events\":[\"key\"]}", NULL) &&
	    !show(&counter))
		while (!lcdmux_dispatch(counter.lcd))
			poll(&daemon, 1, -1);
	fprintf(stderr, "%s\n", lcdmux_error(counter.lcd));
	lcdmux_free(counter.lcd);
	return 1;
}
