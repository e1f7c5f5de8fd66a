/* One change in a display's history. Plain data. */
#ifndef LINK_EVENT_H
#define LINK_EVENT_H

#include "link/result.h"

#include <sys/queue.h>

struct event {
    STAILQ_ENTRY(event) order;
    const struct property *property; /* NULL for "online", whose values are 0 and 1 */
    struct value before;
    struct value after;
    enum origin origin; /* ORIGIN_POLL for a change that a read found */
    struct request_id id;
    int64_t wall_ms;
};

STAILQ_HEAD(event_list, event);

/* The property's name, or "online". */
const char *event_subject(const struct event *event);

/* "command", "keep", "hours", "scene" or "display". */
const char *event_author(const struct event *event);

/* True for settings, faults and the signal; false for what changes by itself, like temperature. */
bool property_makes_events(const struct property *property);

#endif
