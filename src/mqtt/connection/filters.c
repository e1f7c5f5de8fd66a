#include "mqtt/connection/filters.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

#include <stdlib.h>

/*
 * A SUBSCRIBE is followed by an UNSUBSCRIBE of this unused filter. Most brokers answer that only
 * behind the retained messages, so its answer marks the end of their replay.
 */
#define END_MARK "display2mqtt/end-of-replay"

enum {
    PACKET_FILTERS = 8, /* AWS IoT hangs up on more */
    RETRY_MS = 4000,
    PROMPT_SILENCE_MS = 50,
    LATE_SILENCE_MS = 250,
    LONGEST_SILENCE_MS = 2000,
};

/* One that waits for its turn. */
struct filter {
    STAILQ_ENTRY(filter) order;
    char *text;
    bool subscribes;
};

void filters_init(struct filters *filters)
{
    *filters = (struct filters){.retry_ms = CLOCK_NEVER};
    STAILQ_INIT(&filters->waiting);
    in_flight_init(&filters->sent);
}

/* Returns the text of the first that waits, for the caller to free. */
static char *take(struct filters *filters)
{
    struct filter *filter = STAILQ_FIRST(&filters->waiting);
    char *text = filter->text;

    STAILQ_REMOVE_HEAD(&filters->waiting, order);
    free(filter);
    return text;
}

void filters_clear(struct filters *filters)
{
    while (!STAILQ_EMPTY(&filters->waiting)) {
        free(take(filters));
    }
    in_flight_clear(&filters->sent);
    table_clear(&filters->refused, free);
}

static void add(struct filters *filters, const char *text, bool subscribes)
{
    struct filter *filter = memory_new(1, sizeof(*filter));

    *filter = (struct filter){.text = memory_copy_text(text), .subscribes = subscribes};
    STAILQ_INSERT_TAIL(&filters->waiting, filter, order);
}

void filters_subscribe(struct filters *filters, char *const texts[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        add(filters, texts[i], true);
    }
    add(filters, END_MARK, false);
}

void filters_unsubscribe(struct filters *filters, char *const texts[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(table_remove(&filters->refused, texts[i]));
        add(filters, texts[i], false);
    }
}

bool filters_are_answered(const struct filters *filters)
{
    return STAILQ_EMPTY(&filters->waiting) && filters->sent.count == 0;
}

/* Sends the first that waits, and those of its kind that follow. What is held back is dropped. */
static int send_packet(struct filters *filters, struct mosquitto *client,
                       const struct limits *limits, int64_t patience_ms)
{
    const bool subscribes = STAILQ_FIRST(&filters->waiting)->subscribes;
    const int room = limits->single_filters ? 1 : PACKET_FILTERS;
    struct sent *entries[PACKET_FILTERS];
    char *texts[PACKET_FILTERS];
    int count = 0;
    int id = 0;

    while (count < room && !STAILQ_EMPTY(&filters->waiting) &&
           STAILQ_FIRST(&filters->waiting)->subscribes == subscribes) {
        char *text = take(filters);
        char *subject = subscribes ? memory_format("the subscription to %s", text)
                                   : memory_copy_text("every UNSUBSCRIBE");
        struct sent *sent = in_flight_add(
            &filters->sent, (struct sent){.subject = subject,
                                          .patience_ms = patience_ms,
                                          .latest_ms = clock_now_ms() + patience_ms,
                                          .is_suspect = limits_is_suspect(limits, subject, 0),
                                          .filter = text});

        if (limits_allow(limits, subject, 0)) {
            entries[count] = sent;
            texts[count++] = text;
        } else {
            in_flight_remove(&filters->sent, sent);
        }
    }
    if (count == 0) {
        return MOSQ_ERR_SUCCESS;
    }
    const int error = subscribes
                          ? mosquitto_subscribe_multiple(client, &id, count, texts, 0, 0, NULL)
                          : mosquitto_unsubscribe_multiple(client, &id, count, texts, NULL);
    for (int i = 0; i < count; i++) {
        entries[i]->id = id;
    }
    return error;
}

int filters_send(struct filters *filters, struct mosquitto *client, const struct limits *limits,
                 int64_t patience_ms)
{
    int error = MOSQ_ERR_SUCCESS;

    while (error == MOSQ_ERR_SUCCESS && !STAILQ_EMPTY(&filters->waiting) &&
           filters->sent.suspects == 0) {
        error = send_packet(filters, client, limits, patience_ms);
    }
    return error;
}

void filters_note_refusal(struct filters *filters, const char *text, const char *cause)
{
    if (!filters->logged_refusal) {
        log_error("the broker refused the subscription to %s: %s; trying again", text, cause);
    }
    filters->logged_refusal = true;
    filters->retry_ms = earlier(filters->retry_ms, clock_now_ms() + RETRY_MS);
    if (table_find(&filters->refused, text) == NULL) {
        char *copy = memory_copy_text(text);

        table_add(&filters->refused, copy, copy);
    }
}

void filters_retry(struct filters *filters)
{
    size_t cursor = 0;

    for (const char *text; (text = table_next(&filters->refused, &cursor)) != NULL;) {
        add(filters, text, true);
    }
    table_clear(&filters->refused, free);
    filters->retry_ms = CLOCK_NEVER;
}

void filters_note_replay(struct filters *filters, int64_t now_ms)
{
    const int64_t silence_ms = filters_are_answered(filters)
                                   ? LATE_SILENCE_MS + 2 * (now_ms - filters->answered_ms)
                                   : PROMPT_SILENCE_MS;

    filters->replayed_ms = now_ms;
    filters->silence_ms = later(filters->silence_ms, earlier(silence_ms, LONGEST_SILENCE_MS));
}

int64_t filters_replay_end_ms(const struct filters *filters)
{
    return later(filters->answered_ms, filters->replayed_ms) +
           (filters->replayed_ms != 0 ? filters->silence_ms : LONGEST_SILENCE_MS);
}
