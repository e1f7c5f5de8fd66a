/* What a display wants on a new TCP connection before it takes a request. See src/link/login/. */
#ifndef CODECS_LOGIN_H
#define CODECS_LOGIN_H

#include <stdbool.h>

enum {
    LOGIN_STEPS_MAX = 4
};

enum login_kind {
    LOGIN_NONE,
    LOGIN_PJLINK,
    LOGIN_SECURED_MDC,
    LOGIN_SCRIPT,
};

/* Templates; either may be NULL. */
struct login_step {
    const char *send;
    const char *expect;
};

/* A profile's [login] section. */
struct login_script {
    struct login_step steps[LOGIN_STEPS_MAX];
    const char *denied;    /* the template of a "no", at any step */
    bool may_end_silently; /* the last step's answer need not come */

    /* For a script that speaks first: a harmless exchange that works without it, as it does
     * through a serial gateway. */
    struct login_step gateway;
};

#endif
