#include "client/mqtt/broker.h"

#include <errno.h>
#include <mosquitto.h>
#include <netdb.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/time.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "common/alloc.h"
#include "common/clock.h"

#define FIRST_BACKOFF (100 * MILLISECOND)
#define MAX_BACKOFF (3 * SECOND)
#define REFUSED_BACKOFF (30 * SECOND) /* a wrong password needs a person to mend it */
#define LOGIN_TIME (20 * SECOND)

enum { QOS = 1, KEEPALIVE_SECONDS = 60, CONNECT_SECONDS = 3, SUBSCRIPTION_REFUSED = 0x80 };

struct broker {
	const struct settings *settings;
	const char *will_topic, *will;
	struct broker_handlers handlers;

	struct mosquitto *client; /* a new one for each try, so that nothing stale is sent again */
	bool connected;
	int poller; /* an epoll descriptor, readable also when the socket can take waiting output */
	int64_t due, backoff;
	struct reason cause;  /* why this connection failed, if a callback has said */
	struct reason logged; /* the last cause, which is not logged again */
};

static void on_connect(UNUSED struct mosquitto *client, void *context, int refusal)
{
	struct broker *broker = context;

	if (refusal) {
		reason_set(&broker->cause, "%s", mosquitto_connack_string(refusal));
		broker->backoff = REFUSED_BACKOFF;
		return;
	}
	error_print("connected to %s as the board %s", broker->settings->broker,
	            broker->settings->board);
	broker->connected = true;
	broker->logged = (struct reason){ "" };
	broker->handlers.connected(broker->handlers.context);
}

static void on_subscribe(UNUSED struct mosquitto *client, void *context, UNUSED int id,
                         UNUSED int count, const int *granted)
{
	struct broker *broker = context;

	if (*granted == SUBSCRIPTION_REFUSED)
		error_print("%s refused a subscription. Check its access rules for lcdmux/#",
		            broker->settings->broker);
	broker->backoff = FIRST_BACKOFF;
}

static void on_message(UNUSED struct mosquitto *client, void *context,
                       const struct mosquitto_message *message)
{
	struct broker *broker = context;
	struct publication publication = { message->topic, message->payload ? message->payload : "",
		                           (size_t)message->payloadlen, message->retain };

	broker->handlers.received(broker->handlers.context, &publication);
}

/* Only the log tells what was wrong with a certificate. */
static void on_log(UNUSED struct mosquitto *client, void *context, int level, const char *text)
{
	struct broker *broker = context;

	if (level == MOSQ_LOG_ERR && !*broker->cause.text)
		reason_set(&broker->cause, "%s", text);
}

/* Or else OpenSSL would ask at the terminal for the passphrase of an encrypted key. */
static int no_passphrase(UNUSED char *text, UNUSED int size, UNUSED int mode, UNUSED void *client)
{
	return 0;
}

static int set_tls(struct mosquitto *client, const struct settings *settings)
{
	/* The library takes a certificate of ours only together with some authorities. */
	const char *ca_folder = settings->tls_ca_file ? NULL : "/etc/ssl/certs";

	mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, !settings->tls_ca_file);
	return mosquitto_tls_set(client, settings->tls_ca_file, ca_folder,
	                         settings->tls_certificate, settings->tls_key, no_passphrase);
}

static void interrupt(UNUSED int signal)
{
}

/*
 * Only the library's blocking call tries each of a host's addresses. It has no time-out, so an
 * alarm makes it give up on one that does not answer.
 */
static int connect_in_time(struct mosquitto *client, const struct address *address)
{
	const struct timeval interval = { .tv_sec = CONNECT_SECONDS };

	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = interrupt }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ interval, interval }, NULL);

	int result = mosquitto_connect(client, address->host, (int)strtol(address->port, NULL, 10),
	                               KEEPALIVE_SECONDS);

	setitimer(ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
	return result;
}

/* The library makes up the client's id, so two boards of one name do not throw each other out. */
static int start_connecting(struct broker *broker)
{
	const struct settings *settings = broker->settings;
	struct mosquitto *client = alloc_check(mosquitto_new(NULL, true, broker));

	broker->client = client;
	broker->cause = (struct reason){ "" };
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_subscribe_callback_set(client, on_subscribe);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_log_callback_set(client, on_log);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);

	int result = mosquitto_will_set(client, broker->will_topic, (int)strlen(broker->will),
	                                broker->will, QOS, true);

	if (!result)
		result = mosquitto_username_pw_set(client, settings->user, settings->password);
	if (!result && settings->tls)
		result = set_tls(client, settings);
	if (!result)
		result = connect_in_time(client, &settings->address);
	broker->due = clock_now() + LOGIN_TIME;
	return result;
}

static const char *describe(int result)
{
	if (result == MOSQ_ERR_EAI)
		return "no address was found for this name";
	if (result == MOSQ_ERR_KEEPALIVE || (result == MOSQ_ERR_ERRNO && errno == EINTR))
		return "no answer in time";
	return mosquitto_strerror(result);
}

static void give_up(struct broker *broker, int result)
{
	if (!*broker->cause.text)
		reason_set(&broker->cause, "%s", describe(result));
	if (strcmp(broker->cause.text, broker->logged.text) != 0)
		error_print("%s %s (%s); trying again",
		            broker->connected ? "lost" : "cannot connect to",
		            broker->settings->broker, broker->cause.text);
	broker->logged = broker->cause;
	mosquitto_destroy(broker->client);
	broker->client = NULL;
	broker->connected = false;
	broker->due = clock_now() + broker->backoff;
	broker->backoff = MIN(2 * broker->backoff, MAX_BACKOFF);
}

static void watch_socket(const struct broker *broker)
{
	struct epoll_event wanted = { .events = EPOLLIN };
	int fd = mosquitto_socket(broker->client);

	if (mosquitto_want_write(broker->client))
		wanted.events |= EPOLLOUT;
	if (epoll_ctl(broker->poller, EPOLL_CTL_MOD, fd, &wanted))
		epoll_ctl(broker->poller, EPOLL_CTL_ADD, fd, &wanted);
}

void broker_run(struct broker *broker)
{
	if (!broker->client && clock_now() < broker->due)
		return;

	int result =
		broker->client ? mosquitto_loop(broker->client, 0, 1) : start_connecting(broker);

	if (broker->connected)
		broker->due = clock_now() + KEEPALIVE_SECONDS * SECOND / 4;
	if (!result && clock_now() >= broker->due)
		result = MOSQ_ERR_KEEPALIVE;
	/* The library hangs up by itself, and reports no error, when a ping goes unanswered. */
	if (!result && mosquitto_socket(broker->client) < 0)
		result = MOSQ_ERR_CONN_LOST;
	if (result)
		give_up(broker, result);
	else
		watch_socket(broker);
}

struct broker *broker_new(const struct settings *settings, const char *will_topic, const char *will,
                          struct broker_handlers handlers)
{
	struct broker *broker = ALLOC(struct broker);

	*broker = (struct broker){ .settings = settings,
		                   .will_topic = will_topic,
		                   .will = will,
		                   .handlers = handlers,
		                   .poller = epoll_create1(EPOLL_CLOEXEC),
		                   .backoff = FIRST_BACKOFF };
	if (broker->poller < 0)
		error_fatal("cannot make an epoll descriptor: %m");
	mosquitto_lib_init();
	return broker;
}

/* Sends no DISCONNECT, which would cancel the will. */
void broker_free(struct broker *broker)
{
	mosquitto_destroy(broker->client);
	mosquitto_lib_cleanup();
	close(broker->poller);
	free(broker);
}

int broker_fd(const struct broker *broker)
{
	return broker->poller;
}

int64_t broker_due(const struct broker *broker)
{
	return broker->due;
}

bool broker_is_connected(const struct broker *broker)
{
	return broker->connected;
}

void broker_subscribe(struct broker *broker, const char *filter)
{
	if (!broker->connected)
		return;
	mosquitto_subscribe(broker->client, NULL, filter, QOS);
	watch_socket(broker);
}

void broker_publish(struct broker *broker, const char *topic, const char *text, bool retain)
{
	if (!broker->connected)
		return;
	mosquitto_publish(broker->client, NULL, topic, (int)strlen(text), text, QOS, retain);
	watch_socket(broker);
}

void broker_recall(struct broker *broker, const char *topic)
{
	if (!broker->connected)
		return;
	mosquitto_subscribe(broker->client, NULL, topic, QOS);
	mosquitto_unsubscribe(broker->client, NULL, topic);
	watch_socket(broker);
}
