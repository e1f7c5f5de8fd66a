/* One display of a running bridge. It outlasts reloads that keep its name, profile, link and ID. */
#ifndef BRIDGE_SERVED_DISPLAY_H
#define BRIDGE_SERVED_DISPLAY_H

#include "bridge/plan/plan.h"
#include "config/config.h"
#include "link/thread/snapshot.h"

#include <sys/queue.h>

/* A display's topics other than its result, the most urgent first. */
enum topic_kind {
    KIND_AVAILABILITY,
    KIND_STATE,
    KIND_INFO,
    KIND_DISCOVERY,
    KIND_TELEMETRY,
    KIND_DELAYED, /* no topic: its state is due at delayed_until_ms, and its discovery waits for
                     that */
    KIND_COUNT,
};

/* What the publisher remembers of a display. A hash is of what was last sent, or 0. */
struct publication {
    TAILQ_ENTRY(served_display) places[KIND_COUNT];
    bool is_due[KIND_COUNT];
    int64_t delayed_until_ms;
    bool discovery_is_delayed;
    bool discovery_was_cleared; /* the delay must run its course */
    bool reannounces;           /* the availability is to follow the discovery */
    bool is_read;               /* in full, or as far as it answers */
    bool online;
    uint64_t traits_hash;
    uint64_t info_hash;
    uint64_t discovery_hash;
    size_t result_count;                    /* that wait for the broker */
    size_t results_with_state;              /* those of them that are not SUPERSEDED */
    char *last_result;                      /* as JSON, or NULL */
    char *last_write;                       /* likewise */
    uint64_t totals[STATUS_SUPERSEDED + 1]; /* of results, by status */
};

struct served_display {
    char name[NAME_SIZE];
    const struct profile *profile;
    uint8_t id;
    bool broadcast;
    struct snapshot *snapshot;
    size_t references;

    /* NULL once the display is removed; it is kept until its last results are out. */
    const struct display_config *config;
    struct link_slot *slot; /* the fleet's; valid only beside config, and NULL after a stop */

    bool awaits_recall;   /* its retained state has yet to be read */
    bool profile_changed; /* or its use as a broadcast; Home Assistant has the old entities */
    uint64_t clash_hash;  /* of the ID of another bridge that has listed this name */
    bool clashes;         /* that bridge's newest list still has it */
    bool listed;          /* in the list that this process has published */
    struct publication publication;
    struct plan plan;
    uint64_t record_hash; /* of the plan, as the state last had it */
};

/* A copy of a served display's snapshot. */
struct display_view {
    struct display_state state;
    int64_t changed_ms;
    struct value values[PROPERTY_MAX];
};

/* The caller has the first reference. It is freed with the last. */
struct served_display *served_display_new(const struct display_settings *settings,
                                          struct outbox *outbox);
struct served_display *served_display_ref(struct served_display *served);
void served_display_unref(struct served_display *served);

void served_display_read(const struct served_display *served, struct display_view *view);

#endif
