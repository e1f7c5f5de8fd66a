/*
 * The newest state of one display, written by its worker and read by the outbox's consumer. The
 * consumer creates it, and frees it once no worker has it.
 */
#ifndef LINK_THREAD_SNAPSHOT_H
#define LINK_THREAD_SNAPSHOT_H

#include "link/event.h"
#include "link/state.h"
#include "link/thread/outbox.h"

struct snapshot;

struct snapshot *snapshot_new(struct outbox *outbox, const struct profile *profile, void *owner);

/* Also withdraws its news that has not been taken. */
void snapshot_free(struct snapshot *snapshot);

/* state->values has room for the profile's properties. Returns the wall time of the last change
 * of a value or of presence, or 0 if there was none. */
int64_t snapshot_read(struct snapshot *snapshot, struct display_state *state);

/* The display's own list of inputs, for the caller to free; NULL if it has given none. */
struct input_list *snapshot_copy_inputs(struct snapshot *snapshot);

/* The arguments are those of a scheduler's update; state is NULL for a result alone. */
void snapshot_post(struct snapshot *snapshot, const struct display_state *state, bool changed,
                   const struct result *result);

/* Moves the changes since the last call to the end of events; the caller frees them. Returns how
 * many more there was no room for. */
size_t snapshot_take_events(struct snapshot *snapshot, struct event_list *events);

/* Shows the values from before a restart until they are read. */
void snapshot_remember(struct snapshot *snapshot, const struct display_state *earlier);

/* Shows its list of inputs from before a restart, until it gives one. */
void snapshot_remember_inputs(struct snapshot *snapshot, const struct input_list *earlier);

/* A new scheduler will report from now on. What is known stays until that one knows better. */
void snapshot_take_over(struct snapshot *snapshot);

#endif
