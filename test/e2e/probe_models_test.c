/* `probe` finds every model, on a link that gives no hint of it. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/simulator.h"

#include <stdlib.h>

/* Each link has one display. They are probed side by side, since a probe mostly waits. */
struct site {
    const char *profile;
    const char *keys;
    const char *options;
    const char *ending; /* of the section */
};

static const struct site unusual_sites[] = {
    {"iiyama-extended", ",power=OFF,hex_text", "--ids 1", "id = 1\n"},
    {"iiyama-extended", ",start_byte_01", "--ids 1", "id = 1\nstart_byte = 01\n"},
    {"iiyama-extended", ":26,start_byte_01", "--ids 26-200 --start-byte 01",
     "id = 26\nstart_byte = 01\n"},
    {"samsung-mdc", ":0", "--ids 1", "id = 0\n"},
    {"samsung-mdc", ":255", "--ids 1-2", "id = 255\n"},
    {"samsung-mdc", ":255", "--ids 255", "id = 255\n"},
    {"lg-signage", ",power=OFF,id_0_in_standby", "--ids 1-2", "id = 1\n"},
    {"lg-signage", ":17", "--ids 17", "id = 17\n"},
    {"nec", ":100", "--ids 100-255", "id = 100\n"},
    {"agneovo-vw", ":3", "--ids 2-3 --profile agneovo-vw", "id = 3\n"},
    {"agneovo-qm", ":200,one_client", "--ids 200", "id = 200\n"},
};

/* Those on the codec text come last, and have a suite of their own. */
static size_t usual_count(void)
{
    size_t count = 0;

    while (profiles[count]->raw == NULL) {
        count++;
    }
    return count;
}

/* Each profile as it leaves the factory, and then the unusual ones. */
static struct site site_at(size_t index)
{
    const size_t usual = usual_count();

    if (index >= usual) {
        return unusual_sites[index - usual];
    }
    const struct profile *profile = profiles[index];
    return (struct site){profile->name, "", "--ids 1-2", profile->max_id > 0 ? "id = 1\n" : ""};
}

START_TEST(each_model_is_found_on_both_kinds_of_link_or_the_likely_causes_are_listed)
{
    const char *arguments = "dead=agneovo-qm,dead,pty";
    const char *whole_site = "; a last line without its end";
    const size_t count = 2 * (usual_count() + ARRAY_SIZE(unusual_sites));
    struct child **probes = harness_defer(free, calloc(count, sizeof(struct child *)));

    for (size_t i = 0; i < count; i++) {
        arguments = textf(
            "%s s%zu=%s%s,%s", arguments, i, site_at(i / 2).profile, site_at(i / 2).keys,
            i % 2 && !profile_needs_tcp(profile_find(site_at(i / 2).profile)) ? "pty" : "tcp");
    }
    struct simulator *simulator = simulator_start("%s", arguments);
    struct child *in_vain = child_start("probe", PROGRAM " probe %s --ids 200 --profile agneovo-qm",
                                        simulator_link(simulator, "dead"));

    for (size_t i = 0; i < count; i++) {
        probes[i] =
            child_start("probe", PROGRAM " probe %s %s",
                        simulator_link(simulator, textf("s%zu", i)), site_at(i / 2).options);
    }
    for (size_t i = 0; i < count; i++) {
        ck_assert_int_eq(child_wait(probes[i]), 0);
        const char *sections = child_output(probes[i]);

        ck_assert_uint_eq(count_text(sections, "[display "), 1);
        assert_contains(sections,
                        textf("profile = %s\nlink = %s\n%s", site_at(i / 2).profile,
                              simulator_link(simulator, textf("s%zu", i)), site_at(i / 2).ending));
        assert_lacks(sections, "guess");
        whole_site = textf("%s%s", whole_site, sections);
    }
    /* As an installer adds them to one file. */
    const struct child *check = program_run("check -c %s", temp_write("site.ini", whole_site));
    ck_assert_uint_eq(count_text(child_output(check), "[display "), count);

    /* Frames of other framings are offences that cannot be helped. These can. */
    assert_lacks(child_log(simulator->child), "too early");
    assert_lacks(child_log(simulator->child), "overlap");
    assert_lacks(child_log(simulator->child), "in standby");

    ck_assert_int_eq(child_wait(in_vain), 1);
    ck_assert_str_eq(child_output(in_vain), "");
    assert_contains(child_log(in_vain), "  standby ");
    assert_contains(child_log(in_vain), "outside 200-200");
    assert_contains(child_log(in_vain), "  cable ");
    assert_contains(child_log(in_vain), "may not be 9600");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("probe of every model");

    tcase_add_test(e2e_case(suite, "models"),
                   each_model_is_found_on_both_kinds_of_link_or_the_likely_causes_are_listed);
    return suite;
}
