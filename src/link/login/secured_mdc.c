/*
 * Samsung's Secured Protocol, as the client vgavro/samsung-mdc speaks it:
 *
 *   MDCSTART<<TLS>>                 a display that has it switched off says nothing
 *     -> TLS, and in it the PIN
 *   MDCAUTH<<PASS>>
 *   MDCAUTH<<FAIL:0x01>>            1 is a wrong PIN, and 2 a display that has blocked its port
 */
#include "link/login/kind.h"

#include "base/clock.h"

#include <string.h>

#define GREETING "MDCSTART<3C><3C>TLS>>"
#define VERDICT(word) "MDCAUTH<3C><3C>" word ">>"

enum {
    HANDSHAKE_MS = 5000,
    UNANSWERED_MAX = 3, /* in a row; the display may have counted each as a wrong PIN */
};

struct secured_mdc {
    struct login login;
    uint8_t unanswered;
};

static enum login_status begin(struct login *login, int64_t now_ms)
{
    const bool has_pin = password_is_pin(login->display->password);

    if (login->demand == DEMAND_NONE || (login->demand == DEMAND_UNKNOWN && !has_pin)) {
        return kind_skip(login);
    }
    login->deadline_ms = now_ms + (login->demand == DEMAND_CERTAIN ? HANDSHAKE_MS : GLANCE_MS);
    return LOGIN_WAITING;
}

static enum login_status send_pin(struct login *login, int64_t now_ms)
{
    const char *pin = login->display->password;

    login->demand = DEMAND_CERTAIN;
    if (!password_is_pin(pin)) {
        return kind_deny(login, "its Secured Protocol is on; set password to its PIN");
    }
    login->line = (struct login_line){{(const uint8_t *)pin, (uint8_t)strlen(pin)}, true};
    login->is_secret = true;
    login->deadline_ms = now_ms + later(login->display->timeout_ms, HANDSHAKE_MS);
    return LOGIN_WAITING;
}

static enum login_status bar(struct login *login, const char *denial)
{
    ((struct secured_mdc *)login)->unanswered = 0;
    login->was_accepted = false;
    login->denial = denial;
    return LOGIN_BARRED;
}

static enum login_status hear(struct login *login, int64_t now_ms)
{
    if (!login->is_secret) {
        return kind_heard(login, GREETING) ? send_pin(login, now_ms) : LOGIN_WAITING;
    }
    /* What came before TLS is no verdict. */
    if (login->line.starts_tls) {
        login->heard_size = 0;
    }
    if (kind_heard(login, VERDICT("FAIL:{any:3}2"))) {
        return bar(login, "it has blocked its port after wrong PINs; it is not tried again until "
                          "a reload");
    }
    if (kind_heard(login, VERDICT("FAIL:{any}"))) {
        return bar(login, "it rejects the PIN; that is not tried again until a reload");
    }
    return kind_heard(login, VERDICT("PASS")) ? LOGIN_READY : LOGIN_WAITING;
}

static enum login_status give_up(struct login *login, bool hung_up)
{
    struct secured_mdc *own = (struct secured_mdc *)login;

    if (!login->is_secret) {
        return hung_up ? LOGIN_FAILED : kind_skip(login);
    }
    if (!login->was_accepted && ++own->unanswered >= UNANSWERED_MAX) {
        return bar(login, "its TLS fails, or it does not answer the PIN; that is not tried again "
                          "until a reload");
    }
    return LOGIN_FAILED;
}

const struct login_functions secured_mdc_login = {
    .size = sizeof(struct secured_mdc),
    .greeting = GREETING,
    .begin = begin,
    .hear = hear,
    .give_up = give_up,
};
