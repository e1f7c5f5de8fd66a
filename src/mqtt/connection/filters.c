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
    char *subject; /* for the limits, where it must differ from the topic of that name */
    bool subscribes;
    bool is_suspect; /* when it was sent */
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
            free(filters->at[i].subject);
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
        free(filters->at[i].subject);
    }
    free(filters->at);
    *filters = (struct filters){0};
}

static void add(struct filters *filters, const char *text, bool subscribes)
{
    filters->at = memory_resize(filters->at, filters->count + 1, sizeof(*filters->at));
    filters->at[filters->count++] = (struct filter){
        .text = memory_copy_text(text),
        .subject = subscribes ? memory_format("the subscription to %s", text)
                              : memory_copy_text("every UNSUBSCRIBE"),
        .subscribes = subscribes,
    };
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

int filters_send(struct filters *filters, struct mosquitto *client, const struct limits *limits,
                 int64_t due_ms)
{
    int error = MOSQ_ERR_SUCCESS;

    for (size_t i = 0; i < filters->count && error == MOSQ_ERR_SUCCESS; i++) {
        struct filter *filter = &filters->at[i];

        if (filter->state == FILTER_WAITING && !limits_allow(limits, filter->subject, 0)) {
            filter->state = FILTER_DONE;
        } else if (filter->state == FILTER_WAITING) {
            filter->is_suspect = limits_is_suspect(limits, filter->subject, 0);
            error = send_packet(filter, limits->single_filters ? 1 : filters->count - i, client,
                                due_ms);
        }
        if (filter->state == FILTER_SENT && filter->is_suspect) {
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

        limits_note_taken(limits, filter->subject, 0);
        filter->state = FILTER_DONE;
        if (filter->subscribes && code >= MQTT_RC_UNSPECIFIED) {
            note_refusal(filters, filter, listener, mosquitto_reason_string(code));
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

int64_t filters_due_ms(const struct filters *filters)
{
    int64_t due_ms = CLOCK_NEVER;

    for (size_t i = 0; filters->open > 0 && i < filters->count; i++) {
        if (filters->at[i].state == FILTER_SENT) {
            due_ms = earlier(due_ms, filters->at[i].due_ms);
        }
    }
    return due_ms;
}

bool filters_blame(const struct filters *filters, struct limits *limits, int64_t now_ms)
{
    bool is_held_back = false;

    for (size_t i = 0; i < filters->count; i++) {
        const struct filter *filter = &filters->at[i];

        if (filter->state == FILTER_SENT && filter->is_suspect) {
            is_held_back = limits_blame(limits, filter->subject, 0, now_ms);
        } else if (filter->state == FILTER_SENT) {
            limits_suspect(limits, filter->subject);
            limits->single_filters = true;
        }
    }
    return is_held_back;
}
