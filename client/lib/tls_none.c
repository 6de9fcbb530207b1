/* Takes the place of tls.c under --without-tls. */
#include "client/lib/tls.h"

struct tls *tls_open(UNUSED int fd, UNUSED const char *host, UNUSED const char *ca_file,
                     UNUSED int64_t deadline, struct reason *why)
{
	reason_append(why, "this liblcdmux was built without TLS");
	return NULL;
}

void tls_close(UNUSED struct tls *tls)
{
}

ssize_t tls_read(UNUSED struct tls *tls, UNUSED void *bytes, UNUSED size_t size)
{
	return -1;
}

ssize_t tls_write(UNUSED struct tls *tls, UNUSED const void *bytes, UNUSED size_t size)
{
	return -1;
}
