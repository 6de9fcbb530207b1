/*
 * liblcdmux: put screens on a character LCD that lcdmuxd shares out.
 * Build with `pkg-config --cflags --libs lcdmux`; liblcdmux(3) has examples.
 *
 * The library never exits, prints or raises SIGPIPE, and has no global state. A handle is for one
 * thread at a time. All text is UTF-8, and requests, replies and events are JSON text.
 */
#ifndef LCDMUX_H
#define LCDMUX_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One connection to a daemon. */
struct lcdmux;

/* After any result but LCDMUX_OK, lcdmux_error() has the details. */
enum lcdmux_status {
	LCDMUX_OK = 0,
	LCDMUX_REFUSED = -1,      /* the daemon answered with an error */
	LCDMUX_TIMEOUT = -2,      /* no reply in time; the connection is still good */
	LCDMUX_DISCONNECTED = -3, /* there is no connection; lcdmux_connect() makes a new one */
	LCDMUX_INVALID = -4,      /* a bad argument, or no memory; nothing was sent */
};

/*
 * A handle that is not yet connected, or NULL for want of memory or descriptors. Every function
 * takes NULL as a handle and fails, so this result needs no check of its own.
 */
struct lcdmux *lcdmux_new(void);

/* Closes the connection, which ends those of its screens that are not kept. */
void lcdmux_free(struct lcdmux *lcd);

/* What the last failure was, in one line. Valid until the next call with this handle. */
const char *lcdmux_error(const struct lcdmux *lcd);

/* How long each call may wait: 5000 ms at first, and without end if negative. */
void lcdmux_set_timeout(struct lcdmux *lcd, int milliseconds);

/* The token for the next connection. It is copied. NULL, as at first, means $LCDMUX_TOKEN. */
enum lcdmux_status lcdmux_set_token(struct lcdmux *lcd, const char *token);

/*
 * The PEM file of the authorities to trust under TLS. NULL, as at first, means $LCDMUX_CA_FILE, or
 * else the system's store.
 */
enum lcdmux_status lcdmux_set_ca_file(struct lcdmux *lcd, const char *path);

/*
 * Connects to a socket's path, HOST:PORT or tls://HOST:PORT, and presents the token if there is
 * one. NULL means $LCDMUX_ADDRESS, or else the user's daemon and then the system's. Any earlier
 * connection is closed. Looking up a host name is the one wait that the time-out does not bound.
 */
enum lcdmux_status lcdmux_connect(struct lcdmux *lcd, const char *address);

/* For lcdmux_show(): the screen outlives the connection. */
#define LCDMUX_KEEP 1u

/*
 * Creates or replaces the screen `name`, with one row for each line of `text`. A line that is too
 * long scrolls; more lines than rows are refused. `flags` is 0 or LCDMUX_KEEP.
 */
enum lcdmux_status lcdmux_show(struct lcdmux *lcd, const char *name, const char *text,
                               unsigned flags);

/* A notification of a higher level goes first. */
enum lcdmux_level { LCDMUX_INFO, LCDMUX_WARNING, LCDMUX_CRITICAL };

/*
 * Queues a message, which is wrapped and shown whole in its turn, even after the connection has
 * ended. `title` may be NULL. For an icon, `hold` and the rest, send `notify` by lcdmux_request().
 */
enum lcdmux_status lcdmux_notify(struct lcdmux *lcd, const char *title, const char *text,
                                 enum lcdmux_level level);

/*
 * Sends one request, which may be spread over lines, and waits for its reply. Unless `reply` is
 * NULL, it receives the reply, which the caller must free(); or NULL where the result is neither
 * LCDMUX_OK nor LCDMUX_REFUSED.
 */
enum lcdmux_status lcdmux_request(struct lcdmux *lcd, const char *request, char **reply);

/* `text` as a JSON string, quotes included, to free(). NULL if it is not UTF-8 or memory is out. */
char *lcdmux_quote(const char *text);

/*
 * Takes each event, and each reply that no call is waiting for: one to lcdmux_send(), or one that
 * came after its time-out. It may call any function of the library but lcdmux_free().
 */
typedef void lcdmux_handler(void *context, const char *message);

/* Without a handler, as at first, such messages are dropped. */
void lcdmux_set_handler(struct lcdmux *lcd, lcdmux_handler *handler, void *context);

/* Sends one request and leaves its reply to the handler. Waits only if the socket is full. */
enum lcdmux_status lcdmux_send(struct lcdmux *lcd, const char *request);

/*
 * A descriptor for poll() and the like, which is readable when lcdmux_dispatch() has work. It
 * stays the same from one connection to the next. Do not read or close it.
 */
int lcdmux_fd(const struct lcdmux *lcd);

/* Passes what has arrived to the handler, which runs nowhere else. Never waits. */
enum lcdmux_status lcdmux_dispatch(struct lcdmux *lcd);

#ifdef __cplusplus
}
#endif

#endif
