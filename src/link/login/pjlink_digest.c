#include "link/login/pjlink_digest.h"

#include <ctype.h>
#include <openssl/evp.h>
#include <stdio.h>
#include <string.h>

enum {
    NONCE_DIGITS = 2 * NONCE_SIZE,
    LONGEST_SHOWN_RUN = 15, /* of hex digits; serial numbers are often a MAC address's 12 */
};

static void put_hex(char *text, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        snprintf(text + 2 * i, sizeof("00"), "%02x", bytes[i]);
    }
}

static bool put_hash(char *text, const EVP_MD *kind, const char *salt, const char *password)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    uint8_t hash[EVP_MAX_MD_SIZE];
    unsigned size = 0;
    const bool done = context != NULL && EVP_DigestInit_ex(context, kind, NULL) == 1 &&
                      EVP_DigestUpdate(context, salt, strlen(salt)) == 1 &&
                      EVP_DigestUpdate(context, password, strlen(password)) == 1 &&
                      EVP_DigestFinal_ex(context, hash, &size) == 1;

    EVP_MD_CTX_free(context);
    put_hex(text, hash, done ? size : 0);
    return done;
}

bool digest_md5(const char *seed, const char *password, char proof[PROOF_SIZE])
{
    return put_hash(proof, EVP_md5(), seed, password);
}

bool digest_sha256(const uint8_t device_nonce[NONCE_SIZE], const uint8_t own_nonce[NONCE_SIZE],
                   const char *password, char proof[PROOF_SIZE])
{
    uint8_t mixed[NONCE_SIZE];
    char salt[NONCE_DIGITS + 1];

    for (size_t i = 0; i < NONCE_SIZE; i++) {
        mixed[i] = device_nonce[i] ^ own_nonce[i];
    }
    put_hex(salt, mixed, NONCE_SIZE);
    put_hex(proof, own_nonce, NONCE_SIZE);
    return put_hash(proof + NONCE_DIGITS, EVP_sha256(), salt, password);
}

void digest_hide(uint8_t *bytes, size_t size)
{
    for (size_t start = 0, end = 0; start < size; start = end + 1) {
        for (end = start; end < size && isxdigit(bytes[end]); end++) {
        }
        if (start == 0 || end == size || end - start > LONGEST_SHOWN_RUN) {
            memset(bytes + start, '*', end - start);
        }
    }
}
