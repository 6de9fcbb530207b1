#include "tests/fuzz/world.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/decode.h"
#include "daemon/input/keys.h"
#include "daemon/loop.h"
#include "daemon/net/server.h"
#include "daemon/net/tls.h"
#include "daemon/scene/output.h"

bool world_parse(struct ini *ini, const uint8_t *data, size_t size)
{
	struct reason why;
	char *text = decode_bytes(data, size, why.text, sizeof why.text);

	*ini = (struct ini){ 0 };
	bool ok = text && ini_parse(ini, "input", text, &why);
	free(text);
	return ok;
}

struct hub *world_new(const char *state, size_t choice)
{
	static const char *const sizes[] = { "20x4", "16x2", "8x1", "40x4" };
	struct event_base *base = loop_new();
	struct ini ini;
	struct reason why;
	char text[256];

	snprintf(text, sizeof text, "[display]\nsize=%s\nmax_fps=1000\nsaver=9s\nstate=%s",
	         sizes[choice % COUNT(sizes)], state);
	struct config *config =
		ini_parse(&ini, "world", text, &why) ? config_read(&ini, &why) : NULL;
	ini_free(&ini);
	if (!config)
		abort();

	struct scene *scene = scene_new(&config->scene, clock_now());
	struct hub *hub =
		server_new(base, config, scene, output_new(base, scene, &config->hardware.panel));

	display_pause(hub->display);
	if (!display_open(hub->display, &config->hardware.panel, &why))
		abort();
	display_resume(hub->display);
	return hub;
}

void world_free(struct hub *hub)
{
	struct hub parts = *hub;
	struct moment moment = { 0 };
	struct frame frame;

	event_base_loop(hub->base, EVLOOP_NONBLOCK);
	moment.now = clock_now();
	for (int64_t i = 0; i < 40; i++) {
		int64_t next = scene_render(hub->scene, moment, &frame);

		if (next <= moment.now)
			abort(); /* the loop would spin */
		moment.wall = moment.now =
			MIN(next, moment.now + 60 * SECOND) + i * i * MILLISECOND;
	}
	server_free(hub);
	output_free(parts.display, parts.scene, "");
	scene_free(parts.scene);
	event_base_free(parts.base);
	config_free((struct config *)parts.config);
}

static void world_turn(struct hub *hub, int fd)
{
	char replies[4096];

	do
		event_base_loop(hub->base, EVLOOP_NONBLOCK);
	while (read(fd, replies, sizeof replies) > 0);
}

void world_converse(const struct line_protocol *protocol, const uint8_t *data, size_t size)
{
	struct hub *hub = world_new("", size);
	int ends[2];

	signal(SIGPIPE, SIG_IGN);
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends))
		abort();
	connection_open(hub, LISTEN_UNIX, protocol, stream_new(NULL, hub->base, ends[0]));
	for (size_t length; size; data += length, size -= length) {
		const uint8_t *end = memchr(data, '\n', size);
		char key[16];

		length = end ? (size_t)(end - data) + 1 : size;
		if (*data == '!' && end) {
			snprintf(key, sizeof key, "%.*s", (int)length - 2, data + 1);
			keys_press(hub->keys, key);
		} else if (write(ends[1], data, length) < 0) {
			break;
		}
		world_turn(hub, ends[1]);
	}
	world_free(hub);
	close(ends[1]);
}
