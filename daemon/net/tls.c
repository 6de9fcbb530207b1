#include "daemon/net/tls.h"

#include <event2/buffer.h>

#include "common/alloc.h"

#ifdef HAVE_TLS
#include <event2/bufferevent_ssl.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <string.h>

static bool tls_blame(struct reason *why, const char *key, const char *path)
{
	unsigned long error = ERR_peek_error();
	const char *cause = ERR_GET_LIB(error) == ERR_LIB_SYS ? strerror(ERR_GET_REASON(error))
	                                                      : ERR_reason_error_string(error);

	ERR_clear_error();
	return reason_set(why, "%s: cannot use %s: %s", key, path,
	                  cause ? cause : "not a PEM file");
}

bool tls_load(struct tls **tls, const struct listen_settings *settings, struct reason *why)
{
	static char no_passphrase[] = ""; /* else OpenSSL would ask for one on the terminal */
	const char *key = *settings->tls_key ? settings->tls_key : settings->tls_certificate;

	*tls = NULL;
	if (!*settings->tls_certificate)
		return true;
	SSL_CTX *context = alloc_check(SSL_CTX_new(TLS_server_method()));
	SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
	SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
	SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS);
	SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
	SSL_CTX_set_num_tickets(context, 0);
	SSL_CTX_set_default_passwd_cb_userdata(context, no_passphrase);
	if (SSL_CTX_use_certificate_chain_file(context, settings->tls_certificate) != 1)
		tls_blame(why, "tls_certificate", settings->tls_certificate);
	else if (SSL_CTX_use_PrivateKey_file(context, key, SSL_FILETYPE_PEM) != 1 ||
	         SSL_CTX_check_private_key(context) != 1)
		tls_blame(why, "tls_key", key);
	else
		*tls = (struct tls *)context;
	if (!*tls)
		SSL_CTX_free(context);
	return *tls;
}

void tls_free(struct tls *tls)
{
	SSL_CTX_free((SSL_CTX *)tls);
}

struct bufferevent *tls_stream(struct tls *tls, struct event_base *base, int fd)
{
	if (!tls)
		return alloc_check(bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE));

	struct bufferevent *stream = alloc_check(bufferevent_openssl_socket_new(
		base, fd, alloc_check(SSL_new((SSL_CTX *)tls)), BUFFEREVENT_SSL_ACCEPTING,
		BEV_OPT_CLOSE_ON_FREE | BEV_OPT_DEFER_CALLBACKS));
	bufferevent_openssl_set_allow_dirty_shutdown(stream, true);
	return stream;
}

static bool is_plain(struct bufferevent *stream)
{
	return !bufferevent_openssl_get_ssl(stream);
}

#else

bool tls_load(struct tls **tls, const struct listen_settings *settings, struct reason *why)
{
	*tls = NULL;
	return !*settings->tls_certificate || reason_set(why, "tls_certificate: built without TLS");
}

void tls_free(struct tls *tls UNUSED)
{
}

struct bufferevent *tls_stream(struct tls *tls UNUSED, struct event_base *base, int fd)
{
	return alloc_check(bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE));
}

static bool is_plain(struct bufferevent *stream UNUSED)
{
	return true;
}

#endif

void tls_write_now(struct bufferevent *stream)
{
	struct evbuffer *output = bufferevent_get_output(stream);

	if (!evbuffer_get_length(output) || !is_plain(stream))
		return;
	evbuffer_unfreeze(output, true);
	evbuffer_write(output, bufferevent_getfd(stream)); /* libevent meets any error again */
	evbuffer_freeze(output, true);
}
