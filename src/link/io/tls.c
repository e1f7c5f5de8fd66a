#include "link/io/tls.h"

#include "base/log.h"
#include "base/memory.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

struct tls {
    SSL *session; /* NULL if it could not be made */
    size_t first_size;
    uint8_t first[]; /* waits for the handshake */
};

static SSL_CTX *shared_context;

/* Displays keep the TLS that they were sold with. Refusing it would leave only plain text. */
static void make_context(void)
{
    shared_context = SSL_CTX_new(TLS_client_method());
    if (shared_context != NULL) {
        SSL_CTX_set_security_level(shared_context, 0);
        SSL_CTX_set_min_proto_version(shared_context, TLS1_VERSION);
        SSL_CTX_set_options(shared_context, SSL_OP_LEGACY_SERVER_CONNECT);
        SSL_CTX_set_mode(shared_context, SSL_MODE_RELEASE_BUFFERS);
    }
}

struct tls *tls_new(int descriptor, const uint8_t *frame, size_t size)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct tls *tls = memory_new(1, sizeof(*tls) + size);

    pthread_once(&once, make_context);
    tls->session = SSL_new(shared_context);
    if (tls->session != NULL) {
        SSL_set_fd(tls->session, descriptor);
        SSL_set_connect_state(tls->session);
    }
    tls->first_size = size;
    memcpy(tls->first, frame, size);
    return tls;
}

void tls_free(struct tls *tls)
{
    if (tls != NULL) {
        SSL_free(tls->session);
        free(tls);
    }
}

bool tls_send(struct tls *tls, const uint8_t *frame, size_t size)
{
    return SSL_write(tls->session, frame, (int)size) > 0;
}

static ssize_t judge(const struct tls *tls, int result)
{
    if (result > 0 || SSL_get_error(tls->session, result) == SSL_ERROR_WANT_READ) {
        return result > 0 ? result : 0;
    }
    const char *reason = ERR_reason_error_string(ERR_peek_error());
    if (reason != NULL) {
        log_debug("TLS: %s", reason);
    }
    return TLS_FAILED;
}

ssize_t tls_receive(struct tls *tls, uint8_t *buffer, size_t capacity)
{
    if (tls->session == NULL) {
        return TLS_FAILED;
    }
    ERR_clear_error();
    if (tls->first_size > 0) {
        const ssize_t sent = judge(tls, SSL_write(tls->session, tls->first, (int)tls->first_size));

        if (sent <= 0) {
            return sent;
        }
        tls->first_size = 0;
    }
    return judge(tls, SSL_read(tls->session, buffer, (int)capacity));
}

bool tls_has_pending(const struct tls *tls)
{
    return tls->session == NULL || SSL_in_before(tls->session) || SSL_pending(tls->session) > 0;
}
