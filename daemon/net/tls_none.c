/* tls.h without OpenSSL. Nothing loads, so nothing reaches the other functions. */
#include "daemon/net/tls.h"

bool tls_load(struct tls **tls, const struct listen_settings *settings, struct reason *why)
{
	*tls = NULL;
	if (*settings->tls_certificate)
		return reason_set(why, "tls_certificate: built without TLS");
	return true;
}

void tls_free(struct tls *tls UNUSED)
{
}

struct bufferevent *tls_accept(struct tls *tls UNUSED, struct event_base *base UNUSED,
                               int fd UNUSED)
{
	return NULL;
}

void tls_write(struct bufferevent *buffers UNUSED, const char *text UNUSED)
{
}

void tls_close(struct bufferevent *buffers UNUSED)
{
}

size_t tls_memory(struct bufferevent *buffers UNUSED)
{
	return 0;
}
