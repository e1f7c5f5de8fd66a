/* selftest against the simulator of every profile. They run side by side, since most of it waits.
 */
#include "cli/selftest/move.h"
#include "support/each_profile.h"
#include "support/replay.h"
#include "support/selftest.h"

#include <stdlib.h>
#include <string.h>

struct subject {
    const struct profile *profile;
    const char *name;
    const char *before; /* the simulator's dump */
    struct child *run;
};

static struct simulator *simulator;

static void check_row(const struct subject *subject, const struct property *property, bool writes)
{
    const char *verdict = selftest_verdict(subject->run, property->name);
    const bool is_ok = strncmp(verdict, "ok ", 3) == 0;

    ck_assert_msg(is_ok || strncmp(verdict, "refused ", 8) == 0, "%s %s: %s", subject->name,
                  property->name, verdict);
    if (is_ok && property->set != NULL && property->set->record_size == 0) {
        const long count =
            simulator_count(simulator, "writes %s %s", subject->name, property->name);

        ck_assert_msg((count > 0) == (writes && move_is_allowed(property)), "%s %s: %ld writes",
                      subject->name, property->name, count);
    }
    if (is_ok && strstr(" serial device_name mac_address ", textf(" %s ", property->name))) {
        assert_capture_hides(subject->name, verdict + 3);
    }
}

static void check_subject(const struct subject *subject, bool writes)
{
    ck_assert_msg(child_wait(subject->run) == 0, "%s fails", subject->name);
    ck_assert_str_eq(simulator_ask(simulator, "dump %s", subject->name), subject->before);
    for (size_t i = 0; i < subject->profile->property_count; i++) {
        if (subject->profile->properties[i].get != NULL) {
            check_row(subject, &subject->profile->properties[i], writes);
        }
    }
    const struct replay replay = replay_capture(selftest_capture_path(subject->name));
    const char *capture = selftest_capture(subject->name);

    ck_assert_msg(replay.problem[0] == '\0', "%s: %s", subject->name, replay.problem);
    ck_assert_uint_gt(replay.exchanges, 0);
    assert_contains(capture, "\"hardware\":false,\"complete\":true");
    assert_lacks(capture, "127.0.0.1");
}

/* It writes over TCP, and reads on a serial port where there is one. */
static void test_all(bool writes)
{
    const size_t count = (size_t)profile_count();
    struct subject *subjects = harness_defer(free, calloc(count, sizeof(*subjects)));
    const char *links = "";

    for (size_t i = 0; i < count; i++) {
        subjects[i] = (struct subject){profiles[i], .name = textf("a-%s", profiles[i]->name)};
        links = textf("%s %s=%s%s" QUICK_SIM, links, subjects[i].name, profiles[i]->name,
                      writes || profile_needs_tcp(profiles[i]) ? profile_tcp_keys(profiles[i])
                                                               : ",pty");
    }
    simulator = simulator_start("%s", links);
    for (size_t i = 0; i < count; i++) {
        subjects[i].before = simulator_ask(simulator, "dump %s", subjects[i].name);
        subjects[i].run = selftest_start(simulator, subjects[i].name, "", writes ? "--write" : "");
    }
    for (size_t i = 0; i < count; i++) {
        check_subject(&subjects[i], writes);
    }
    assert_no_offences(simulator);
}

START_TEST(every_profile_is_read_and_nothing_written)
{
    test_all(false);
}
END_TEST

START_TEST(every_profile_is_written_and_put_back)
{
    test_all(true);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("selftest: profiles");
    TCase *tcase = e2e_case(suite, "profiles");

    tcase_add_test(tcase, every_profile_is_read_and_nothing_written);
    tcase_add_test(tcase, every_profile_is_written_and_put_back);
    return suite;
}
