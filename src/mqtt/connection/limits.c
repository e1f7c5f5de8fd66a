#include "mqtt/connection/limits.h"

#include "base/log.h"
#include "base/memory.h"

#include <stdlib.h>

#define TOO_LARGE                                                                     \
    "the broker does not take a message of that size; check its message_size_limit, " \
    "max_packet_size and access rules"

enum {
    /* A hang-up can be chance. Size is the likelier cause, so it needs less proof. */
    FAILURES_FOR_SIZE = 2,
    FAILURES_FOR_TOPIC = 3,
    FAILURES_FOR_FALLBACK = 2,
    SMALL_SIZE = 1024, /* no broker's limit is lower */
    LOGGED_MAX = 20,
};

struct subject {
    char *text;
    unsigned failures; /* sessions that ended before its answer, since it last got one */
    bool logged;
};

static void subject_free(void *value)
{
    struct subject *subject = value;

    free(subject->text);
    free(subject);
}

static struct subject *subject_of(struct limits *limits, const char *text)
{
    struct subject *subject = table_find(&limits->subjects, text);

    if (subject == NULL) {
        subject = memory_new(1, sizeof(*subject));
        subject->text = memory_copy_text(text);
        table_add(&limits->subjects, subject->text, subject);
    }
    return subject;
}

static unsigned failures_of(const struct limits *limits, const char *text)
{
    const struct subject *subject = table_find(&limits->subjects, text);

    return subject != NULL ? subject->failures : 0;
}

void limits_forget(struct limits *limits)
{
    table_clear(&limits->subjects, subject_free);
    *limits = (struct limits){0};
}

bool limits_want_single_filters(const struct limits *limits)
{
    return limits->lost_subscriptions >= FAILURES_FOR_FALLBACK;
}

static bool is_trying_qos_0(const struct limits *limits)
{
    return limits->early_hang_ups == FAILURES_FOR_FALLBACK;
}

bool limits_want_qos_0(const struct limits *limits)
{
    return limits->lost_acknowledgements >= FAILURES_FOR_FALLBACK || is_trying_qos_0(limits);
}

bool limits_blame_qos(struct limits *limits, bool had_message_open, bool was_short)
{
    if (limits->largest_taken > 0 || limits->early_hang_ups > FAILURES_FOR_FALLBACK ||
        !(had_message_open || is_trying_qos_0(limits))) {
        return false;
    }
    limits->early_hang_ups += was_short;
    return true;
}

static void log_held_back(struct limits *limits, const char *text, size_t size, const char *cause)
{
    if (limits->logged == LOGGED_MAX || subject_of(limits, text)->logged) {
        return;
    }
    const char *last = ++limits->logged == LOGGED_MAX ? "; further ones are not logged" : "";

    subject_of(limits, text)->logged = true;
    if (size > 0) {
        log_error("holding back %s (%zu bytes): %s%s", text, size, cause, last);
    } else {
        log_error("holding back %s: %s%s", text, cause, last);
    }
}

bool limits_allow(struct limits *limits, const char *subject, size_t size, size_t packet_max)
{
    const char *cause = NULL;

    if (size > packet_max) {
        cause = "it is larger than the broker's max_packet_size";
    } else if (limits->too_large > 0 && size >= limits->too_large) {
        cause = TOO_LARGE;
    } else if (failures_of(limits, subject) >= FAILURES_FOR_TOPIC) {
        cause = "the broker hangs up on it, or never answers; check its access rules and quotas";
    }
    if (cause != NULL) {
        log_held_back(limits, subject, size, cause);
    }
    return cause == NULL;
}

static bool may_be_too_large(const struct limits *limits, size_t size)
{
    return size > limits->largest_taken && size > SMALL_SIZE;
}

void limits_suspect(struct limits *limits, const char *subject)
{
    subject_of(limits, subject)->failures = 1;
}

/* Once a size has failed, every size that has not yet passed is a suspect. */
bool limits_is_suspect(const struct limits *limits, const char *subject, size_t size)
{
    return failures_of(limits, subject) > 0 ||
           (limits->too_large > 0 && may_be_too_large(limits, size));
}

void limits_note_taken(struct limits *limits, const char *subject, size_t size)
{
    if (size > limits->largest_taken) {
        limits->largest_taken = size;
    }
    if (failures_of(limits, subject) > 0) {
        subject_free(table_remove(&limits->subjects, subject));
    }
}

void limits_note_too_large(struct limits *limits, const char *topic, size_t size)
{
    if (limits->too_large == 0 || size < limits->too_large) {
        limits->too_large = size;
    }
    log_held_back(limits, topic, size, TOO_LARGE);
}

bool limits_note_unanswered(struct limits *limits, const char *subject, size_t size)
{
    struct subject *known = subject_of(limits, subject);

    known->failures++;
    if (may_be_too_large(limits, size) &&
        (known->failures >= FAILURES_FOR_SIZE || limits->too_large > 0)) {
        limits_note_too_large(limits, subject, size);
        known->failures = 0; /* a smaller message on this topic may pass */
        return true;
    }
    return known->failures >= FAILURES_FOR_TOPIC;
}
