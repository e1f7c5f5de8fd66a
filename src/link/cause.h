/*
 * Which command is behind a change. A write names its properties here; the next value that each
 * of them gets, from the write's result or from a read, counts as that command's doing.
 */
#ifndef LINK_CAUSE_H
#define LINK_CAUSE_H

#include "link/request.h"

/* A list, empty as NULL. A property is in one entry at most, which bounds the list. */
struct cause {
    struct cause *next;
    size_t property;
    bool has_value; /* the value has come, so the entry goes after the next report */
    enum origin origin;
    struct request_id id;
};

void cause_add(struct cause **list, size_t property, const struct request *request);

/* NULL if the property waits for no command's value. */
struct cause *cause_find(struct cause *list, size_t property);

/* Drops the entries whose values have come, or all of them. */
void cause_drop(struct cause **list, bool all);

#endif
