/*
 * Runs each display's plan, on the main thread and with or without a broker. It reads the clock
 * once a second, and looks at a display only when its hours move, and while something is owed.
 */
#ifndef BRIDGE_PLAN_PLANNER_H
#define BRIDGE_PLAN_PLANNER_H

#include "bridge/fleet.h"
#include "bridge/publisher.h"

/* Start zeroed, with the first three members set. */
struct planner {
    const struct bridge_context *context;
    const struct fleet *fleet;
    struct publisher *publisher;

    struct calendar_position *positions; /* one for each of the config's hours */
    int64_t located_s;                   /* the wall time at which they were found */
    int64_t positions_until_s;
    int64_t clock_offset_ms; /* of the wall clock from the monotonic one */
    int64_t due_ms;          /* no plan's time is earlier */
    int64_t broker_wait_ms;  /* until then plans wait for their records; 0 once they do not */
    struct turn last_turn;
};

/* After fleet_apply(). */
void planner_apply(struct planner *planner);

/* Sends what is due. Returns when to call it again. */
int64_t planner_tend(struct planner *planner, int64_t now_ms);

/* Once for each display that awaited its retained state. That is NULL if there is none. */
void planner_recall(struct planner *planner, struct served_display *served, const char *state);

/* Whether a result is of a plan's own read, and so nobody else's business. */
bool planner_owns_result(const struct result *result);

/* For NEWS_RESULT. */
void planner_note_result(struct planner *planner, struct served_display *served,
                         const struct result *result);

/* For NEWS_CHANGED. */
void planner_note_change(struct planner *planner, struct served_display *served);

/* For a request of scene_property. Its result comes as news. */
void planner_ask_scene(struct planner *planner, struct served_display *served,
                       const struct request *request);

/* link_slot_submit() for someone's other requests. They settle what is owed, and a group's take
 * their turns. */
bool planner_submit(struct planner *planner, struct served_display *served,
                    const struct request requests[], size_t count);

void planner_free(struct planner *planner);

#endif
