/* What a capture holds and hides, that it can fail as a test, and what the docs make of one. */
#include "base/array.h"
#include "support/replay.h"
#include "support/selftest.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLE "test/frames/simulator-format-1.json"

static const char *text_of(const char *path)
{
    return harness_defer(free, file_read(path));
}

static const char *whole_path(const char *path)
{
    return harness_defer(free, realpath(path, NULL));
}

static const char *with(const char *text, const char *old, const char *new)
{
    const char *at = strstr(text, old);

    ck_assert_msg(at != NULL, "there is no %s", old);
    return textf("%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static struct child *capture(struct simulator *simulator, const char *keys)
{
    struct child *run = selftest_start(simulator, "lobby", keys, "");

    child_wait(run);
    ck_assert_str_eq(replay_capture(selftest_capture_path("lobby")).problem, "");
    return run;
}

START_TEST(no_login_gets_into_it)
{
    static const char *const links[] = {"pjlink", "samsung-mdc", "sharp-pn,username=caretaker",
                                        "epson"};
    struct simulator *simulator =
        simulator_start("lobby=%s,password=73916428" QUICK_SIM, links[_i]);

    /* An echo would bring PJLink's digest back. */
    simulator_ask(simulator, "fault lobby echo times=1");
    ck_assert_int_eq(capture(simulator, "")->status, 0);
    assert_capture_hides("lobby", "73916428");
    assert_capture_hides("lobby", "caretaker");
    assert_capture_hides("lobby", "lobby");
    if (_i == 0) {
        assert_contains(selftest_capture("lobby"), "\"sent\":\"25 31 50 4F 57 52 20 3F 0D\","
                                                   "\"received\":\"25 31 50 4F 57 52 3D 31 0D\"");
    }
}
END_TEST

START_TEST(a_banner_or_an_unasked_line_stays_out)
{
    struct simulator *simulator = simulator_start("lobby=%s" QUICK_SIM, _i ? "pjlink" : "nec");

    simulator_ask(simulator, "fault lobby noise bytes=526F6F6D20390D %s", _i ? "" : "times=1");
    ck_assert_int_eq(capture(simulator, "")->status, 0);
    assert_capture_hides("lobby", "Room 9");
    assert_contains(selftest_capture("lobby"), "\"cut\":true");
}
END_TEST

/* A Sharp's answers are bare, so a serial number passes for that of any read of power: a long one
 * before it was asked for, as from an earlier program, and even a short one afterwards. */
static const struct {
    const char *text;
    const char *line;
    int reads_before;
} stray_serials[] = {{"QX774411", "51583737343431310D0A", 1}, {"QX77", "515837370D0A", 2}};

START_TEST(a_stray_serial_number_stays_out)
{
    struct simulator *simulator = simulator_start("lobby=sharp-pn" QUICK_SIM);

    simulator_ask(simulator, "fault lobby lose_reply property=serial");
    simulator_ask(simulator, "fault lobby replace_reply property=power skip=%d bytes=%s",
                  stray_serials[_i].reads_before, stray_serials[_i].line);
    capture(simulator, "timeout = 400ms\nretries = 0");
    assert_contains(selftest_capture("lobby"), "\"get\":\"power\",\"outcome\":\"ok\",\"withheld\"");
    assert_capture_hides("lobby", stray_serials[_i].text);
}
END_TEST

START_TEST(a_serial_number_within_another_text_stays_out)
{
    struct simulator *simulator =
        simulator_start("lobby=samsung-mdc,serial=QX774411,firmware=7.1-QX774411" QUICK_SIM);

    capture(simulator, "");
    assert_capture_hides("lobby", "QX774411");
    assert_contains(selftest_capture("lobby"), "\"model\":\"QM55R\",\"firmware\":null");
}
END_TEST

START_TEST(a_users_own_rows_and_file_name_stay_out)
{
    struct simulator *simulator = simulator_start("lobby=samsung-mdc,serial=QX774411" QUICK_SIM);
    const char *file =
        temp_write("lobby.ini", "[profile]\nformat = 1\nextends = samsung-mdc\n"
                                "[property serial]\nremove = true\n"
                                "[property tag]\ntype = text\nlabel = Tag\nget = 0B\n"
                                "anonymous = true\n"
                                "[property first]\ntype = number\nlabel = First\n"
                                "get = 0B\nrange = 0..255\n");
    const struct child *run =
        program_run("selftest --profile %s --link %s --output %s", file,
                    simulator_link(simulator, "lobby"), selftest_capture_path("lobby"));

    ck_assert_str_eq(selftest_verdict(run, "tag"), "ok QX774411");
    assert_capture_hides("lobby", "QX774411");
    assert_capture_hides("lobby", "lobby");
    ck_assert_str_eq(replay_capture(selftest_capture_path("lobby")).problem, "");
}
END_TEST

START_TEST(the_configs_own_inputs_are_no_part_of_it)
{
    struct simulator *simulator = simulator_start("lobby=samsung-mdc,input=unknown_0x7e" QUICK_SIM);
    const struct child *run = capture(simulator, "inputs = hdmi1, till: 7E");

    ck_assert_str_eq(selftest_verdict(run, "input"), "ok till");
    assert_capture_hides("lobby", "till");
    assert_contains(selftest_capture("lobby"), "\"value\":\"unknown_0x7e\"");
}
END_TEST

static const char *const damages[][3] = {
    {"\"value\":\"ON\"", "\"value\":\"OFF\"", "read as another value"},
    {"\"sent\":\"A6 01", "\"sent\":\"A6 02", "sent otherwise"},
    {"\"received\":\"21 01", "\"received\":\"21 02", "another outcome"},
    {"\"set\":\"volume\",\"outcome\":\"ok\",\"value\":",
     "\"set\":\"volume\",\"outcome\":\"ok\",\"value\":1", "written otherwise"},
    {"\"format\":1", "\"format\":2", "no capture of format 1"},
};

START_TEST(a_capture_that_disagrees_fails)
{
    const char *path = temp_write("a.json", with(text_of(SAMPLE), damages[_i][0], damages[_i][1]));

    assert_contains(replay_capture(path).problem, damages[_i][2]);
}
END_TEST

START_TEST(the_docs_show_a_capture_from_hardware_and_no_other)
{
    const char *folder = temp_path("");
    const char *made_up = with(text_of(SAMPLE), "\"hardware\":false", "\"hardware\":true");
    struct child *copy = child_start(
        "copy", "sh -c 'mkdir -p %s/test/frames && cp -r docs README.md %s'", folder, folder);

    ck_assert_int_eq(child_wait(copy), 0);
    temp_write("test/frames/made-up.json", with(made_up, "\"model\":\"", "\"model\":\"<b>|"));
    temp_write("test/frames/simulated.json", text_of(SAMPLE));
    temp_write("test/frames/stopped.json",
               with(made_up, "\"complete\":true", "\"complete\":false"));
    ck_assert_int_eq(child_wait(child_start("tables", "env -C %s %s write %s", folder,
                                            whole_path("test/model-tables"), whole_path(PROGRAM))),
                     0);
    const char *page = text_of(temp_path("docs/models/agneovo-qm.md"));
    const char *row = strstr(text_of(temp_path("README.md")), "| [agneovo-qm]");

    assert_contains(page, "| [?b??QM-4302](../../test/frames/made-up.json) |");
    ck_assert_uint_eq(count_text(page, "test/frames/"), 1);
    assert_contains(textf("%.*s", (int)strcspn(row, "\n"), row), "qm.md#on-hardware)");
    ck_assert_uint_eq(count_text(text_of(temp_path("README.md")), "#on-hardware"), 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("selftest: captures");
    TCase *tcase = e2e_case(suite, "captures");

    tcase_add_loop_test(tcase, no_login_gets_into_it, 0, 4);
    tcase_add_loop_test(tcase, a_banner_or_an_unasked_line_stays_out, 0, 2);
    tcase_add_loop_test(tcase, a_stray_serial_number_stays_out, 0, ARRAY_SIZE(stray_serials));
    tcase_add_test(tcase, a_serial_number_within_another_text_stays_out);
    tcase_add_test(tcase, a_users_own_rows_and_file_name_stay_out);
    tcase_add_test(tcase, the_configs_own_inputs_are_no_part_of_it);
    tcase_add_loop_test(tcase, a_capture_that_disagrees_fails, 0, ARRAY_SIZE(damages));
    tcase_add_test(tcase, the_docs_show_a_capture_from_hardware_and_no_other);
    return suite;
}
