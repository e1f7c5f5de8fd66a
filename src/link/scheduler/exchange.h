/* One frame out and its answer back. A link has one at a time. */
#ifndef LINK_SCHEDULER_EXCHANGE_H
#define LINK_SCHEDULER_EXCHANGE_H

#include "config/settings.h"

enum {
    NO_ID = -1
};

enum outcome {
    OUTCOME_OK,
    OUTCOME_REFUSED,
    OUTCOME_SENT,     /* nothing was to come back */
    OUTCOME_SILENT,   /* nothing sound came in time, or the link was lost */
    OUTCOME_DOUBTFUL, /* a report that is believed only if the next one is the same */
    OUTCOME_UNHEARD,  /* the far end was closing the connection already */
    OUTCOME_UNFIT,    /* the query does not fit the framing, so nothing went out */
};

struct exchange {
    const struct display_settings *display;
    struct query query;
    uint8_t frame[FRAME_MAX];
    size_t frame_size;
    bool expects_reply;
    int64_t sent_ms;
    int64_t on_wire_until_ms;
    int64_t deadline_ms;
    int64_t settle_ms;

    uint8_t input[FRAME_MAX];
    size_t input_size;
    int other_id; /* who answered instead, or NO_ID */

    enum outcome outcome;
    struct reply reply;
};

/* False, with the outcome set, if there is no frame to send. */
bool exchange_begin(struct exchange *exchange, const struct display_settings *display,
                    const struct query *query, uint32_t baud, int64_t now_ms);

/* Waits no longer than the display's usual timeout, even where the reply may take more. */
void exchange_cut_short(struct exchange *exchange);

/* True once the bytes hold the answer; outcome and reply then say which. */
bool exchange_receive(struct exchange *exchange, const uint8_t *bytes, size_t size);

/* Sets the outcome of one whose deadline has passed. */
void exchange_expire(struct exchange *exchange);

/* When its settle time is over. Only a "busy" reply cancels that time, since an unanswered write
 * may have been carried out. */
int64_t exchange_settled_ms(const struct exchange *exchange, int64_t end_ms);

bool exchange_was_answered(const struct exchange *exchange);

/* The display understood the request, and said no. */
bool exchange_was_refused(const struct exchange *exchange);

bool exchange_was_busy(const struct exchange *exchange);

/* The request did not get through whole, so it was not carried out. */
bool exchange_was_parse_error(const struct exchange *exchange);

#endif
