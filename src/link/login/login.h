/*
 * What happens on a PJLink connection between open and ready (specification, section 5):
 *
 *   PJLINK 0                      no password is needed
 *   PJLINK 1 seed                 MD5 of the seed and the password goes before the first request
 *     -> PJLINK 2                 unless the device can do better (edition 2.10):
 *   PJLINK 2 nonce                then it is SHA-256
 *   PJLINK ERRA                   in place of the first reply: the password is wrong
 *
 * It does no I/O and reads no clock.
 */
#ifndef LINK_LOGIN_LOGIN_H
#define LINK_LOGIN_LOGIN_H

#include "config/settings.h"

enum login_status {
    LOGIN_WAITING,
    LOGIN_READY,
    LOGIN_RECONNECT, /* this connection is spoilt, but the next may do */
    LOGIN_FAILED,    /* no greeting came */
    LOGIN_DENIED,    /* see login_denial() */
};

struct login;

/* NULL for a display that does not greet. display must outlive it. */
struct login *login_new(const struct display_settings *display);
void login_free(struct login *login);

/* These are for a new connection, until the status is other than WAITING. */
void login_begin(struct login *login, int64_t now_ms);
enum login_status login_receive(struct login *login, const uint8_t *bytes, size_t size,
                                int64_t now_ms);
struct bytes login_take_line(struct login *login); /* to be sent now; may be empty */
int64_t login_deadline(const struct login *login);
enum login_status login_give_up(struct login *login); /* at the deadline, or after a hang-up */

/* The frame as it goes out, valid until the next call: the first has the proof in front. */
const uint8_t *login_sign(struct login *login, const uint8_t *frame, size_t *size);

/* What the reply to a request has shown of the password. */
void login_accepted(struct login *login);
enum login_status login_rejected(struct login *login);

/* Why the device cannot be used, and what to do. */
const char *login_denial(const struct login *login);

#endif
