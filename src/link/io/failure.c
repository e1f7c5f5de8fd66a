#include "link/io/failure.h"

#include <stdio.h>

bool link_fail(struct link_failure *failure, int error, const char *what, const char *advice)
{
    failure->error = error;
    snprintf(failure->cause, sizeof(failure->cause), "%s%s%s", what, advice ? "; " : "",
             advice ? advice : "");
    return false;
}
