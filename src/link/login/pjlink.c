/*
 * PJLink's greeting and password (specification, section 5):
 *
 *   PJLINK 0                      no password is needed
 *   PJLINK 1 seed                 MD5 of the seed and the password goes before the first request
 *     -> PJLINK 2                 unless the device can do better (edition 2.10):
 *   PJLINK 2 nonce                then it is SHA-256
 *   PJLINK ERRA                   in place of the first reply: the password is wrong
 */
#include "link/login/kind.h"

#include "base/clock.h"
#include "codecs/framings/wire.h"
#include "link/login/pjlink_digest.h"

#include <string.h>
#include <sys/random.h>

enum {
    OFFER_WAIT_MS = 2000, /* the specification's limit; an older device may never answer */
};

struct pjlink {
    struct login login;
    bool uses_md5;             /* an earlier connection showed that the device lacks SHA-256 */
    bool refused_sha256;       /* by a reply, not by a silence that may be chance */
    unsigned missed_greetings; /* in a row */

    /* Of this connection. */
    bool awaits_offer;
    char proof[PROOF_SIZE]; /* empty once it is sent */
    uint8_t output[PROOF_SIZE + FRAME_MAX];
};

static enum login_status begin(struct login *login, int64_t now_ms)
{
    struct pjlink *own = (struct pjlink *)login;

    own->awaits_offer = false;
    own->proof[0] = '\0';
    login->deadline_ms = now_ms + login->display->timeout_ms;
    return LOGIN_WAITING;
}

/* What follows these words in the line, in any letter case; or NULL. */
static const char *behind(const char *line, const char *words)
{
    return strncasecmp(line, words, strlen(words)) == 0 ? line + strlen(words) : NULL;
}

static enum login_status answer_seed(struct pjlink *own, const char *seed, int64_t now_ms)
{
    struct login *login = &own->login;
    const struct display_settings *display = login->display;

    if (display->password == NULL) {
        return kind_deny(login, "it wants a password; set password or password_file");
    }
    if (display->digest == DIGEST_MD5 || own->uses_md5) {
        return digest_md5(seed, display->password, own->proof)
                   ? LOGIN_READY
                   : kind_deny(login, "it needs MD5, which this machine's libcrypto refuses");
    }
    own->awaits_offer = true;
    login->line.bytes = (struct bytes)ASCII("PJLINK 2\r");
    login->deadline_ms =
        now_ms + (display->digest == DIGEST_SHA256 ? display->timeout_ms
                                                   : earlier(display->timeout_ms, OFFER_WAIT_MS));
    return LOGIN_WAITING;
}

static enum login_status read_greeting(struct pjlink *own, const char *line, int64_t now_ms)
{
    const char *seed = behind(line, "PJLINK 1 ");

    if (behind(line, "PJLINK ERRA")) {
        return kind_deny(&own->login,
                         "it refuses every password for now; it may have locked its port");
    }
    if (seed == NULL && !behind(line, "PJLINK 0")) {
        return LOGIN_FAILED;
    }
    own->missed_greetings = 0;
    return seed != NULL ? answer_seed(own, seed, now_ms) : LOGIN_READY;
}

static enum login_status fall_back_to_md5(struct pjlink *own, bool refused)
{
    if (own->login.display->digest == DIGEST_SHA256) {
        return kind_deny(&own->login,
                         "it does not offer SHA-256; remove the key digest, or set it to md5");
    }
    own->uses_md5 = true;
    own->refused_sha256 = refused;
    return LOGIN_RECONNECT;
}

/* An older device meets the question with an error, even ERRA, or with an echo. */
static enum login_status read_offer(struct pjlink *own, const char *line)
{
    const char *digits = behind(line, "PJLINK 2 ");
    struct record nonce;
    uint8_t own_nonce[NONCE_SIZE];

    if (digits == NULL || !record_from_hex(&nonce, (const uint8_t *)digits, strlen(digits)) ||
        nonce.size != NONCE_SIZE) {
        return fall_back_to_md5(own, true);
    }
    if (getrandom(own_nonce, sizeof(own_nonce), 0) != sizeof(own_nonce) ||
        !digest_sha256(nonce.at, own_nonce, own->login.display->password, own->proof)) {
        return kind_deny(&own->login,
                         "this machine cannot make a SHA-256 digest; set digest = md5");
    }
    return LOGIN_READY;
}

static enum login_status hear(struct login *login, int64_t now_ms)
{
    struct pjlink *own = (struct pjlink *)login;
    char line[HEARD_SIZE + 1];
    size_t size = 0;

    if (login->heard[login->heard_size - 1] != '\r' && login->heard_size < HEARD_SIZE) {
        return LOGIN_WAITING;
    }
    /* Some devices send NUL or LF between lines. */
    for (size_t i = 0; i < login->heard_size; i++) {
        if (strchr("\r\n", login->heard[i]) == NULL) {
            line[size++] = (char)login->heard[i];
        }
    }
    login->heard_size = 0;
    if (size == 0) {
        return LOGIN_WAITING;
    }
    while (size > 0 && line[size - 1] == ' ') {
        size--;
    }
    line[size] = '\0';
    return own->awaits_offer ? read_offer(own, line) : read_greeting(own, line, now_ms);
}

static enum login_status give_up(struct login *login, bool hung_up)
{
    struct pjlink *own = (struct pjlink *)login;

    (void)hung_up;
    if (own->awaits_offer) {
        return fall_back_to_md5(own, false);
    }
    /* Another controller may hold the device's only connection for a moment. */
    if (own->missed_greetings < login->display->retries) {
        own->missed_greetings++;
        return LOGIN_RECONNECT;
    }
    return LOGIN_FAILED;
}

static const uint8_t *sign(struct login *login, const uint8_t *frame, size_t *size)
{
    struct pjlink *own = (struct pjlink *)login;
    const size_t proof_size = strlen(own->proof);

    memcpy(own->output, own->proof, proof_size);
    memcpy(own->output + proof_size, frame, *size);
    own->proof[0] = '\0';
    *size += proof_size;
    return own->output;
}

static enum login_status rejected(struct login *login)
{
    struct pjlink *own = (struct pjlink *)login;
    const bool was_accepted = login->was_accepted;

    /* MD5 may be the fault: chosen after a chance silence, or dropped by new firmware. */
    own->uses_md5 = own->uses_md5 && own->refused_sha256 && !was_accepted;
    login->was_accepted = false;

    /* Another controller's connection can change the seed, so one new try comes first. */
    return was_accepted ? LOGIN_RECONNECT : kind_deny(login, "it rejects the password");
}

const struct login_functions pjlink_login = {
    .size = sizeof(struct pjlink),
    .is_brief = true,
    .greeting = "PJLINK<SP>",
    .begin = begin,
    .hear = hear,
    .give_up = give_up,
    .sign = sign,
    .rejected = rejected,
    .conceal = digest_hide,
};
