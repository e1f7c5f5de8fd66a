#include "mqtt/connection/limits.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The subject of all large messages, once one has failed alone. No topic is empty. */
#define LARGE ""

enum {
    FAILURES_TO_HOLD_BACK = 3,
    SMALL_SIZE = 1024,  /* no broker's limit is lower */
    PASSING_MS = 75000, /* a fault of a minute, and the time that it takes to notice one */
    WAIT_FACTOR = 8,
    WAIT_MAX_MS = 24 * 3600 * 1000,
};

struct suspect {
    size_t size;
    unsigned failures;
    bool is_held_back;
    struct retry retry;
    char subject[];
};

void retry_note_failure(struct retry *retry, int64_t now_ms)
{
    if (retry->first_ms == 0) {
        retry->first_ms = now_ms;
    } else if (now_ms - retry->first_ms >= PASSING_MS) {
        retry->wait_ms = earlier(later(retry->wait_ms, RETRY_AFTER_MS) * WAIT_FACTOR, WAIT_MAX_MS);
    }
    retry->due_ms = now_ms + retry->wait_ms;
}

void limits_forget(struct limits *limits)
{
    table_clear(&limits->suspects, free);
    *limits = (struct limits){.due_ms = CLOCK_NEVER};
}

static bool is_large(const struct limits *limits, size_t size)
{
    return size > limits->largest_taken && size > SMALL_SIZE;
}

/* NULL if it is none. The first large message may have failed for its topic, so it stays apart. */
static struct suspect *find(const struct limits *limits, const char *subject, size_t size)
{
    struct suspect *own = table_find(&limits->suspects, subject);
    struct suspect *large = is_large(limits, size) ? table_find(&limits->suspects, LARGE) : NULL;

    return large == NULL || (own != NULL && own->failures > 1) ? own : large;
}

static struct suspect *find_or_add(struct limits *limits, const char *subject, size_t size)
{
    struct suspect *suspect = table_find(&limits->suspects, subject);

    if (suspect == NULL) {
        suspect = memory_new(1, sizeof(*suspect) + strlen(subject) + 1);
        *suspect = (struct suspect){.size = size, .failures = 1};
        memcpy(suspect->subject, subject, strlen(subject) + 1);
        table_add(&limits->suspects, suspect->subject, suspect);
    }
    return suspect;
}

static bool is_about_size(const struct suspect *suspect)
{
    return suspect->subject[0] == '\0';
}

bool limits_allow(const struct limits *limits, const char *subject, size_t size)
{
    const struct suspect *suspect = find(limits, subject, size);

    return suspect == NULL || !suspect->is_held_back ||
           (is_about_size(suspect) && size < suspect->size);
}

bool limits_is_suspect(const struct limits *limits, const char *subject, size_t size)
{
    return find(limits, subject, size) != NULL;
}

static void acquit(struct limits *limits, const char *subject, size_t size)
{
    const struct suspect *suspect = table_find(&limits->suspects, subject);

    if (suspect != NULL && (!is_about_size(suspect) || size >= suspect->size)) {
        free(table_remove(&limits->suspects, subject));
    }
}

void limits_note_taken(struct limits *limits, const char *subject, size_t size)
{
    limits->largest_taken = size > limits->largest_taken ? size : limits->largest_taken;
    acquit(limits, subject, size);
    acquit(limits, LARGE, size);
}

void limits_suspect(struct limits *limits, const char *subject)
{
    find_or_add(limits, subject, 0);
}

/* Also sums up those that stay held back. */
void limits_release(struct limits *limits, int64_t now_ms)
{
    size_t cursor = 0;

    limits->due_ms = CLOCK_NEVER;
    limits->in_doubt = false;
    for (struct suspect *one; (one = table_next(&limits->suspects, &cursor)) != NULL;) {
        one->is_held_back = one->is_held_back && now_ms < one->retry.due_ms;
        if (one->is_held_back) {
            limits->due_ms = earlier(limits->due_ms, one->retry.due_ms);
            limits->in_doubt |= one->size == 0 && one->retry.wait_ms == 0;
        }
    }
}

static void log_held_back(const struct suspect *suspect, const char *subject)
{
    if (is_about_size(suspect)) {
        log_error("holding back %s (%zu bytes) and all that is as large, for now: the broker hangs "
                  "up on it; check the line, and its message_size_limit and max_packet_size",
                  subject, suspect->size);
    } else {
        log_error("holding back %s for now: the broker hangs up on it, or never answers; check the "
                  "line, and its access rules, quotas and size limits",
                  subject);
    }
}

bool limits_blame(struct limits *limits, const char *subject, size_t size, int64_t now_ms)
{
    struct suspect *suspect = find(limits, subject, size);

    if (is_large(limits, size)) {
        find_or_add(limits, LARGE, size);
    }
    if (suspect == NULL || ++suspect->failures < FAILURES_TO_HOLD_BACK) {
        return false;
    }
    if (is_about_size(suspect) && size < suspect->size) {
        suspect->retry = (struct retry){0};
    }
    if (suspect->retry.first_ms == 0) {
        suspect->size = size;
        log_held_back(suspect, subject);
    }
    suspect->is_held_back = true;
    retry_note_failure(&suspect->retry, now_ms);
    limits_release(limits, INT64_MIN);
    return true;
}

void limits_hurry(struct limits *limits)
{
    size_t cursor = 0;

    for (struct suspect *one; (one = table_next(&limits->suspects, &cursor)) != NULL;) {
        one->retry.due_ms = 0;
    }
    limits_release(limits, INT64_MIN);
}
