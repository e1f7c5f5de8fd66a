#include "mqtt/connection/filters.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/*
 * A SUBSCRIBE is followed by an UNSUBSCRIBE of this unused filter. Most brokers answer that only
 * behind the retained messages, so its answer marks the end of their replay.
 */
#define END_MARK "display2mqtt/end-of-replay"

enum {
    PACKET_FILTERS = 8, /* AWS IoT hangs up on more */
    RETRY_MS = 4000,
};

enum filter_state {
    FILTER_WAITING,
    FILTER_SENT,
    FILTER_REFUSED,
    FILTER_DONE,
};

struct filter {
    char *text;
    bool subscribes;
    enum filter_state state;
    int packet;     /* the ID of the packet that it was sent in */
    int64_t due_ms; /* when that packet's answer is overdue */
};

static void remove_done(struct filters *filters)
{
    size_t kept = 0;

    filters->open = 0;
    for (size_t i = 0; i < filters->count; i++) {
        if (filters->at[i].state == FILTER_DONE) {
            free(filters->at[i].text);
        } else {
            filters->open += filters->at[i].state != FILTER_REFUSED;
            filters->at[kept++] = filters->at[i];
        }
    }
    filters->count = kept;
}

void filters_clear(struct filters *filters)
{
    for (size_t i = 0; i < filters->count; i++) {
        free(filters->at[i].text);
    }
    free(filters->at);
    *filters = (struct filters){0};
}

static void add(struct filters *filters, const char *text, bool subscribes)
{
    filters->at = memory_resize(filters->at, filters->count + 1, sizeof(*filters->at));
    filters->at[filters->count++] =
        (struct filter){.text = memory_copy_text(text), .subscribes = subscribes};
    filters->open++;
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
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; filters->refusals > 0 && i < filters->count; i++) {
            if (filters->at[i].state == FILTER_REFUSED &&
                strcmp(filters->at[i].text, texts[k]) == 0) {
                filters->at[i].state = FILTER_DONE;
            }
        }
        add(filters, texts[k], false);
    }
    remove_done(filters);
}

/* A broker that fails at one UNSUBSCRIBE fails at all, so they share a subject. */
static const char *subject_of(const struct filter *filter)
{
    return filter->subscribes ? filter->text : END_MARK;
}

/* Sends up to room filters in one packet: first, and the waiting ones of its kind that follow. */
static int send_packet(struct filter *first, size_t room, struct mosquitto *client, int64_t due_ms)
{
    char *texts[PACKET_FILTERS];
    size_t count = 0;
    int packet = 0;

    while (count < room && count < PACKET_FILTERS && first[count].state == FILTER_WAITING &&
           first[count].subscribes == first->subscribes) {
        texts[count] = first[count].text;
        count++;
    }
    const int error =
        first->subscribes
            ? mosquitto_subscribe_multiple(client, &packet, (int)count, texts, 0, 0, NULL)
            : mosquitto_unsubscribe_multiple(client, &packet, (int)count, texts, NULL);
    for (size_t i = 0; i < count; i++) {
        first[i].state = FILTER_SENT;
        first[i].packet = packet;
        first[i].due_ms = due_ms;
    }
    return error;
}

int filters_send(struct filters *filters, struct mosquitto *client, struct limits *limits,
                 int64_t due_ms)
{
    const bool singly = limits_want_single_filters(limits);
    int error = MOSQ_ERR_SUCCESS;

    for (size_t i = 0; i < filters->count && error == MOSQ_ERR_SUCCESS; i++) {
        struct filter *filter = &filters->at[i];

        if (filter->state == FILTER_WAITING && !limits_allow(limits, subject_of(filter), 0, 0)) {
            filter->state = FILTER_DONE;
        } else if (filter->state == FILTER_WAITING) {
            error = send_packet(filter, singly ? 1 : filters->count - i, client, due_ms);
        }
        if (singly && filter->state == FILTER_SENT) {
            break;
        }
    }
    remove_done(filters);
    return error;
}

static void note_refusal(struct filters *filters, struct filter *filter,
                         const struct connection_listener *listener, const char *cause)
{
    if (listener->refused != NULL &&
        listener->refused(listener->context, filter->text, cause, true)) {
        return;
    }
    filter->state = FILTER_REFUSED;
    if (filters->refusals++ == 0) {
        log_error("the broker refused the subscription to %s: %s; trying again", filter->text,
                  cause);
    }
    if (filters->retry_ms == 0) {
        filters->retry_ms = clock_now_ms() + RETRY_MS;
    }
}

void filters_note_answer(struct filters *filters, struct limits *limits,
                         const struct connection_listener *listener, int packet, const int codes[],
                         size_t count)
{
    size_t place = 0;

    for (size_t i = 0; i < filters->count; i++) {
        struct filter *filter = &filters->at[i];

        if (filter->state != FILTER_SENT || filter->packet != packet) {
            continue;
        }
        const int code = place < count ? codes[place++] : MQTT_RC_UNSPECIFIED;

        limits_note_taken(limits, subject_of(filter), 0);
        filter->state = FILTER_DONE;
        if (filter->subscribes && code >= MQTT_RC_UNSPECIFIED) {
            note_refusal(filters, filter, listener, mosquitto_reason_string(code));
        } else if (filter->subscribes) {
            filters->any_granted = true;
        }
    }
    remove_done(filters);
}

void filters_retry(struct filters *filters)
{
    filters->retry_ms = 0;
    for (size_t i = 0; i < filters->count; i++) {
        if (filters->at[i].state == FILTER_REFUSED) {
            filters->at[i].state = FILTER_WAITING;
            filters->open++;
        }
    }
}

static const struct filter *oldest_sent(const struct filters *filters)
{
    const struct filter *oldest = NULL;

    for (size_t i = 0; filters->open > 0 && i < filters->count; i++) {
        const struct filter *filter = &filters->at[i];

        if (filter->state == FILTER_SENT && (oldest == NULL || filter->due_ms < oldest->due_ms)) {
            oldest = filter;
        }
    }
    return oldest;
}

int64_t filters_due_ms(const struct filters *filters)
{
    const struct filter *oldest = oldest_sent(filters);

    return oldest != NULL ? oldest->due_ms : CLOCK_NEVER;
}

/* A filter is to blame only if it went alone, and the broker took others in that session. */
bool filters_blame(const struct filters *filters, struct limits *limits)
{
    const struct filter *oldest = oldest_sent(filters);

    if (oldest == NULL) {
        return false;
    }
    if (!limits_want_single_filters(limits)) {
        limits->lost_subscriptions++;
        return limits_want_single_filters(limits);
    }
    return filters->any_granted && limits_note_unanswered(limits, subject_of(oldest), 0);
}
