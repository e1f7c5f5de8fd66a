/* Runs selftest against a simulator's display. */
#ifndef SUPPORT_SELFTEST_H
#define SUPPORT_SELFTEST_H

#include "support/e2e.h"

/* keys are further lines of the display's section. It writes the capture NAME.json. */
struct child *selftest_start(const struct simulator *simulator, const char *name, const char *keys,
                             const char *options);

const char *selftest_capture_path(const char *name);
const char *selftest_capture(const char *name);

/* "VERDICT DETAIL" of its one line for the property, or "" without one. */
const char *selftest_verdict(const struct child *run, const char *property);

/* The capture must not hold the text: as it is, in a frame, or as hex digits in a frame. */
void assert_capture_hides(const char *name, const char *text);

#endif
