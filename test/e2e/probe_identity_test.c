/* What `probe` makes of a display that will not say which model it is. */
#include "base/array.h"
#include "support/simulator.h"

START_TEST(standby_gives_a_guess_that_says_so)
{
    const char *profile = _i == 0 ? "agneovo-va" : "agneovo-ifp";
    struct simulator *simulator = simulator_start("lobby=%s:30,pty,power=OFF", profile);
    const char *sections = probe_sections(
        textf("%s --ids 30 --profile agneovo-va", simulator_link(simulator, "lobby")));

    assert_contains(sections, textf("profile = %s\n", profile));
    assert_contains(sections, "is a guess");
    assert_contains(sections, "Switch it on");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby power"), "OFF");
}
END_TEST

static const char *const relatives[][2] = {
    {"agneovo-va", "model=X1"},
    {"agneovo-qm", "model=X1"},
    {"agneovo-ifp", "model=X1"},
    {"iiyama-prolite", "model=X1,platform=X1"},
};

START_TEST(an_unknown_name_is_placed_by_the_reads_that_are_answered)
{
    const char *profile = relatives[_i][0];
    struct simulator *simulator = simulator_start("lobby=%s,pty,%s", profile, relatives[_i][1]);
    const char *sections = probe_sections(textf("%s --ids 1", simulator_link(simulator, "lobby")));

    assert_contains(sections, textf("profile = %s\n", profile));
    assert_contains(sections, "is a guess");
    assert_contains(sections, "; model: X1\n");
}
END_TEST

/* BenQ's flat panels answer as a ViewSonic does, and a Sharp in standby gives no name. */
START_TEST(lines_that_another_make_shares_give_a_guess)
{
    struct simulator *simulator =
        simulator_start(_i ? "d=viewsonic,pty,model=RP6504" : "d=sharp-aquos,pty,power=OFF");

    assert_contains(probe_sections(textf("%s --ids 1 --profile %s", simulator_link(simulator, "d"),
                                         _i ? "viewsonic" : "sharp-aquos")),
                    "is a guess");
}
END_TEST

START_TEST(a_display_that_refuses_everything_is_still_found)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-qm,pty");

    simulator_ask(simulator, "fault lobby refuse");
    assert_contains(probe_sections(textf("%s --ids 1", simulator_link(simulator, "lobby"))),
                    "is a guess");
}
END_TEST

START_TEST(a_display_that_ignores_its_identity_is_not_asked_for_long)
{
    struct simulator *simulator =
        simulator_start("lobby=philips-sicp,ignores_lacking,lacks=model,lacks=build_date");
    const struct child *probe = program_run("probe %s --ids 1 --profile philips-sicp --trace",
                                            simulator_link(simulator, "lobby"));

    assert_contains(child_output(probe), "; firmware: ");
    assert_lacks(child_output(probe), "; platform: ");
    ck_assert_uint_eq(count_text(child_log(probe), "sent 06 01 00 A1 00"), 1);
}
END_TEST

START_TEST(a_busy_display_is_not_asked_for_long)
{
    struct simulator *simulator = simulator_start("lobby=nec");

    simulator_ask(simulator, "fault lobby parse_error property=model");
    simulator_ask(simulator, "fault lobby parse_error property=serial");
    const char *sections =
        probe_sections(textf("%s --ids 1 --profile nec", simulator_link(simulator, "lobby")));

    assert_contains(sections, "profile = nec\n");
    assert_lacks(sections, "; firmware: ");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("probe of an unnamed model");
    TCase *tcase = e2e_case(suite, "identity");

    tcase_add_loop_test(tcase, standby_gives_a_guess_that_says_so, 0, 2);
    tcase_add_loop_test(tcase, an_unknown_name_is_placed_by_the_reads_that_are_answered, 0,
                        ARRAY_SIZE(relatives));
    tcase_add_loop_test(tcase, lines_that_another_make_shares_give_a_guess, 0, 2);
    tcase_add_test(tcase, a_display_that_refuses_everything_is_still_found);
    tcase_add_test(tcase, a_display_that_ignores_its_identity_is_not_asked_for_long);
    tcase_add_test(tcase, a_busy_display_is_not_asked_for_long);
    return suite;
}
