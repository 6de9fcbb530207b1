#include "daemon/net/tls.h"

#include <event2/bufferevent_ssl.h>
#include <string.h>

#include "common/alloc.h"
#include "common/openssl.h"
#include "daemon/loop.h"

#define bufferevent_openssl_get_ssl LOADED(bufferevent_openssl_get_ssl)
#define bufferevent_openssl_set_allow_dirty_shutdown                                               \
	LOADED(bufferevent_openssl_set_allow_dirty_shutdown)
#define bufferevent_openssl_socket_new LOADED(bufferevent_openssl_socket_new)

/* What OpenSSL holds in a handshake at least, and for part of a record. */
enum { HANDSHAKE_MEMORY = 56 * 1024, RECORD_MEMORY = 17 * 1024 };

/* A peer can make OpenSSL grow with no callback of ours running, so these check the memory too. */
static void *on_realloc(void *memory, size_t size, const char *file UNUSED, int line UNUSED)
{
	memory = loop_realloc(memory, size);
	loop_check_memory();
	return memory;
}

static void *on_malloc(size_t size, const char *file, int line)
{
	return on_realloc(NULL, size, file, line);
}

static void on_free(void *memory, const char *file UNUSED, int line UNUSED)
{
	loop_free(memory);
}

static bool tls_fail(struct reason *why, const char *key, const char *path)
{
	unsigned long error = ERR_peek_error();
	const char *cause = ERR_reason_error_string(error);

	if (ERR_GET_LIB(error) == ERR_LIB_SYS)
		cause = strerror(ERR_GET_REASON(error));
	ERR_clear_error();
	return reason_set(why, "%s: cannot use %s: %s", key, path,
	                  cause ? cause : "not a PEM file");
}

static bool load_files(SSL_CTX *context, const struct listen_settings *settings, struct reason *why)
{
	static char no_passphrase[] = ""; /* else OpenSSL would ask for one on the terminal */
	const char *key = *settings->tls_key ? settings->tls_key : settings->tls_certificate;

	SSL_CTX_set_default_passwd_cb_userdata(context, no_passphrase);
	if (SSL_CTX_use_certificate_chain_file(context, settings->tls_certificate) != 1)
		return tls_fail(why, "tls_certificate", settings->tls_certificate);
	if (SSL_CTX_use_PrivateKey_file(context, key, SSL_FILETYPE_PEM) != 1 ||
	    SSL_CTX_check_private_key(context) != 1)
		return tls_fail(why, "tls_key", key);
	return true;
}

bool tls_load(struct tls **tls, const struct listen_settings *settings, struct reason *why)
{
	*tls = NULL;
	if (!*settings->tls_certificate)
		return true;
	reason_set(why, "tls_certificate: ");
	if (!library_load(SONAME_SSL, "TLS", why) || !library_load(SONAME_EVENT_TLS, "TLS", why))
		return false;
	CRYPTO_set_mem_functions(on_malloc, on_realloc, on_free); /* only the first call counts */

	SSL_CTX *context = alloc_check(SSL_CTX_new(TLS_server_method()));

	SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
	SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
	SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS);
	SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
	SSL_CTX_set_num_tickets(context, 0);
	if (!load_files(context, settings, why)) {
		SSL_CTX_free(context);
		return false;
	}
	*tls = (struct tls *)context;
	return true;
}

void tls_free(struct tls *tls)
{
	if (tls)
		SSL_CTX_free((SSL_CTX *)tls);
}

struct bufferevent *tls_accept(struct tls *tls, struct event_base *base, int fd)
{
	struct bufferevent *buffers = alloc_check(bufferevent_openssl_socket_new(
		base, fd, alloc_check(SSL_new((SSL_CTX *)tls)), BUFFEREVENT_SSL_ACCEPTING,
		BEV_OPT_CLOSE_ON_FREE | BEV_OPT_DEFER_CALLBACKS));

	bufferevent_openssl_set_allow_dirty_shutdown(buffers, true);
	return buffers;
}

void tls_write(struct bufferevent *buffers, const char *text)
{
	SSL *ssl = bufferevent_openssl_get_ssl(buffers);

	if (SSL_is_init_finished(ssl))
		SSL_write(ssl, text, (int)strlen(text));
	ERR_clear_error();
}

void tls_close(struct bufferevent *buffers)
{
	SSL *ssl = bufferevent_openssl_get_ssl(buffers);

	if (SSL_is_init_finished(ssl))
		SSL_shutdown(ssl);
	/* libevent frees the rest only after the callbacks that are already due. */
	SSL_clear(ssl);
	SSL_free_buffers(ssl);
	ERR_clear_error();
}

size_t tls_memory(struct bufferevent *buffers)
{
	const SSL *ssl = bufferevent_openssl_get_ssl(buffers);

	if (!SSL_is_init_finished(ssl))
		return HANDSHAKE_MEMORY;
	return SSL_has_pending(ssl) ? RECORD_MEMORY : 0;
}
