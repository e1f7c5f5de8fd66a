/* No profile is registered without a simulator and example frames to test it against. */
#include "sim/sim.h"
#include "support/each_profile.h"
#include "support/frames.h"

#include <string.h>

START_TEST(a_profile_has_a_simulator_with_every_row)
{
    const struct profile *profile = profiles[_i];
    struct sim_bus *bus = sim_bus_new();
    const struct sim_display *display = sim_bus_add(bus, profile->name, 1);

    ck_assert_msg(display != NULL, "src/sim/models/ has no table for %s", profile->name);
    for (size_t i = 0; i < profile->property_count; i++) {
        ck_assert_msg(!sim_lacks(display, profile->properties[i].name), "the simulated %s lacks %s",
                      profile->name, profile->properties[i].name);
    }
    sim_bus_free(bus);
}
END_TEST

static bool has_frame(const char *profile, enum frame_direction direction)
{
    for (size_t i = 0; i < frames_count(); i++) {
        if (strcmp(frames_row(i)->profile, profile) == 0 && frames_row(i)->direction == direction) {
            return true;
        }
    }
    return false;
}

START_TEST(a_profile_has_example_frames)
{
    const char *name = profiles[_i]->name;

    ck_assert_msg(has_frame(name, FRAME_REQUEST) && has_frame(name, FRAME_REPLY),
                  "test/frames/frames.tsv needs a request and a reply of %s", name);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("registry");
    TCase *tcase = suite_case(suite, "profiles");

    tcase_add_profile_test(tcase, a_profile_has_a_simulator_with_every_row, NULL);
    tcase_add_profile_test(tcase, a_profile_has_example_frames, NULL);
    return suite;
}
