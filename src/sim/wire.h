/* What the displays of one bus share: its time, its way back, its random numbers and its records.
 */
#ifndef SIM_WIRE_H
#define SIM_WIRE_H

#include "sim/outbox.h"
#include "sim/sim.h"
#include "sim/tls.h"

#define SIM_US_PER_MS INT64_C(1000)

enum {
    SIM_OFFENCE_TEXT_SIZE = 240
};

enum sim_login {
    SIM_NO_LOGIN_YET,
    SIM_OPENING, /* the framing's `open` gets the bytes */
    SIM_LOGGED_IN,
    SIM_SHUT_OUT, /* nothing more is heard */
    SIM_CLOSING,  /* likewise, and the display hangs up after its last words */
};

/* What lasts as long as one TCP connection. */
struct sim_session {
    bool is_open; /* false on a serial line */
    enum sim_login login;
    char challenge[SIM_SECRET_SIZE]; /* what a digest is made of, beside the password */
    bool has_user;                   /* a user name was given */
    bool user_is_right;
    struct sim_tls *tls; /* owned; NULL while bytes travel in the clear */
};

struct sim_wire {
    struct sim_line line;
    struct sim_outbox outbox;
    struct sim_session session;
    int64_t now_us;
    int64_t request_end_us;  /* when the last request was through the wire */
    int64_t exchange_end_us; /* likewise its reply, had no fault held it back */
    uint64_t random;

    sim_observer *observer;
    void *observer_context;
    unsigned long refused_logins;
    unsigned long offences[SIM_OFFENCE_KINDS];
    char last_offence[SIM_OFFENCE_TEXT_SIZE];
};

void sim_wire_offend(struct sim_wire *wire, enum sim_offence kind, const uint8_t *bytes,
                     size_t size, const char *format, ...) __attribute__((format(printf, 5, 6)));

/* Counts it, and leaves the session as `then` says. */
void sim_wire_refuse_login(struct sim_wire *wire, enum sim_login then);

/* Frees what it owns, and leaves that of a serial line. */
void sim_session_end(struct sim_session *session);

/* From 0 up to, and not including, the bound. */
size_t sim_wire_random(struct sim_wire *wire, size_t bound);

/* How long so many bytes take at the line's baud rate. */
int64_t sim_wire_duration_us(const struct sim_wire *wire, size_t size);

#endif
