/* The display key stagger, with the real programs. */
#include "base/clock.h"
#include "support/calendars.h"
#include "support/cast.h"

enum {
    PROJECTORS = 6,
    STAGGER_MS = 400,
};

/* By a group's command, a scene and an opening. The last one waits twice its command_ttl. */
START_TEST(six_projectors_strike_one_after_another)
{
    static const char keys[] = "groups = all\nstagger = 400ms\ncommand_ttl = 1s\n";
    const char *links = "on=pjlink" QUICK_SIM;

    for (int i = 0; i < PROJECTORS; i++) {
        links = textf("%s p%d=pjlink,power=OFF" QUICK_SIM, links, i);
    }
    set_noon_in(600);
    const struct cast site = cast_start(links, textf("%s[scene show]\nset = power: ON\n", keys));
    const int64_t began_us = clock_now_us();

    if (_i < 2) {
        client_publish(site.client, _i == 0 ? "displays/all/set/power" : "displays/all/set/scene",
                       _i == 0 ? "ON" : "show");
    } else {
        cast_reload(&site, "%shours = h\n[hours h]\nopen = 11:45-18:00\n%s", keys,
                    site.simulator->sections);
    }
    for (int i = 0; i < PROJECTORS; i++) {
        const struct received *result = client_next(site.client, textf("displays/p%d/result", i));

        assert_key(result, "status", "ACK");
        ck_assert_int_ge((result->arrived_us - began_us) / 1000 + 1, (int64_t)i * STAGGER_MS);
    }
    ck_assert_int_eq(simulator_count(site.simulator, "writes * power"), PROJECTORS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stagger");
    TCase *tests = e2e_case(suite, "stagger");

    tcase_add_loop_test(tests, six_projectors_strike_one_after_another, 0, 3);
    return suite;
}
