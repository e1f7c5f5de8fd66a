/* Logs an outage of the broker at its start and at its end, however many attempts lie between. */
#ifndef MQTT_CONNECTION_OUTAGE_H
#define MQTT_CONNECTION_OUTAGE_H

#include "mqtt/connection/dial.h"

enum {
    STEADY_MS = 10000 /* a session that ends sooner is a short one */
};

/* Start zeroed, with broker and ends_ms set. */
struct outage {
    const struct mqtt_config *broker;
    bool is_on;
    char cause[DIAL_CAUSE_SIZE]; /* as last logged */
    unsigned short_sessions;     /* in a row */
    int64_t trial_ms;            /* how long a session must last to end the outage */
    int64_t ends_ms;             /* when this session will have lasted so, or CLOCK_NEVER */
};

/* An attempt failed. A refusal is logged within an outage too, if it is a new one. */
void outage_note_failure(struct outage *outage, const char *cause, bool refused);

/* A session ended. */
void outage_note_loss(struct outage *outage, const char *cause, int64_t lasted_ms);

/* A session began. It is logged once it has lasted: at once, or by outage_advance(). */
void outage_note_session(struct outage *outage, const struct dialect *dialect, int64_t now_ms);
void outage_advance(struct outage *outage, const struct dialect *dialect, int64_t now_ms);

#endif
