#include "support/suite.h"

#include <stdio.h>

enum {
    HANG_LIMIT_S = 180
};

const struct profile *const *profiles;

TCase *suite_case(Suite *suite, const char *name)
{
    TCase *tcase = tcase_create(name);

    tcase_set_timeout(tcase, HANG_LIMIT_S);
    suite_add_tcase(suite, tcase);
    return tcase;
}

void suite_skip(const char *why)
{
    printf("Skipped: %s\n", why);
    fflush(stdout);
}
