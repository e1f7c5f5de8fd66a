/*
 * `probe` among the profiles on the codec text. Unaided, it comes to them after 20 s of other
 * protocols, so here each is named, and the others' frames are sent beforehand.
 */
#include "support/each_profile.h"
#include "support/simulator.h"

#include <stdlib.h>

/* One simulated display for each pair of such profiles, all probed side by side. */
struct pair {
    const struct profile *real;
    const struct profile *asked;
    struct child *probe;
};

static size_t list_pairs(struct pair *pairs)
{
    size_t count = 0;

    for (const struct profile *const *real = profiles; *real; real++) {
        for (const struct profile *const *asked = profiles; *asked; asked++) {
            if ((*real)->raw && (*asked)->raw) {
                pairs[count++] = (struct pair){*real, *asked, NULL};
            }
        }
    }
    return count;
}

static void probe_all(const struct simulator *simulator, struct pair *pairs, size_t count,
                      const char *profile)
{
    for (size_t i = 0; i < count; i++) {
        const char *link = simulator_link(simulator, textf("s%zu", i));

        pairs[i].probe = child_start("probe", PROGRAM " probe %s --ids 1 --profile %s%s", link,
                                     profile ? profile : pairs[i].asked->name,
                                     link[0] == '/' ? " --baud 9600" : "");
    }
    for (size_t i = 0; i < count; i++) {
        child_wait(pairs[i].probe);
    }
}

START_TEST(each_is_found_behind_foreign_frames_and_none_is_taken_for_another)
{
    const size_t most = (size_t)profile_count() * (size_t)profile_count();
    struct pair *pairs = harness_defer(free, calloc(most, sizeof(*pairs)));
    const size_t count = list_pairs(pairs);
    const char *arguments = "";

    for (size_t i = 0; i < count; i++) {
        arguments = textf("%s s%zu=%s,%s", arguments, i, pairs[i].real->name,
                          profile_needs_tcp(pairs[i].real) ? "tcp" : "pty");
    }
    struct simulator *simulator = simulator_start("%s", arguments);

    probe_all(simulator, pairs, count, "agneovo-vw");
    probe_all(simulator, pairs, count, NULL);
    for (size_t i = 0; i < count; i++) {
        const struct profile *real = pairs[i].real;
        const char *sections = child_output(pairs[i].probe);

        /* A relative's name leads to the right profile too. */
        if (real == pairs[i].asked || real->maker == pairs[i].asked->maker) {
            ck_assert_uint_eq(count_text(sections, "[display "), 1);
            assert_contains(sections, textf("profile = %s\n", real->name));
            ck_assert_uint_eq(count_text(sections, "baud = 9600"), profile_baud(real) != 9600);
            assert_lacks(sections, "guess");
            assert_config_loads(sections);
        } else {
            ck_assert_str_eq(sections, "");
        }
    }
    ck_assert_int_eq(simulator_count(simulator, "writes * power"), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("probe of protocols of lines");

    tcase_add_test(e2e_case(suite, "lines"),
                   each_is_found_behind_foreign_frames_and_none_is_taken_for_another);
    return suite;
}
