/* A plan's traffic with its link: its tasks go out as requests, and their results come back. Pure.
 */
#ifndef BRIDGE_PLAN_DISPATCH_H
#define BRIDGE_PLAN_DISPATCH_H

#include "bridge/plan/plan.h"

/* Submits what the errand has next. Returns whether there was anything. */
bool dispatch_next(struct plan *plan, const struct plan_moment *moment);

/* For every result of the display. Call plan_advance() next. */
void dispatch_note_result(struct plan *plan, const struct plan_moment *moment,
                          const struct result *result);

#endif
