#include "sim/tls.h"

#include "base/memory.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <stdlib.h>

struct sim_tls {
    SSL *ssl;
};

/* It has long run out and names no host, like those that displays come with. */
static X509 *new_certificate(EVP_PKEY *key)
{
    X509 *certificate = memory_check(X509_new());
    X509_NAME *name = X509_get_subject_name(certificate);

    X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, (const uint8_t *)"display2mqtt-sim", -1,
                               -1, 0);
    X509_set_issuer_name(certificate, name);
    ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1);
    ASN1_TIME_set_string(X509_getm_notBefore(certificate), "150101000000Z");
    ASN1_TIME_set_string(X509_getm_notAfter(certificate), "200101000000Z");
    X509_set_pubkey(certificate, key);
    X509_sign(certificate, key, EVP_sha256());
    return certificate;
}

struct sim_tls *sim_tls_new(const char *greeting, bool old)
{
    struct sim_tls *tls = memory_new(1, sizeof *tls);
    SSL_CTX *context = memory_check(SSL_CTX_new(TLS_server_method()));
    EVP_PKEY *key = memory_check(EVP_EC_gen("P-256"));
    X509 *certificate = new_certificate(key);

    if (old) {
        SSL_CTX_set_security_level(context, 0);
        SSL_CTX_set_min_proto_version(context, TLS1_VERSION);
        SSL_CTX_set_max_proto_version(context, TLS1_VERSION);
    }
    SSL_CTX_use_certificate(context, certificate);
    SSL_CTX_use_PrivateKey(context, key);
    tls->ssl = memory_check(SSL_new(context));
    SSL_set_bio(tls->ssl, memory_check(BIO_new(BIO_s_mem())), memory_check(BIO_new(BIO_s_mem())));
    SSL_set_accept_state(tls->ssl);
    BIO_puts(SSL_get_wbio(tls->ssl), greeting);
    X509_free(certificate);
    EVP_PKEY_free(key);
    SSL_CTX_free(context);
    return tls;
}

void sim_tls_free(struct sim_tls *tls)
{
    if (tls != NULL) {
        SSL_free(tls->ssl);
        free(tls);
    }
}

void sim_tls_receive(struct sim_tls *tls, const uint8_t *bytes, size_t size)
{
    BIO_write(SSL_get_rbio(tls->ssl), bytes, (int)size);
}

/* In a test, the controller shares this thread's queue of errors. */
bool sim_tls_read(struct sim_tls *tls, struct sim_buffer *plain)
{
    ERR_clear_error();
    const int size = SSL_read(tls->ssl, plain->bytes, sizeof plain->bytes);
    const bool is_sound = size > 0 || SSL_get_error(tls->ssl, size) == SSL_ERROR_WANT_READ;

    ERR_clear_error();
    plain->size = size > 0 ? (size_t)size : 0;
    return is_sound;
}

void sim_tls_write(struct sim_tls *tls, const struct sim_buffer *plain)
{
    SSL_write(tls->ssl, plain->bytes, (int)plain->size);
    ERR_clear_error();
}

bool sim_tls_has_output(const struct sim_tls *tls)
{
    return BIO_ctrl_pending(SSL_get_wbio(tls->ssl)) > 0;
}

size_t sim_tls_take_output(struct sim_tls *tls, uint8_t *buffer, size_t capacity)
{
    size_t size = 0;

    BIO_read_ex(SSL_get_wbio(tls->ssl), buffer, capacity, &size);
    return size;
}
