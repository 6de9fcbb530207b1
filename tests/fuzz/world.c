#include "tests/fuzz/world.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/decode.h"
#include "daemon/input/keys.h"
#include "daemon/loop.h"
#include "daemon/net/server.h"
#include "daemon/scene/output.h"
#include "daemon/screens/store.h"

/* How far the loop's clock is ahead. A writer thread keeps to the real one, by which it sleeps. */
static _Thread_local int64_t skipped;

/* The linker puts these in the place of the real clocks. */
int64_t __real_clock_read(clockid_t id);
int64_t __wrap_clock_read(clockid_t id);
int64_t __wrap_clock_now(void);

int64_t __wrap_clock_read(clockid_t id)
{
	return __real_clock_read(id) + skipped;
}

int64_t __wrap_clock_now(void)
{
	return __wrap_clock_read(CLOCK_MONOTONIC);
}

/* Fresh pages cost the kernel more than the runs take, so freed memory comes back soon. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
	return "quarantine_size_mb=4:allocator_release_to_os_interval_ms=-1:malloc_context_size=2";
}

bool world_parse(struct ini *ini, const uint8_t *data, size_t size)
{
	struct reason why;
	char *text = decode_bytes(data, size, why.text, sizeof why.text);

	*ini = (struct ini){ 0 };
	bool ok = text && ini_parse(ini, "input", text, &why);
	free(text);
	return ok;
}

const struct config *world_config(size_t choice)
{
	static const char *const texts[WORLD_CONFIGS] = {
		"size=20x4",
		"size=16x2\nrom=a02",
		"size=8x1\nsaver_mode=dark",
		"size=40x4\nrom=cyrillic",
		"size=20x4\n[tokens]\na=one\nb=two\nb.admin=yes",
		"size=16x2\n[tokens]\na=one\na.priority=info\nb=two",
		"size=16x1\nrom=0b\n[tokens]\nb=two\nb.priority=hidden",
		"size=20x2\n[listen]\nmemory=16M\nconnections=2\n[tokens]\nc=one",
	};
	static struct config *configs[WORLD_CONFIGS];
	struct config **config = &configs[choice % WORLD_CONFIGS];
	struct reason why;
	struct ini ini;
	char text[256];

	if (*config)
		return *config;
	snprintf(text, sizeof text, "[display]\nmax_fps=1000\nsaver=9s\nstate=off\n%s",
	         texts[choice % WORLD_CONFIGS]);
	if (ini_parse(&ini, "world", text, &why))
		*config = config_read(&ini, &why);
	ini_free(&ini);
	if (!*config)
		abort();
	return *config;
}

struct hub *world_new(const struct config *config)
{
	static struct event_base *base;

	if (!base) {
		signal(SIGPIPE, SIG_IGN);
		setenv("TZ", "UTC0", 1); /* or each look at the clock reads a file's date */
		base = loop_new();
	}

	struct scene *scene = scene_new(&config->scene, clock_now());

	return server_new(base, config, scene, output_new(base, scene, &config->hardware.panel));
}

void world_empty(struct hub *hub)
{
	while (!TAILQ_EMPTY(&hub->peers))
		TAILQ_FIRST(&hub->peers)->handlers->drop(TAILQ_FIRST(&hub->peers), DROP_QUIETLY);
	for (struct screen_set *set = store_next_set(hub->store, NULL); set;
	     set = store_next_set(hub->store, set)) {
		screen_set_clear(set);
		if (set->unread || set->bytes)
			abort();
	}
	if (hub->budget.used || hub->queued || scene_count(hub->scene))
		abort();
}

void world_free(struct hub *hub)
{
	struct hub parts = *hub;

	server_free(hub);
	output_free(parts.display, parts.scene, "");
	scene_free(parts.scene);
	skipped = 0;
	event_base_loop(parts.base, EVLOOP_NONBLOCK); /* where libevent closes the sockets */
}

void world_wait(struct hub *hub, int64_t time)
{
	skipped += time;
	scene_invalidate(hub->scene);
	display_refresh(hub->display);
}

int world_connect(struct hub *hub, enum listen_kind kind, const struct line_protocol *protocol)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends))
		abort();
	connection_open(hub, kind, protocol, stream_new(NULL, hub->base, ends[0]));
	return ends[1];
}

void world_send(struct hub *hub, int fd, const uint8_t *data, size_t size)
{
	static char replies[65536];

	if (!size || write(fd, data, size) < 0)
		return;
	do
		event_base_loop(hub->base, EVLOOP_NONBLOCK);
	while (read(fd, replies, sizeof replies) == sizeof replies);
}

size_t world_line_size(const uint8_t *data, size_t size)
{
	const uint8_t *end = memchr(data, '\n', size);

	return end ? (size_t)(end - data) + 1 : size;
}

void world_press(struct hub *hub, const uint8_t *line, size_t size)
{
	char key[16] = "";

	if (size > 2)
		memcpy(key, line + 1, MIN(size - 2, sizeof key - 1));
	keys_route(hub->keys, key);
}

void world_converse(const struct line_protocol *protocol, const uint8_t *data, size_t size)
{
	/* Making a daemon takes far longer than serving an input, so they last, emptied. */
	static struct hub *hubs[4];
	size_t choice = size % COUNT(hubs);

	if (!hubs[choice])
		hubs[choice] = world_new(world_config(choice));

	struct hub *hub = hubs[choice];
	int fd = world_connect(hub, LISTEN_UNIX, protocol);
	size_t sent = 0;

	for (size_t at = 0, length; at < size; at += length) {
		length = world_line_size(data + at, size - at);
		if (data[at] == '!') {
			world_send(hub, fd, data + sent, at - sent);
			world_press(hub, data + at, length);
			sent = at + length;
		}
	}
	world_send(hub, fd, data + sent, size - sent);
	/* A later moment, which differs between inputs, so that scrolling and rotation run. */
	world_wait(hub, (int64_t)(size % 61) * 170 * MILLISECOND);
	close(fd);
	world_empty(hub);
}
