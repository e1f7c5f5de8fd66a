/*
 * Publishes the displays' topics. Results wait in the outbox. Any other topic is only marked as due
 * and rendered when its turn comes, so a slow broker gets the newest and costs no memory.
 */
#ifndef BRIDGE_PUBLISHER_H
#define BRIDGE_PUBLISHER_H

#include "bridge/bridge_context.h"
#include "bridge/served_display.h"

struct publisher {
    const struct bridge_context *context;
    struct outbox *outbox;
    size_t result_count;
    uint64_t dropped;
    bool dropping;
    TAILQ_HEAD(, served_display) due[KIND_COUNT];
    bool stopping; /* every display counts as offline */
};

void publisher_init(struct publisher *publisher, const struct bridge_context *context,
                    struct outbox *outbox);
void publisher_free(struct publisher *publisher);

/* For NEWS_RESULT. It is dropped if too many are waiting. */
void publisher_note_result(struct publisher *publisher, struct served_display *served,
                           const struct result *result);

/*
 * For NEWS_CHANGED. While a display is read for the first time, each answer adds to its state and
 * may change its discovery. So both are delayed for a moment, unless the change is urgent.
 */
void publisher_note_change(struct publisher *publisher, struct served_display *served, bool urgent);

/* Ends the delays that have run out. The second says when the next does, or CLOCK_NEVER. */
void publisher_end_delays(struct publisher *publisher, int64_t now_ms);
int64_t publisher_next_delay_ms(const struct publisher *publisher);

/* Info and discovery go out only if they differ from what was last sent. The state follows a
 * discovery, since Home Assistant does not run a new template on the old state. */
void publisher_mark(struct publisher *publisher, struct served_display *served,
                    enum topic_kind kind);

/* Every retained topic, changed or not. */
void publisher_mark_all(struct publisher *publisher, struct served_display *served);

/* The discovery, changed or not, and then what its entities show. */
void publisher_announce(struct publisher *publisher, struct served_display *served);

/* Out of turn. */
void publisher_send_info(struct publisher *publisher, struct served_display *served);

/* Each publishes the oldest that waits, and is false if there was none. */
bool publisher_send_result(struct publisher *publisher);
bool publisher_send_due(struct publisher *publisher, enum topic_kind kind);

#endif
