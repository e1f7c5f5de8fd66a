/* Why a link did not open, or a packet did not go out. */
#ifndef LINK_IO_FAILURE_H
#define LINK_IO_FAILURE_H

#include <stdbool.h>

struct link_failure {
    int error;       /* an errno */
    char cause[192]; /* for a person: what happened and what to do */
};

/* Fills in a failure, with advice (or NULL) behind what happened. Returns false. */
bool link_fail(struct link_failure *failure, int error, const char *what, const char *advice);

#endif
