/*
 * Which command caused a change, for the event's "by". A write leaves an entry here, and a value
 * that is read later is credited to it if it is the write's target or one of its side effects.
 */
#ifndef LINK_ATTRIBUTION_H
#define LINK_ATTRIBUTION_H

#include "link/request.h"

/* A list, newest first, and empty as NULL. */
struct attribution {
    struct attribution *next;
    enum origin origin;
    struct request_id id;

    const struct property *property; /* the profile's; NULL for an action, and for raw */
    struct value target;
    bool arrived;    /* as far as the protocol can tell */
    bool is_awaited; /* until its time is over, and a read has looked for it */
    bool is_settled; /* a read has decided it, so it lasts only as long as a write can lag */
    int64_t written_ms;
    struct property_set side_effects; /* the next value of each is credited, whatever it is */

    struct property_set credited; /* in the present update */
};

/* Copies the entry to the head of the list; that of a repeated write is replaced. */
void attribution_add(struct attribution **list, const struct attribution *entry);

/* Copies the entries of a display that a reload has replaced, whose profile was before. */
void attribution_inherit(struct attribution **list, const struct profile *profile,
                         const struct attribution *predecessor, const struct profile *before);

/* The entry that would be credited with this value, or NULL. With exactly, a target that has been
 * rounded or recoded does not count. */
struct attribution *attribution_explaining(struct attribution *list, const struct profile *profile,
                                           size_t property, const struct value *value,
                                           bool exactly);

/* The value has been read. Targets that were written before given_up_ms are no longer awaited. */
void attribution_credit(struct attribution *list, const struct profile *profile, size_t property,
                        const struct value *value, int64_t given_up_ms);

/* NULL if no command was credited with this property in the present update. */
const struct attribution *attribution_of(const struct attribution *list, size_t property);

/* A read has decided the writes of this property. */
void attribution_settle(struct attribution *list, const struct property *property);
/* The side effects of writes before this time are no longer awaited. */
void attribution_close_side_effects(struct attribution *list, int64_t before_ms);

/* The update is over. Frees the entries that await nothing. */
void attribution_sweep(struct attribution **list);

void attribution_free(struct attribution *list);

#endif
