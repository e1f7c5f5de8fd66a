/* From a goal to an errand's task, from a task to a request, and from its result to progress. */
#ifndef BRIDGE_PLAN_TASK_H
#define BRIDGE_PLAN_TASK_H

#include "bridge/plan/errand.h"
#include "config/config.h"
#include "link/request.h"
#include "link/state.h"

enum {
    SCENE_PATIENCE_MS = 30 * 60 * 1000
};

/* It waits for an absent display without limit, and bears refusals for SCENE_PATIENCE_MS. */
struct task_terms task_for_goal(const struct display_settings *display, const struct goal *goal,
                                enum origin origin);

/* False, with the refusal, if the display cannot be asked this, as after a change of profile. */
bool task_request(const struct task *task, bool is_read, const struct display_settings *display,
                  struct request *request, struct result *refusal);

/* What the display's state shows. Where it is in doubt or changing, before still holds. */
enum reach task_reach(const struct display_settings *display, const struct display_state *state,
                      enum reach before);

/* task is the one that is owed for the result's property, or NULL. */
enum progress task_progress(const struct task *task, const struct result *result,
                            const struct display_settings *display,
                            const struct display_state *state);

#endif
