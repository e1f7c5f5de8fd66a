/*
 * Which command caused a change, for the event's "by". A write adds its properties here; the next
 * value that each gets, from the write's result or from a read, is attributed to that command.
 */
#ifndef LINK_ATTRIBUTION_H
#define LINK_ATTRIBUTION_H

#include "link/request.h"

/* A list, empty as NULL. A property is in one entry at most, which bounds the list. */
struct attribution {
    struct attribution *next;
    size_t property;
    bool has_value; /* the value has come, so the entry goes after the next update */
    enum origin origin;
    struct request_id id;
};

void attribution_add(struct attribution **list, size_t property, const struct request *request);

/* NULL if the property waits for no command's value. */
struct attribution *attribution_find(struct attribution *list, size_t property);

/* Drops the entries whose values have come, or all of them. */
void attribution_drop(struct attribution **list, bool all);

#endif
