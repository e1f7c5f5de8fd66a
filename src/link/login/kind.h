/* What the kinds of login share. Only for this folder. */
#ifndef LINK_LOGIN_KIND_H
#define LINK_LOGIN_KIND_H

#include "link/login/login.h"

enum {
    HEARD_SIZE = 64,
    GLANCE_MS = 1000, /* how long a greeting is waited for that may well not come */
};

/* What connections so far have shown, where the far end may or may not want the login. */
enum login_demand {
    DEMAND_UNKNOWN,
    DEMAND_NONE,
    DEMAND_CERTAIN,
};

/* The first member of each kind's own struct. */
struct login {
    const struct login_functions *kind;
    const struct display_settings *display; /* whose password counts */
    bool on_own_port;                       /* another may be a serial gateway's */
    enum login_demand demand;
    bool was_accepted; /* the password has worked, and not been rejected since */
    const char *denial;

    /* Of this connection. */
    bool may_yet_greet; /* the login was skipped, and nothing has been answered */
    bool is_secret;     /* the password is under way, and a peer may echo it */
    int64_t deadline_ms;
    struct login_line line;
    uint8_t heard_size;
    uint8_t heard[HEARD_SIZE]; /* the latest bytes; a kind empties it as it goes on */
};

struct login_functions {
    size_t size; /* of its struct */
    bool is_brief;
    const char *greeting; /* a template, unless the profile has it */
    enum login_status (*begin)(struct login *login, int64_t now_ms);
    enum login_status (*hear)(struct login *login, int64_t now_ms); /* after each byte */
    enum login_status (*give_up)(struct login *login, bool hung_up);

    /* Only where the first request carries the proof. */
    const uint8_t *(*sign)(struct login *login, const uint8_t *frame, size_t *size);
    enum login_status (*rejected)(struct login *login);
    void (*conceal)(uint8_t *bytes, size_t size);
};

extern const struct login_functions pjlink_login;
extern const struct login_functions script_login;
extern const struct login_functions secured_mdc_login;

/* Whether what was heard holds the template. If so, it is used up. */
bool kind_heard(struct login *login, const char *template);

/* Goes on without a login, with an ear for its greeting. */
enum login_status kind_skip(struct login *login);

enum login_status kind_deny(struct login *login, const char *denial);

#endif
