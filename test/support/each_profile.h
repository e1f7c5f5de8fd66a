/* For tests that hold for every profile, so that a new one takes part without being listed. */
#ifndef SUPPORT_EACH_PROFILE_H
#define SUPPORT_EACH_PROFILE_H

#include "codecs/profile.h"
#include "support/suite.h"

typedef bool profile_filter(const struct profile *profile);

int profile_count(void);

/* Runs the test for each profile that passes the filter, which may be NULL. It is profiles[_i]. */
void tcase_add_profile_test(TCase *tcase, const TTest *test, profile_filter *filter);

/* The first number that can be read and set to anything from 0 to 30; NULL if there is none. */
const char *profile_level(const struct profile *profile);
bool profile_has_level(const struct profile *profile);

/* The simulator's keys for a free TCP port. There the bridge takes a display that wants a hello for
 * one behind a gateway at first, which its own LAN port would count as an offence. */
const char *profile_tcp_keys(const struct profile *profile);

/* A setting that every display of the profile has, and two values for it. */
struct sample_setting {
    const char *name;
    const char *values[2]; /* for a level 17 and 19, which are XON and XOFF */
};

struct sample_setting profile_sample(const struct profile *profile);

#endif
