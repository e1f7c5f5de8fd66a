/*
 * What happens on a TCP connection between open and ready. Each kind has a file in this folder.
 * None does I/O or reads a clock.
 */
#ifndef LINK_LOGIN_LOGIN_H
#define LINK_LOGIN_LOGIN_H

#include "config/settings.h"

enum {
    LOGIN_FRAME_MAX = 2 * FRAME_MAX /* with what a login puts in front */
};

enum login_status {
    LOGIN_WAITING,
    LOGIN_READY,
    LOGIN_RECONNECT, /* this connection is spoilt, but the next may do */
    LOGIN_FAILED,    /* no greeting came */
    LOGIN_DENIED,    /* see login_denial() */
    LOGIN_BARRED,    /* likewise, and another try could get the port blocked */
};

struct login_line {
    struct bytes bytes;
    bool starts_tls; /* it is the first thing to be sent inside TLS */
};

struct login;

/* NULL for a link that has no login. link must outlive it. */
struct login *login_new(const struct link_settings *link);
void login_free(struct login *login);

/* The template of what such a display may say unasked on a new connection; or NULL. */
const char *login_greeting(const struct profile *profile);

/* Whether the device expects short connections, and may serve only one at a time. */
bool login_is_brief(const struct login *login);

/* These are for a new connection, until the status is other than WAITING. */
enum login_status login_begin(struct login *login, int64_t now_ms);
enum login_status login_receive(struct login *login, const uint8_t *bytes, size_t size,
                                int64_t now_ms);
struct login_line login_take_line(struct login *login); /* to be sent now; may be empty */
int64_t login_deadline(const struct login *login);
enum login_status login_give_up(struct login *login, bool hung_up); /* or at the deadline */

/* For what comes once it is ready: RECONNECT if that is a greeting that was not waited for. */
enum login_status login_overhear(struct login *login, const uint8_t *bytes, size_t size);

/* The frame as it goes out, valid until the next call: the first may have a proof in front. */
const uint8_t *login_sign(struct login *login, const uint8_t *frame, size_t *size);

/* What the reply to a request has shown of the password. */
void login_accepted(struct login *login);
enum login_status login_rejected(struct login *login);

/* Why the device cannot be used, and what to do. */
const char *login_denial(const struct login *login);

/* Overwrites what must not be shown of bytes that pass now. False if none of them may be. */
bool login_conceal(const struct login *login, uint8_t *bytes, size_t size);

#endif
