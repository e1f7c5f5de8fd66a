/* Brings settings back to their saved values. */
#ifndef CLI_SELFTEST_RESTORE_H
#define CLI_SELFTEST_RESTORE_H

#include "cli/selftest/unit.h"

/* Prints them on stdout, as one line that apply takes. False if that fails. */
bool restore_print_saved(const struct unit *unit, const struct property_set *settings);

/* Writes those that differ until reads show them all, and marks the rest as astray. */
void restore_settings(struct unit *unit, const struct property_set *settings);

#endif
