#include "support/each_profile.h"

enum {
    LEVEL_MAX = 30
};

int profile_count(void)
{
    int count = 0;

    while (profiles[count] != NULL) {
        count++;
    }
    return count;
}

void tcase_add_profile_test(TCase *tcase, const TTest *test, profile_filter *filter)
{
    for (int i = 0; profiles[i] != NULL; i++) {
        if (filter == NULL || filter(profiles[i])) {
            tcase_add_loop_test(tcase, test, i, i + 1);
        }
    }
}

const char *profile_level(const struct profile *profile)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];

        if (property->type == TYPE_NUMBER && property->min == 0 && property->max >= LEVEL_MAX &&
            property_step(property) == 1 && property_access(property, false) == ACCESS_READ_WRITE) {
            return property->name;
        }
    }
    return NULL;
}

bool profile_has_level(const struct profile *profile)
{
    return profile_level(profile) != NULL;
}

const char *profile_tcp_keys(const struct profile *profile)
{
    return profile->login != NULL && profile->login->gateway.send != NULL ? ",tcp,gateway" : ",tcp";
}

struct sample_setting profile_sample(const struct profile *profile)
{
    if (profile_has_level(profile)) {
        return (struct sample_setting){profile_level(profile), {"17", "19"}};
    }
    return (struct sample_setting){profile_property(profile, "av_mute") ? "av_mute" : "mute",
                                   {"ON", "OFF"}};
}
