/*
 * The list of displays in a bridge's info topic. Our own, read back from the broker, tells what an
 * earlier run has left behind. Those of others tell of an ID or a name that is used twice.
 *
 * A long list is larger than the broker may send to a bridge, so it is repeated in pages.
 */
#ifndef BRIDGE_READBACK_BRIDGE_INFO_H
#define BRIDGE_READBACK_BRIDGE_INFO_H

#include "bridge/fleet.h"
#include "bridge/publisher.h"
#include "bridge/readback/cleanup.h"
#include "bridge/readback/runs.h"

/* Start zeroed, with the pointers set, and call bridge_info_forget(). */
struct bridge_info {
    const struct bridge_context *context;
    const struct fleet *fleet;
    struct cleanup *cleanup;
    struct publisher *publisher;

    size_t pages; /* how many of ours the broker may hold */
    size_t pages_asked;
    bool is_known;       /* in this session our list has been read, or published */
    uint64_t clash_hash; /* of another instance or run that has our ID, or 0 */

    struct runs runs;
    cJSON *delayed_lists; /* an array of lists whose author may still be running, or NULL */
    bool is_clearing;     /* after those; they are kept until the broker has acknowledged all */
    int64_t cleanup_delay_ms;
    int64_t session_began_ms;
};

/* For another broker or ID, and at the end. */
void bridge_info_forget(struct bridge_info *info);

/* Asks for every bridge's list, in a new session. */
void bridge_info_subscribe(struct bridge_info *info);

/* Reads the other bridges' lists again, to compare them with a changed config. */
void bridge_info_watch_others(struct bridge_info *info);

/* page is what follows "info" in the topic. True if our list must be published in answer. */
bool bridge_info_read(struct bridge_info *info, const char *bridge_id, const char *page,
                      const struct mqtt_message *message);

/* Starts the clean-up that waited for a sign of a clash. Returns when to call it again. */
int64_t bridge_info_tend(struct bridge_info *info, int64_t now_ms);

/* False if another bridge has our ID, since its list would be overwritten; unless a third bridge
 * lists a name of ours, and needs the list to publish that display again. */
bool bridge_info_is_due_at_stop(const struct bridge_info *info);

/* Call it after the clean-up: the old list is the only record of what is left behind. */
void bridge_info_publish(struct bridge_info *info);

/* Hands the bridge's own topics to the clean-up. */
void bridge_info_withdraw(struct bridge_info *info);

#endif
