/*
 * The writes of a self-test. A side effect shows only in a read of every other setting, and that
 * takes most of a minute on a slow link. So plain settings are moved several at a time, and one by
 * one only if something else has changed, or one of them has failed.
 */
#ifndef CLI_SELFTEST_TRIAL_H
#define CLI_SELFTEST_TRIAL_H

#include "cli/selftest/unit.h"

/* Takes the settings that go together next out of those that are left. */
struct property_set trial_take_batch(const struct unit *unit, struct property_set *left);

/* Tries those of movable and prints their verdicts. At its end all of saved are put back. False if
 * it has stopped early. */
bool trial_run(struct unit *unit, const struct property_set *movable,
               const struct property_set *saved);

#endif
