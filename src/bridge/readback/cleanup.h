/*
 * Clears the retained topics that a bridge has left behind. A removed display may have moved to
 * another bridge, so it is cleared only if its info, or lacking that its state, names this one.
 */
#ifndef BRIDGE_READBACK_CLEANUP_H
#define BRIDGE_READBACK_CLEANUP_H

#include "base/table.h"
#include "bridge/bridge_context.h"

#include <sys/queue.h>

struct cleanup {
    const struct bridge_context *context;
    char former_instance[INSTANCE_SIZE]; /* of this bridge before it moved, or empty */
    struct table leftovers;
    STAILQ_HEAD(, leftover) waiting;
    STAILQ_HEAD(, leftover) asked;
    STAILQ_HEAD(, erasure) erasures;
};

void cleanup_init(struct cleanup *cleanup, const struct bridge_context *context);

/* Gives up all that is left to do. */
void cleanup_clear(struct cleanup *cleanup);

/* For a new session. The list that the broker then replays tells again what is left. */
void cleanup_restart(struct cleanup *cleanup);

/* The display is cleared if it proves to be ours. discovery_prefix may be NULL. */
void cleanup_add_display(struct cleanup *cleanup, const char *name, const char *discovery_prefix);

/* The display is back in the config. */
void cleanup_keep_display(struct cleanup *cleanup, const char *name);

/* Takes over topic, which is cleared without asking. */
void cleanup_add_topic(struct cleanup *cleanup, char *topic);

/* For a message on a display's info or state topic, whose last level is tail. */
void cleanup_read(struct cleanup *cleanup, const char *name, const char *tail,
                  const struct mqtt_message *message);

/* Does the next thing, and is false if there is none to do now. */
bool cleanup_step(struct cleanup *cleanup);

bool cleanup_is_done(const struct cleanup *cleanup);

#endif
