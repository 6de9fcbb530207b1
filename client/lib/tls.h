/* The client's side of TLS on a connected socket, which stays the caller's. */
#pragma once

#include <sys/types.h>

#include "common/reason.h"

/* A read of this size takes a whole record, and so leaves nothing that poll() cannot see. */
enum { TLS_RECORD = 16384 };

struct tls;

/* Shakes hands, and verifies the certificate for `host`. On NULL, adds the cause to `why`. */
struct tls *tls_open(int fd, const char *host, const char *ca_file, int64_t deadline,
                     struct reason *why);
void tls_close(struct tls *tls);

/* As link_read() and link_write(). */
ssize_t tls_read(struct tls *tls, void *bytes, size_t size);
ssize_t tls_write(struct tls *tls, const void *bytes, size_t size);
