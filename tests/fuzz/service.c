/*
 * Several clients at once, among reloads, key presses and the passing of time. The first byte of a
 * line says what it is:
 *   @N  the next requests come from client N     #N  reload with configuration N
 *   +N  N tenths of a second pass                ~   the client hangs up and connects again
 *   !K  key K is pressed                         anything else is a request
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/net/json/client.h"
#include "daemon/net/lcdproc/client.h"
#include "daemon/net/server.h"
#include "daemon/screens/store.h"
#include "tests/fuzz/world.h"

static const struct {
	enum listen_kind kind;
	const struct line_protocol *protocol;
} clients[] = {
	{ LISTEN_UNIX, &json_protocol },
	{ LISTEN_TCP, &json_protocol },
	{ LISTEN_TCP, &json_protocol },
	{ LISTEN_LCDPROC, &lcdproc_protocol },
};

static void open_panel(struct hub *hub, const struct config *config)
{
	struct reason why;

	display_pause(hub->display);
	if (!display_open(hub->display, &config->hardware.panel, &why))
		abort();
}

/* No screen of a token's may outrank the token, and a revoked sender's may not hold the display. */
static void check_rights(const struct hub *hub)
{
	for (struct screen *screen = scene_next(hub->scene, NULL); screen;
	     screen = scene_next(hub->scene, screen)) {
		enum priority ceiling = PRIORITY_BACKGROUND;

		if (strncmp(screen->owner, TOKEN_SENDER, strlen(TOKEN_SENDER)) != 0)
			continue;
		for (size_t i = 0; i < hub->config->tokens.count; i++)
			if (screen->owner[strlen(TOKEN_SENDER)] ==
			    *hub->config->tokens.list[i].name)
				ceiling = hub->config->tokens.list[i].ceiling;
		if (screen->content.priority > ceiling)
			abort();
	}
}

/* As daemon.c does it. */
static void reload(struct hub *hub, const struct config *config)
{
	open_panel(hub, config);
	scene_configure(hub->scene, &config->scene);
	server_configure(hub, config);
	display_resume(hub->display);
	check_rights(hub);
}

static size_t read_number(const uint8_t *line, size_t size)
{
	size_t number = 0;

	for (size_t at = 1; at < MIN(size, 6) && line[at] >= '0' && line[at] <= '9'; at++)
		number = 10 * number + (size_t)(line[at] - '0');
	return number;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct hub *hub = world_new(world_config(WORLD_CONFIGS / 2));
	int fds[COUNT(clients)];
	size_t client = 0;

	open_panel(hub, hub->config);
	display_resume(hub->display);
	for (size_t i = 0; i < COUNT(clients); i++)
		fds[i] = world_connect(hub, clients[i].kind, clients[i].protocol);
	for (size_t length; size; data += length, size -= length) {
		length = world_line_size(data, size);
		switch (*data) {
		case '@':
			client = read_number(data, length) % COUNT(clients);
			break;
		case '#':
			reload(hub, world_config(read_number(data, length)));
			break;
		case '+':
			world_wait(hub, (int64_t)read_number(data, length) * SECOND / 10);
			break;
		case '~':
			close(fds[client]);
			fds[client] =
				world_connect(hub, clients[client].kind, clients[client].protocol);
			break;
		case '!':
			world_press(hub, data, length);
			break;
		default:
			world_send(hub, fds[client], data, length);
		}
	}
	for (size_t i = 0; i < COUNT(clients); i++)
		close(fds[i]);
	world_empty(hub);
	world_free(hub);
	return 0;
}
