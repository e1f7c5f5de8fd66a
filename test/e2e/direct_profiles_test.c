/* `get` and `set` without a bridge, for every profile. */
#include "base/array.h"
#include "support/e2e.h"
#include "support/each_profile.h"

static const char *output_of(const char *arguments)
{
    const struct child *run = program_run("%s", arguments);

    ck_assert_int_eq(run->status, 0);
    return child_output(run);
}

static void write_and_read(const struct profile *profile, const char *link)
{
    const struct sample_setting sample = profile_sample(profile);
    struct simulator *simulator = simulator_start("lobby=%s%s" QUICK_SIM, profile->name, link);
    const char *config = temp_write("site.ini", textf(QUICK_DEFAULTS "%s", simulator->sections));
    const char *lobby = textf("--display lobby -c %s", config);

    for (size_t i = 0; i < ARRAY_SIZE(sample.values); i++) {
        const char *assignment = textf("%s=%s", sample.name, sample.values[i]);

        ck_assert_str_eq(output_of(textf("set %s %s", lobby, assignment)),
                         textf("%s ACK\n", assignment));
        ck_assert_str_eq(simulator_ask(simulator, "get lobby %s", sample.name), sample.values[i]);
        ck_assert_str_eq(output_of(textf("get %s power %s", lobby, sample.name)),
                         textf("power=ON\n%s\n", assignment));
    }
    const char *json = output_of(textf("get %s --json", lobby));
    const char *quote = profile_has_level(profile) ? "" : "\"";

    assert_contains(json, "{\"power\":\"ON\",");
    assert_contains(json, textf("\"%s\":%s%s", sample.name, quote, sample.values[1]));
    assert_lacks(json, "\"key\"");
    ck_assert_uint_eq(count_text(json, ":null"),
                      count_text(json, "\"on\":null") + count_text(json, "\"off\":null"));
    assert_no_offences(simulator);
}

START_TEST(every_profile_is_written_and_read_on_both_kinds_of_link)
{
    write_and_read(profiles[_i], profile_tcp_keys(profiles[_i]));
    if (!profile_needs_tcp(profiles[_i])) {
        write_and_read(profiles[_i], ",pty");
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("direct profiles");

    tcase_add_profile_test(e2e_case(suite, "profiles"),
                           every_profile_is_written_and_read_on_both_kinds_of_link, NULL);
    return suite;
}
