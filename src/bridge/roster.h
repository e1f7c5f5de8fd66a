/*
 * The list of displays in a bridge's info topic. Our own, read back from the broker, tells what an
 * earlier run has left behind. Those of others tell of an ID or a name that is used twice.
 *
 * A long list is larger than the broker may send to a bridge, so it is repeated in pages.
 */
#ifndef BRIDGE_ROSTER_H
#define BRIDGE_ROSTER_H

#include "bridge/cleanup.h"
#include "bridge/fleet.h"
#include "bridge/publisher.h"

/* Start zeroed, with the pointers set. */
struct roster {
    const struct station *station;
    const struct fleet *fleet;
    struct cleanup *cleanup;
    struct publisher *publisher;

    size_t pages; /* that the broker may hold */
    uint64_t rival_instance_hash;
};

/* Asks for every bridge's list, in a new session. */
void roster_subscribe(struct roster *roster);

/* Has them replayed, for when our names have changed. */
void roster_watch_others(struct roster *roster);

/* page is what follows "info" in the topic. */
void roster_read(struct roster *roster, const char *bridge_id, const char *page,
                 const struct message *message);

/* Whether another bridge lists one of our names. */
bool roster_is_contested(const struct roster *roster);

/* Not before the clean-up is done: the old list is the only record of what is left behind. */
void roster_publish(struct roster *roster);

/* Has the clean-up clear the bridge's own topics. */
void roster_withdraw(struct roster *roster);

#endif
