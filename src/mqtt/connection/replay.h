/*
 * When a broker has sent the retained messages of the subscriptions so far. MQTT has no packet that
 * says so: some brokers send them well after their answers, and some without the retain flag. So
 * the replay counts as over after a silence, whose length follows what the session has shown.
 */
#ifndef MQTT_CONNECTION_REPLAY_H
#define MQTT_CONNECTION_REPLAY_H

#include <stdbool.h>
#include <stdint.h>

/* Zeroed for a new session. */
struct replay {
    bool is_impossible;  /* the broker has said that it retains nothing */
    int64_t answered_ms; /* of the newest answer to a request */
    int64_t received_ms; /* of the newest message with the retain flag, or 0 */
    bool is_late;        /* such a message came when all requests had their answers */
    int64_t lateness_ms; /* the longest that it came after them */
};

void replay_note_message(struct replay *replay, bool all_answered, int64_t now_ms);

/* If nothing more comes, and all requests have their answers. */
int64_t replay_end_ms(const struct replay *replay);

#endif
