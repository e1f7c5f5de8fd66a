/* What proves a PJLink password: the text that goes in front of a connection's first request. */
#ifndef LINK_LOGIN_PJLINK_DIGEST_H
#define LINK_LOGIN_PJLINK_DIGEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NONCE_SIZE = 16,
    PROOF_SIZE = 97, /* 32 digits of a nonce and 64 of SHA-256 */
};

/* Both return false if libcrypto refuses, as it does with MD5 on a FIPS system. */
bool digest_md5(const char *seed, const char *password, char proof[PROOF_SIZE]);
bool digest_sha256(const uint8_t device_nonce[NONCE_SIZE], const uint8_t own_nonce[NONCE_SIZE],
                   const char *password, char proof[PROOF_SIZE]);

/*
 * Overwrites with * whatever may be a proof or, at either end of the bytes, a piece of one. A seed
 * and its digest let a reader guess the password, and a peer may echo what it was sent.
 */
void digest_hide(uint8_t *bytes, size_t size);

#endif
