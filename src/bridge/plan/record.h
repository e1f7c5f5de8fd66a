/* A plan's part of the retained state: what users see of it, and what must outlast a restart. */
#ifndef BRIDGE_PLAN_RECORD_H
#define BRIDGE_PLAN_RECORD_H

#include "bridge/plan/plan.h"

#include <cjson/cJSON.h>

/* Adds expected_power, next_change, scene, scene_until and plan. */
void record_add(cJSON *state, const struct plan *plan, const struct display_config *display);

/* It changes whenever those do, and is 0 for a plan that has nothing to tell. */
uint64_t record_hash(const struct plan *plan);

/* Takes up what a state holds. state may be NULL, and anybody may have written it. */
void record_recall(struct plan *plan, const struct display_config *display, const char *state);

#endif
