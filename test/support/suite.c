#include "support/suite.h"

enum {
    HANG_LIMIT_S = 180
};

TCase *suite_case(Suite *suite, const char *name)
{
    TCase *tcase = tcase_create(name);

    tcase_set_timeout(tcase, HANG_LIMIT_S);
    suite_add_tcase(suite, tcase);
    return tcase;
}
