/* Searches many places side by side. */
#ifndef CLI_PROBE_PARALLEL_H
#define CLI_PROBE_PARALLEL_H

#include "cli/probe/search.h"

/* Returns when all are done. With more than one place it reports its progress on stderr. */
void search_places(const struct search_plan *plan, struct places *places);

#endif
