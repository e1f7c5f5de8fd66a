/*
 * The list of displays in a bridge's info topic. Our own, read back from the broker, tells what an
 * earlier run has left behind. Those of others tell of an ID or a name that is used twice.
 *
 * A long list is larger than the broker may send to a bridge, so it is repeated in pages.
 */
#ifndef BRIDGE_BRIDGE_INFO_H
#define BRIDGE_BRIDGE_INFO_H

#include "bridge/cleanup.h"
#include "bridge/fleet.h"
#include "bridge/publisher.h"

/* Start zeroed, with the pointers set. */
struct bridge_info {
    const struct bridge_context *context;
    const struct fleet *fleet;
    struct cleanup *cleanup;
    struct publisher *publisher;

    size_t pages; /* that the broker may hold */
    uint64_t rival_instance_hash;
};

/* Asks for every bridge's list, in a new session. */
void bridge_info_subscribe(struct bridge_info *info);

/* Reads the other bridges' lists again, to compare them with a changed config. */
void bridge_info_watch_others(struct bridge_info *info);

/* page is what follows "info" in the topic. */
void bridge_info_read(struct bridge_info *info, const char *bridge_id, const char *page,
                      const struct message *message);

/* Whether another bridge lists one of our names. */
bool bridge_info_is_contested(const struct bridge_info *info);

/* Call it only once the clean-up is done: the old list is the only record of what is left behind.
 */
void bridge_info_publish(struct bridge_info *info);

/* Hands the bridge's own topics to the clean-up. */
void bridge_info_withdraw(struct bridge_info *info);

#endif
