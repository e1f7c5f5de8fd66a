/*
 * What a broker turns out not to take. Many have no way to say so but to hang up, and every session
 * sends the same subscriptions and retained messages, so one of them could end all sessions.
 *
 * What was unanswered at a hang-up is a suspect. The next session waits for each suspect's answer
 * before it sends more, and a suspect that keeps ending sessions is held back.
 */
#ifndef MQTT_CONNECTION_LIMITS_H
#define MQTT_CONNECTION_LIMITS_H

#include "base/table.h"

#include <stdbool.h>

/* Zeroed knows of no limit. A subject is the topic of a message or, with size 0, a filter. */
struct limits {
    struct table subjects;
    size_t largest_taken;
    size_t too_large; /* the smallest size that is held back, or 0 */
    unsigned logged;

    /* Sessions that ended for want of a subscription's, or a message's, answer. */
    unsigned lost_subscriptions;
    unsigned lost_acknowledgements;

    unsigned early_hang_ups; /* short sessions before the broker had acknowledged any message */
};

void limits_forget(struct limits *limits);

/* Fallbacks, for a broker that has twice failed at several filters in a packet, or at QoS 1. */
bool limits_want_single_filters(const struct limits *limits);
bool limits_want_qos_0(const struct limits *limits);

/*
 * A broker may hang up on QoS 1 as such. So until it has acknowledged a message, none is blamed
 * before a session at QoS 0 has been tried. True if that accounts for this hang-up.
 */
bool limits_blame_qos(struct limits *limits, bool had_message_open, bool was_short);

/* False, and logged once, for what is held back. packet_max is the limit that the broker states. */
bool limits_allow(struct limits *limits, const char *subject, size_t size, size_t packet_max);

void limits_suspect(struct limits *limits, const char *subject);
bool limits_is_suspect(const struct limits *limits, const char *subject, size_t size);
void limits_note_taken(struct limits *limits, const char *subject, size_t size);

/* The broker has said that this message is too large. */
void limits_note_too_large(struct limits *limits, const char *topic, size_t size);

/* The session ended while this subject alone was unanswered. True if it is held back from now. */
bool limits_note_unanswered(struct limits *limits, const char *subject, size_t size);

#endif
