#include "client/lib/tls.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "client/lib/deadline.h"
#include "common/openssl.h"

struct tls {
	int fd;
	SSL_CTX *context;
	BIO_METHOD *method;
	SSL *ssl;
};

/* OpenSSL's own socket BIO calls write(), which raises SIGPIPE; hence this one. */
static int bio_result(BIO *bio, ssize_t count, int direction)
{
	BIO_clear_retry_flags(bio);
	if (count < 0 && errno == EAGAIN)
		BIO_set_flags(bio, direction | BIO_FLAGS_SHOULD_RETRY);
	return (int)count;
}

static int bio_read(BIO *bio, char *bytes, int size)
{
	const struct tls *tls = BIO_get_data(bio);

	return bio_result(bio, recv(tls->fd, bytes, (size_t)size, MSG_DONTWAIT), BIO_FLAGS_READ);
}

static int bio_write(BIO *bio, const char *bytes, int size)
{
	const struct tls *tls = BIO_get_data(bio);

	return bio_result(bio, send(tls->fd, bytes, (size_t)size, MSG_DONTWAIT | MSG_NOSIGNAL),
	                  BIO_FLAGS_WRITE);
}

static long bio_control(UNUSED BIO *bio, int command, UNUSED long number, UNUSED void *pointer)
{
	return command == BIO_CTRL_FLUSH;
}

static bool attach_bio(struct tls *tls)
{
	tls->method = BIO_meth_new(BIO_TYPE_SOURCE_SINK, "lcdmux");
	if (!tls->method)
		return false;
	BIO_meth_set_read(tls->method, bio_read);
	BIO_meth_set_write(tls->method, bio_write);
	BIO_meth_set_ctrl(tls->method, bio_control);

	BIO *bio = BIO_new(tls->method);

	if (!bio)
		return false;
	BIO_set_data(bio, tls);
	BIO_set_init(bio, 1);
	SSL_set_bio(tls->ssl, bio, bio);
	return true;
}

static bool expect_host(SSL *ssl, const char *host)
{
	SSL_set_verify(ssl, SSL_VERIFY_PEER, NULL);
	SSL_set_hostflags(ssl, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
	if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(ssl), host))
		return true; /* an IP address */
	if (!SSL_set1_host(ssl, host))
		return false;
	return SSL_set_tlsext_host_name(ssl, host);
}

static bool prepare(struct tls *tls, const char *host, const char *ca_file, struct reason *why)
{
	static const char failed[] = "OpenSSL could not be set up";

	tls->context = SSL_CTX_new(TLS_client_method());
	if (!tls->context)
		return reason_append(why, failed);
	if (ca_file && !SSL_CTX_load_verify_locations(tls->context, ca_file, NULL)) {
		if (access(ca_file, R_OK))
			return reason_append(why, "the CA file %s: %m", ca_file);
		return reason_append(why, "the CA file %s: no PEM certificate in it", ca_file);
	}
	if (!ca_file && !SSL_CTX_set_default_verify_paths(tls->context))
		return reason_append(why, failed);
	tls->ssl = SSL_new(tls->context);
	if (!tls->ssl || !SSL_set_min_proto_version(tls->ssl, TLS1_2_VERSION))
		return reason_append(why, failed);
	if (!expect_host(tls->ssl, host) || !attach_bio(tls))
		return reason_append(why, failed);
	return true;
}

static bool explain_failure(const struct tls *tls, const char *host, struct reason *why)
{
	long verdict = SSL_get_verify_result(tls->ssl);
	const char *reason = ERR_reason_error_string(ERR_peek_last_error());

	if (verdict == X509_V_ERR_HOSTNAME_MISMATCH || verdict == X509_V_ERR_IP_ADDRESS_MISMATCH)
		return reason_append(why, "its certificate is not for %s. Use a name that it lists",
		                     host);
	if (verdict != X509_V_OK)
		return reason_append(why,
		                     "its certificate is not trusted (%s). A private authority's "
		                     "certificate goes in $LCDMUX_CA_FILE",
		                     X509_verify_cert_error_string(verdict));
	return reason_append(why, "no TLS handshake (%s). Has the daemon a certificate?",
	                     reason ? reason : "the connection was closed");
}

static bool handshake(struct tls *tls, const char *host, int64_t deadline, struct reason *why)
{
	for (;;) {
		ERR_clear_error();

		int result = SSL_connect(tls->ssl);

		if (result == 1)
			return true;

		int error = SSL_get_error(tls->ssl, result);
		struct pollfd peer = { tls->fd, error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT,
			               0 };

		if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE)
			return explain_failure(tls, host, why);
		if (!deadline_poll(&peer, 1, deadline))
			return reason_append(
				why, "no TLS handshake in time. Has the daemon a certificate?");
	}
}

struct tls *tls_open(int fd, const char *host, const char *ca_file, int64_t deadline,
                     struct reason *why)
{
	if (!library_load(SONAME_SSL, "TLS", why))
		return NULL;

	struct tls *tls = calloc(1, sizeof *tls);

	if (!tls) {
		reason_append(why, "out of memory");
		return NULL;
	}
	tls->fd = fd;
	if (prepare(tls, host, ca_file, why) && handshake(tls, host, deadline, why))
		return tls;
	tls_close(tls);
	return NULL;
}

void tls_close(struct tls *tls)
{
	if (tls->ssl && SSL_is_init_finished(tls->ssl))
		SSL_shutdown(tls->ssl);
	SSL_free(tls->ssl);
	SSL_CTX_free(tls->context);
	BIO_meth_free(tls->method);
	ERR_clear_error(); /* the program may use OpenSSL too */
	free(tls);
}

static ssize_t transferred(const struct tls *tls, int result)
{
	int error = SSL_get_error(tls->ssl, result);

	if (result > 0 || error == SSL_ERROR_ZERO_RETURN)
		return MAX(result, 0);
	errno = error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE ? EAGAIN : ECONNRESET;
	return -1;
}

ssize_t tls_read(struct tls *tls, void *bytes, size_t size)
{
	ERR_clear_error();
	return transferred(tls, SSL_read(tls->ssl, bytes, (int)MIN(size, TLS_RECORD)));
}

ssize_t tls_write(struct tls *tls, const void *bytes, size_t size)
{
	ERR_clear_error();
	return transferred(tls, SSL_write(tls->ssl, bytes, (int)MIN(size, TLS_RECORD)));
}
