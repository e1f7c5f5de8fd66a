/* The results that the scheduler hands out, each with its sentence for a person. */
#ifndef LINK_SCHEDULER_RESULTS_H
#define LINK_SCHEDULER_RESULTS_H

#include "link/request.h"

/* For unsupported, standby, offline, not_applied, expired and stopping. */
struct result result_unavailable(const struct request *request, enum reason reason);

struct result result_timeout(const struct request *request, bool written);

struct result result_from_display(const struct request *request, const struct profile *profile,
                                  const struct reply *refusal);

#endif
