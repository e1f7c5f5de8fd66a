/*
 * What is shown of one display, and the events that its changes make. It takes in the updates of
 * one scheduler after another, so it outlasts a reload. Only here is a value compared with the
 * last.
 *
 * An event is a change between two reads. A value that is null for a while makes none, and nor does
 * one that is only assumed.
 */
#ifndef LINK_LEDGER_H
#define LINK_LEDGER_H

#include "link/event.h"
#include "link/state.h"

struct ledger {
    const struct profile *profile;
    struct display_state state; /* without its pointers */
    int64_t changed_wall_ms;    /* of a value, of presence or of the phase; or 0 */
    bool presence_has_changed;  /* since it was first known */

    struct value_store *shown;
    struct covered_read *covered; /* a list of the last reads that differ from what is shown */
    struct property_set reported; /* by a scheduler of this process */
    struct property_set has_event;

    struct event_list events;
    size_t event_count; /* with those that found no room */

    /* The counts that earlier schedulers had reached. */
    uint32_t earlier_full_reads;
    uint64_t earlier_retries;
};

void ledger_init(struct ledger *ledger, const struct profile *profile);
void ledger_free(struct ledger *ledger);

/* Takes in a scheduler's update. Returns whether there is something new to show. */
bool ledger_update(struct ledger *ledger, const struct display_state *state, bool changed,
                   int64_t wall_ms);

/* A new scheduler will report from now on. What is known stays until that one knows better. */
void ledger_take_over(struct ledger *ledger);

/* Shows the values from before a restart until they are read. A first read that differs is an
 * event, also one that has been made already. Returns whether there was such a one. */
bool ledger_remember(struct ledger *ledger, const struct display_state *earlier, int64_t wall_ms);

/* Moves the events to the end of the list; the caller frees them. Returns how many more there was
 * no room for. */
size_t ledger_take_events(struct ledger *ledger, struct event_list *events);

#endif
