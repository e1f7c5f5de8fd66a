/* A profile with one display's inputs and maxima, as if a file extended it with options and range.
 */
#ifndef CONFIG_PROFILE_ADAPTATION_H
#define CONFIG_PROFILE_ADAPTATION_H

#include "codecs/profile.h"

enum {
    ADAPTED_INPUTS_MAX = 64
};

/* Start with only stock set. */
struct adaptation {
    const struct profile *stock;

    /* The inputs to offer and their twins, or none for the profile's. No code stands twice. */
    struct option_code inputs[ADAPTED_INPUTS_MAX + 1];
    size_t input_count;

    struct property_set has_maximum;
    int32_t maxima[PROPERTY_MAX];
};

/* The stock profile if nothing is adapted, or else one in the pool with the same order of rows. */
const struct profile *adapted_profile(const struct adaptation *adaptation);

#endif
