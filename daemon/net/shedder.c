#include "daemon/net/shedder.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/net/peer.h"

#define WARNING_INTERVAL (60 * SECOND)

/* Dropping a peer that holds less would gain next to nothing. */
enum { WORTH_DROPPING = 256 };

struct shedder {
	struct hub *hub;
	struct event *alarm, *settled;
	size_t releasing; /* the output of dropped peers, which libevent frees later in this turn */
	int64_t quiet_until;
};

static size_t peer_memory(const struct peer *peer)
{
	return stream_memory(&peer->stream) + evbuffer_get_length(peer->output) +
	       peer->request_memory;
}

/* The one that holds the most, of those without a token if there are any. NULL if none holds much.
 */
static struct peer *choose_victim(const struct hub *hub)
{
	struct peer *victims[2] = { NULL, NULL }, *peer; /* without a token, and with one */
	size_t most[2] = { WORTH_DROPPING, WORTH_DROPPING };

	TAILQ_FOREACH(peer, &hub->peers, link) {
		bool known = *peer->identity.sender;
		size_t memory = peer_memory(peer);

		if (memory > most[known]) {
			most[known] = memory;
			victims[known] = peer;
		}
	}
	return victims[false] ? victims[false] : victims[true];
}

static void on_alarm(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct shedder *shedder = context;

	while (loop_memory_excess() > shedder->releasing) {
		struct peer *victim = choose_victim(shedder->hub);

		if (!victim)
			return;
		if (clock_now() >= shedder->quiet_until) {
			log_warning("clients' buffers have reached their share of `memory`; "
			            "dropping those that hold the most");
			shedder->quiet_until = clock_now() + WARNING_INTERVAL;
		}
		shedder->releasing += stream_backlog(&victim->stream);
		shedder->hub->refused++;
		victim->handlers->drop(victim, DROP_NO_MEMORY);
		timer_arm(shedder->settled, 0);
	}
}

static void on_settled(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct shedder *shedder = context;

	shedder->releasing = 0;
	loop_check_memory();
}

struct shedder *shedder_new(struct hub *hub)
{
	struct shedder *shedder = ALLOC(struct shedder);

	shedder->hub = hub;
	shedder->alarm = alloc_check(evtimer_new(hub->base, on_alarm, shedder));
	shedder->settled = alloc_check(evtimer_new(hub->base, on_settled, shedder));
	event_priority_set(shedder->alarm, LOOP_FIRST);
	return shedder;
}

void shedder_free(struct shedder *shedder)
{
	loop_limit_memory(SIZE_MAX, NULL);
	event_free(shedder->alarm);
	event_free(shedder->settled);
	free(shedder);
}

void shedder_set_limit(struct shedder *shedder, size_t limit)
{
	loop_limit_memory(limit, shedder->alarm);
}
