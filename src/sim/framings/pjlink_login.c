/*
 * PJLink's greeting and password: MD5 by section 5.1 of the specification, SHA-256 by edition 2.10.
 *
 *   MD5      < PJLINK 1 seed     > md5(seed password) command
 *   SHA-256  < PJLINK 1 seed     > PJLINK 2
 *            < PJLINK 2 theirs   > ours sha256(theirs^ours password) command
 *
 * All of these are lower-case hex. Later commands may repeat what precedes the first.
 */
#include "sim/framings/pjlink_login.h"

#include <ctype.h>
#include <openssl/evp.h>
#include <string.h>

#define SHA_REQUEST "PJLINK 2\r"

enum {
    SEED_DIGITS = 8,
    NONCE_DIGITS = 32,
    HEAD_SIZE = 6, /* %1POWR */
};

static const char hex_digits[] = "0123456789abcdef";

static const char *new_challenge(const struct sim_display *display, size_t digits)
{
    const char *fixed = display->traits.challenge;
    char *challenge = display->wire->session.challenge;

    for (size_t i = 0; i < digits; i++) {
        challenge[i] = hex_digits[sim_wire_random(display->wire, 16)];
    }
    challenge[digits] = '\0';
    if (strlen(fixed) == digits) {
        memcpy(challenge, fixed, digits);
    }
    return challenge;
}

void sim_pjlink_greet(const struct sim_display *display, struct sim_buffer *greeting)
{
    if (*display->traits.password == '\0') {
        sim_put_text(greeting, "PJLINK 0\r");
    } else {
        sim_put_text(greeting, "PJLINK 1 %s\r", new_challenge(display, SEED_DIGITS));
    }
}

/* Appends nothing if the library refuses the algorithm, so that no digest matches. */
static void put_digest(struct sim_buffer *text, const EVP_MD *algorithm, const char *challenge,
                       const char *password)
{
    struct sim_buffer secret = {0};
    unsigned char digest[EVP_MAX_MD_SIZE];
    unsigned size = 0;

    sim_put_text(&secret, "%s%s", challenge, password);
    if (EVP_Digest(secret.bytes, secret.size, digest, &size, algorithm, NULL) == 1) {
        for (unsigned i = 0; i < size; i++) {
            sim_put_text(text, "%02x", digest[i]);
        }
    }
}

static int digit_value(int digit)
{
    return sim_hex_value(&(uint8_t){(uint8_t)toupper(digit)}, 1);
}

static bool is_right(const struct sim_display *display, const uint8_t *proof, size_t size)
{
    const char *challenge = display->wire->session.challenge;
    struct sim_buffer expected = {0};
    char mixed[NONCE_DIGITS + 1] = "";

    if (strlen(challenge) == SEED_DIGITS && !display->traits.sha256_only) {
        put_digest(&expected, EVP_md5(), challenge, display->traits.password);
    } else if (strlen(challenge) == NONCE_DIGITS && size > NONCE_DIGITS) {
        for (size_t i = 0; i < NONCE_DIGITS; i++) {
            mixed[i] = hex_digits[(digit_value(challenge[i]) ^ digit_value(proof[i])) & 0x0F];
        }
        sim_put(&expected, proof, NONCE_DIGITS);
        put_digest(&expected, EVP_sha256(), mixed, display->traits.password);
    }
    return size > 0 && size == expected.size && memcmp(proof, expected.bytes, size) == 0;
}

size_t sim_pjlink_log_in(const struct sim_display *display, const uint8_t *line, size_t size,
                         struct sim_buffer *reply)
{
    struct sim_session *session = &display->wire->session;
    const bool wants_sha = size == strlen(SHA_REQUEST) && memcmp(line, SHA_REQUEST, size) == 0;
    const uint8_t *command = memchr(line, '%', size);
    const size_t proof_size = command == NULL ? 0 : (size_t)(command - line);

    if (*display->traits.password == '\0' || (session->login == SIM_LOGGED_IN && proof_size == 0)) {
        return 0;
    }
    if (wants_sha && !display->traits.md5_only) {
        sim_put_text(reply, "PJLINK 2 %s\r", new_challenge(display, NONCE_DIGITS));
        return size;
    }
    if (is_right(display, line, proof_size)) {
        session->login = SIM_LOGGED_IN;
        return proof_size;
    }
    if (display->traits.erra_as_value && command != NULL && size - proof_size > HEAD_SIZE) {
        sim_put(reply, command, HEAD_SIZE);
        sim_put_text(reply, "=ERRA\r");
        sim_wire_refuse_login(display->wire, SIM_NO_LOGIN_YET);
        return size;
    }
    if (!wants_sha || !display->traits.ignores_lacking) {
        sim_put_text(reply, "PJLINK ERRA\r");
    }
    if (wants_sha) {
        session->login = SIM_SHUT_OUT;
    } else {
        sim_wire_refuse_login(display->wire, SIM_SHUT_OUT);
    }
    return size;
}
