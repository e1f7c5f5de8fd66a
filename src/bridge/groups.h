/*
 * Announces groups to Home Assistant. For each of its groups a bridge retains an offer (see
 * mqtt/discovery/group.h) below its info, where all bridges listen anyway. Whoever has members
 * announces the sum of the offers when that changes, and the last to leave removes the device.
 * Nobody reads the device's config, so no announcement can lead to another.
 */
#ifndef BRIDGE_GROUPS_H
#define BRIDGE_GROUPS_H

#include "bridge/fleet.h"
#include "bridge/readback/cleanup.h"

#define TOPIC_GROUP "group" /* <base>/_bridge/<id>/info/group/<name> */

struct groups {
    const struct bridge_context *context;
    const struct fleet *fleet;
    struct table known; /* ours and other bridges' */
    STAILQ_HEAD(, group) due;
    int64_t survey_ms; /* when our offers are made anew, or CLOCK_NEVER */
    bool is_surveyed;  /* since the session began or the config changed */
};

void groups_init(struct groups *groups, const struct bridge_context *context,
                 const struct fleet *fleet);
void groups_free(struct groups *groups);

/* For a new session, in which the broker replays all offers. */
void groups_restart(struct groups *groups, int64_t now_ms);

/* For a new config. */
void groups_apply(struct groups *groups, int64_t now_ms);

/* What some display offers may have changed. A burst of these leads to one survey. */
void groups_note_change(struct groups *groups, int64_t now_ms);

/* For a message on the topic of this bridge's offer for that group. */
void groups_read(struct groups *groups, const char *bridge_id, const char *name,
                 const struct mqtt_message *message);

/* Announces the group of this name again, changed or not; or for NULL, all. */
void groups_announce(struct groups *groups, const char *name);

/* Publishes what is due for one group, and is false if there was none. */
bool groups_send(struct groups *groups, int64_t now_ms);

/* Before a change of ID, hands our offers to the clean-up; before a move to another base topic or
 * broker, also the devices that nobody else offers. */
void groups_withdraw(struct groups *groups, struct cleanup *cleanup, bool moves);

#endif
