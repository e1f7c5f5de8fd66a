/* A profile with the inputs and maxima of one display's section in place of its own. */
#ifndef CONFIG_ADAPTED_PROFILE_H
#define CONFIG_ADAPTED_PROFILE_H

#include "codecs/profile.h"

enum {
    ADAPTED_INPUTS_MAX = 64
};

/* Start with only stock set. */
struct adaptation {
    const struct profile *stock;

    /* The inputs to offer, or none for the profile's. No name or code stands twice. */
    struct option_code inputs[ADAPTED_INPUTS_MAX + 1];
    size_t input_count;

    struct property_set has_maximum;
    int32_t maxima[PROPERTY_MAX];
};

/*
 * The stock profile if nothing is adapted, or else a copy with the same name and order of rows.
 * Equal adaptations share one copy. Like a stock profile it lasts as long as the process, so that
 * workers and their results may outlive a config. One thread at a time.
 */
const struct profile *adapted_profile(const struct adaptation *adaptation);

/* Frees all copies, once nothing refers to any. */
void adapted_profiles_free(void);

#endif
