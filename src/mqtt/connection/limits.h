/*
 * What a broker seems not to take. Many have no way to say so but to hang up, and every session
 * sends the same subscriptions and retained messages, so one of them could end all sessions.
 *
 * What was unanswered at a hang-up is a suspect. The next session waits for each suspect's answer
 * before it sends more, and one that ends three sessions is held back. A bad line looks just the
 * same, so nothing is held back for good.
 */
#ifndef MQTT_CONNECTION_LIMITS_H
#define MQTT_CONNECTION_LIMITS_H

#include "base/table.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    RETRY_AFTER_MS = 20000 /* of a session, before it is risked on what is held back */
};

/* When something that has failed may be tried again. Zeroed, it has not failed. */
struct retry {
    int64_t first_ms;
    int64_t wait_ms; /* 0 while the cause may be a passing fault */
    int64_t due_ms;
};

void retry_note_failure(struct retry *retry, int64_t now_ms);

/* Begin with limits_forget(). A subject is the topic of a message or, with size 0, names a filter.
 */
struct limits {
    struct table suspects;
    size_t largest_taken;
    bool single_filters; /* one in a packet, so that a suspect goes alone */

    int64_t due_ms; /* the first retry of what is held back, or CLOCK_NEVER */
    bool in_doubt;  /* see connection_is_in_doubt() */
};

void limits_forget(struct limits *limits);

bool limits_allow(const struct limits *limits, const char *subject, size_t size);
bool limits_is_suspect(const struct limits *limits, const char *subject, size_t size);
void limits_note_taken(struct limits *limits, const char *subject, size_t size);

/* It was unanswered at a hang-up, perhaps among others. */
void limits_suspect(struct limits *limits, const char *subject);

/* It was a suspect already, and unanswered again. True if it is held back from now on. */
bool limits_blame(struct limits *limits, const char *subject, size_t size, int64_t now_ms);

/* Makes every retry due. */
void limits_hurry(struct limits *limits);

/* Those whose retry is due are allowed again, as suspects. */
void limits_release(struct limits *limits, int64_t now_ms);

#endif
