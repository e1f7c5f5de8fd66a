/* Every test program defines test_suite(); main.c runs it from the top of the source tree. */
#ifndef SUPPORT_SUITE_H
#define SUPPORT_SUITE_H

#include <check.h>

Suite *test_suite(void);

/* Adds a case whose time limit only catches a hang, even on a slow machine under a sanitizer. */
TCase *suite_case(Suite *suite, const char *name);

#endif
