/* Every test program defines test_suite(); main.c runs it from the top of the source tree. */
#ifndef SUPPORT_SUITE_H
#define SUPPORT_SUITE_H

#include "config/profile/profiles.h"

#include <check.h>

/* profiles_shipped(), built before the first test. */
extern const struct profile *const *profiles;

Suite *test_suite(void);

/* Adds a case whose time limit only catches a hang, even on a slow machine under a sanitizer. */
TCase *suite_case(Suite *suite, const char *name);

/* Ends a test that this machine cannot run. test/run-suites counts it apart, and fails it in CI. */
#define SKIP(why)        \
    do {                 \
        suite_skip(why); \
        return;          \
    } while (0)
void suite_skip(const char *why);

#endif
