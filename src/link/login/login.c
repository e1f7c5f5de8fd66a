#include "link/login/login.h"

#include "base/clock.h"
#include "base/memory.h"
#include "codecs/framings/wire.h"
#include "link/login/digest.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum {
    LINE_SIZE = 64,
    OFFER_WAIT_MS = 2000, /* the specification's limit; an older device may never answer */
};

struct login {
    const struct display_settings *display;
    bool uses_md5;             /* an earlier connection showed that the device lacks SHA-256 */
    bool refused_sha256;       /* by a reply, not by a silence that may be chance */
    bool was_accepted;         /* the password has worked, and not been rejected since */
    unsigned missed_greetings; /* in a row */
    const char *denial;

    /* Of this connection. */
    enum {
        AWAITS_GREETING,
        MUST_ASK,
        AWAITS_OFFER,
    } stage;
    int64_t deadline_ms;
    char line[LINE_SIZE];
    size_t line_size;
    char proof[PROOF_SIZE]; /* empty once it is sent */
    uint8_t output[PROOF_SIZE + FRAME_MAX];
};

struct login *login_new(const struct display_settings *display)
{
    if (!display->profile->codec->greets) {
        return NULL;
    }
    struct login *login = memory_new(1, sizeof(*login));

    login->display = display;
    return login;
}

void login_free(struct login *login)
{
    free(login);
}

void login_begin(struct login *login, int64_t now_ms)
{
    login->stage = AWAITS_GREETING;
    login->deadline_ms = now_ms + login->display->timeout_ms;
    login->line_size = 0;
    login->proof[0] = '\0';
}

static enum login_status deny(struct login *login, const char *denial)
{
    login->denial = denial;
    return LOGIN_DENIED;
}

/* What follows these words in the line, in any letter case; or NULL. */
static const char *behind(const struct login *login, const char *words)
{
    return strncasecmp(login->line, words, strlen(words)) == 0 ? login->line + strlen(words) : NULL;
}

static enum login_status answer_seed(struct login *login, const char *seed, int64_t now_ms)
{
    const struct display_settings *display = login->display;

    if (display->password == NULL) {
        return deny(login, "it wants a password; set password or password_file");
    }
    if (display->digest == DIGEST_MD5 || login->uses_md5) {
        return digest_md5(seed, display->password, login->proof)
                   ? LOGIN_READY
                   : deny(login, "it needs MD5, which this machine's libcrypto refuses");
    }
    login->stage = MUST_ASK;
    login->deadline_ms =
        now_ms + (display->digest == DIGEST_SHA256 ? display->timeout_ms
                                                   : earlier(display->timeout_ms, OFFER_WAIT_MS));
    return LOGIN_WAITING;
}

static enum login_status read_greeting(struct login *login, int64_t now_ms)
{
    const char *seed = behind(login, "PJLINK 1 ");

    if (behind(login, "PJLINK ERRA")) {
        return deny(login, "it refuses every password for now; it may have locked its port");
    }
    if (seed == NULL && !behind(login, "PJLINK 0")) {
        return LOGIN_FAILED;
    }
    login->missed_greetings = 0;
    return seed != NULL ? answer_seed(login, seed, now_ms) : LOGIN_READY;
}

static enum login_status fall_back_to_md5(struct login *login, bool refused)
{
    if (login->display->digest == DIGEST_SHA256) {
        return deny(login, "it does not offer SHA-256; remove the key digest, or set it to md5");
    }
    login->uses_md5 = true;
    login->refused_sha256 = refused;
    return LOGIN_RECONNECT;
}

/* An older device meets the question with an error, even ERRA, or with an echo. */
static enum login_status read_offer(struct login *login)
{
    const char *digits = behind(login, "PJLINK 2 ");
    struct record nonce;
    uint8_t own[NONCE_SIZE];

    if (digits == NULL || !record_from_hex(&nonce, (const uint8_t *)digits, strlen(digits)) ||
        nonce.size != NONCE_SIZE) {
        return fall_back_to_md5(login, true);
    }
    if (getrandom(own, sizeof(own), 0) != sizeof(own) ||
        !digest_sha256(nonce.at, own, login->display->password, login->proof)) {
        return deny(login, "this machine cannot make a SHA-256 digest; set digest = md5");
    }
    return LOGIN_READY;
}

static enum login_status read_line(struct login *login, int64_t now_ms)
{
    while (login->line_size > 0 && login->line[login->line_size - 1] == ' ') {
        login->line_size--;
    }
    login->line[login->line_size] = '\0';
    login->line_size = 0;
    return login->stage == AWAITS_GREETING ? read_greeting(login, now_ms) : read_offer(login);
}

enum login_status login_receive(struct login *login, const uint8_t *bytes, size_t size,
                                int64_t now_ms)
{
    enum login_status status = LOGIN_WAITING;

    /* Some devices send NUL or LF between lines. */
    for (size_t i = 0; i < size && status == LOGIN_WAITING; i++) {
        if (bytes[i] != '\r' && bytes[i] != '\n' && bytes[i] != '\0') {
            login->line[login->line_size++] = (char)bytes[i];
        }
        if ((bytes[i] == '\r' && login->line_size > 0) || login->line_size == LINE_SIZE - 1) {
            status = read_line(login, now_ms);
        }
    }
    return status;
}

struct bytes login_take_line(struct login *login)
{
    if (login->stage != MUST_ASK) {
        return (struct bytes){NULL, 0};
    }
    login->stage = AWAITS_OFFER;
    return (struct bytes)ASCII("PJLINK 2\r");
}

int64_t login_deadline(const struct login *login)
{
    return login->deadline_ms;
}

enum login_status login_give_up(struct login *login)
{
    if (login->stage != AWAITS_GREETING) {
        return fall_back_to_md5(login, false);
    }
    /* Another controller may hold the device's only connection for a moment. */
    if (login->missed_greetings < login->display->retries) {
        login->missed_greetings++;
        return LOGIN_RECONNECT;
    }
    return LOGIN_FAILED;
}

const uint8_t *login_sign(struct login *login, const uint8_t *frame, size_t *size)
{
    const size_t proof_size = strlen(login->proof);

    memcpy(login->output, login->proof, proof_size);
    memcpy(login->output + proof_size, frame, *size);
    login->proof[0] = '\0';
    *size += proof_size;
    return login->output;
}

void login_accepted(struct login *login)
{
    login->was_accepted = true;
}

enum login_status login_rejected(struct login *login)
{
    const bool was_accepted = login->was_accepted;

    /* MD5 may be the fault: chosen after a chance silence, or dropped by new firmware. */
    login->uses_md5 = login->uses_md5 && login->refused_sha256 && !was_accepted;
    login->was_accepted = false;

    /* Another controller's connection can change the seed, so one new try comes first. */
    return was_accepted ? LOGIN_RECONNECT : deny(login, "it rejects the password");
}

const char *login_denial(const struct login *login)
{
    return login->denial;
}
