/* `probe`: the real binary against the simulator. */
#include "base/array.h"
#include "support/gateway.h"
#include "support/simulator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

START_TEST(a_chain_may_mix_models_and_have_gaps)
{
    struct simulator *simulator =
        simulator_start("c=agneovo-ifp:1+agneovo-va:2+agneovo-qm:9,pty,baud=9600");
    const char *link = simulator_link(simulator, "c-1");
    const char *sections = probe_sections(textf("%s --baud 19200", link));

    ck_assert_uint_eq(count_text(sections, "[display "), 3);
    assert_contains(sections, textf("agneovo-ifp\nlink = %s\nid = 1\nbaud = 19200\n", link));
    assert_contains(sections, textf("agneovo-va\nlink = %s\nid = 2\n", link));
    assert_contains(sections, textf("agneovo-qm\nlink = %s\nid = 9\n", link));
    assert_contains(sections, textf("; serial: %s\n", simulator_ask(simulator, "get c-9 serial")));
    ck_assert_int_eq(simulator_count(simulator, "writes * power"), 0);
}
END_TEST

START_TEST(a_model_name_of_any_bytes_stays_a_comment)
{
    static const uint8_t name[] = "QM-\n[x]\r\xFF\x1B\"\\";
    struct simulator *simulator = simulator_start("lobby=agneovo-qm,pty");
    const uint8_t length = sizeof(name) - 1 + 3;
    const char *frame = textf("21010000%02X01A1", length);
    uint8_t check = 0x21 ^ length ^ 0xA1; /* the two bytes 01 cancel out */

    for (size_t i = 0; i < sizeof(name) - 1; i++) {
        frame = textf("%s%02X", frame, name[i]);
        check ^= name[i];
    }
    simulator_ask(simulator, "fault lobby replace_reply property=model bytes=%s%02X", frame, check);
    assert_contains(probe_sections(textf("%s --ids 1", simulator_link(simulator, "lobby"))),
                    "; model: QM-?[x]???\"\\\n");
}
END_TEST

START_TEST(a_relative_path_with_spaces_is_printed_whole)
{
    const char *program = harness_defer(free, realpath(PROGRAM, NULL));

    simulator_start("'lobby=agneovo-qm,pty=%s'", temp_path("port #1"));
    struct child *probe =
        child_start("probe", "env -C %s '%s' probe './port #1' --ids 1", temp_path(""), program);
    ck_assert_int_eq(child_wait(probe), 0);
    assert_contains(child_output(probe), "link = \"/");
    ck_assert_int_eq(program_run("get -c %s --display port__1-1 power",
                                 temp_write("found.ini", child_output(probe)))
                         ->status,
                     0);
}
END_TEST

START_TEST(links_are_named_and_one_that_fails_spoils_no_other)
{
    struct simulator *simulator = simulator_start("w=agneovo-vw:1-3,pty bar=agneovo-qm");
    const char *wall = simulator_link(simulator, "w-1");
    const char *bar = simulator_link(simulator, "bar");
    const struct child *probe = program_run("probe wall=%s gone=%s bar=%s %s --ids 1-3 --baud 9600",
                                            wall, temp_path("absent"), bar, bar);

    ck_assert_int_eq(probe->status, 1);
    assert_contains(child_log(probe), "absent: no such port");
    ck_assert_uint_eq(count_text(child_output(probe), "[display "), 4);
    for (unsigned id = 1; id <= 3; id++) {
        const char *section =
            strstr(child_output(probe), id > 1 ? textf("[display wall-%u]", id) : "[display wall]");

        ck_assert_ptr_nonnull(section);
        ck_assert_uint_eq(strtoul(strstr(section, "\nid = ") + 6, NULL, 10), id);
    }
    assert_contains(child_output(probe), "[display bar]");
}
END_TEST

START_TEST(sections_come_in_the_order_of_links_and_ids)
{
    struct simulator *simulator =
        simulator_start("slow=agneovo-qm:1-2,reply_delay_ms=150 fast=agneovo-qm:1-2");
    const char *at = probe_sections(textf("a=%s b=%s --ids 1-2 --profile agneovo-qm",
                                          simulator_link(simulator, "slow-1"),
                                          simulator_link(simulator, "fast-1")));
    static const char *const names[] = {"a]", "a-2]", "b]", "b-2]"};

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        at = strstr(at, textf("[display %s", names[i]));
        ck_assert_msg(at != NULL, "%s is out of order", names[i]);
    }
}
END_TEST

START_TEST(a_profile_narrows_the_search_to_its_protocol)
{
    struct simulator *simulator = simulator_start("lobby=nec,pty");
    const char *link = simulator_link(simulator, "lobby");

    assert_contains(probe_sections(textf("%s --profile nec --ids 1", link)), "profile = nec\n");
    assert_no_offences(simulator);
    ck_assert_int_eq(program_run("probe %s --profile agneovo-vw --ids 1", link)->status, 1);
}
END_TEST

START_TEST(a_password_is_asked_for_and_then_named_by_its_file)
{
    struct simulator *simulator = simulator_start("hall=pjlink,password=sesame");
    const char *link = simulator_link(simulator, "hall");
    const char *right = temp_write("right", "sesame\n");

    assert_contains(probe_sections(link), "wants a password");
    assert_contains(probe_sections(textf("%s --password-file %s", link, temp_write("wrong", "x"))),
                    "refuses this password");

    const char *sections = probe_sections(textf("%s --password-file %s", link, right));
    assert_contains(sections, textf("\npassword_file = %s\n", right));
    assert_contains(sections, "; model: ");
    assert_lacks(sections, "sesame");
}
END_TEST

START_TEST(a_gateway_in_telnet_mode_is_named)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-va,pty");
    const uint16_t port = port_reserve();

    gateway_start_telnet("127.0.0.1", port, simulator_link(simulator, "lobby"));
    const struct child *probe = program_run("probe 127.0.0.1:%u --ids 1", port);
    assert_contains(child_log(probe), "Telnet mode");
    assert_contains(child_output(probe), "Telnet mode");
}
END_TEST

START_TEST(a_gateway_that_is_taken_is_quoted)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-va,pty");
    const uint16_t port = port_reserve();
    const struct sockaddr_in address = loopback_address(port);
    const int first_client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    gateway_start("127.0.0.1", port, simulator_link(simulator, "lobby"));
    ck_assert_int_eq(connect(first_client, (const struct sockaddr *)&address, sizeof(address)), 0);
    const struct child *probe = program_run("probe 127.0.0.1:%u --profile agneovo-va", port);
    ck_assert_int_eq(probe->status, 1);
    assert_contains(child_log(probe), "\"Port already in use\" and hangs up");
    assert_lacks(child_log(probe), "Likely causes");
}
END_TEST

static const char *const wrong_usages[][2] = {
    {"127.0.0.0/21", "from /22"},
    {"127.0.0/24", "wrong subnet"},
    {"a.b=127.0.0.1", "wrong name 'a.b'"},
    {"lobby=", "wrong link"},
    {"127.0.0.1 --profile samsung", "samsung-mdc"},
    {"127.0.0.1 --profile agneovo-va", "no TCP port of its own"},
    {"127.0.0.1 127.0.0.2 --baud 9600", "--baud is for serial ports"},
    {"127.0.0.1 --password-file /absent", "cannot use --password-file"},
};

START_TEST(wrong_usage_is_explained)
{
    const struct child *probe = program_run("probe %s", wrong_usages[_i][0]);

    ck_assert_int_eq(probe->status, 2);
    assert_contains(child_log(probe), wrong_usages[_i][1]);
}
END_TEST

START_TEST(a_link_that_does_not_open_ends_it_at_once)
{
    const struct child *probe = program_run("probe %s", temp_path("absent"));

    ck_assert_int_eq(probe->status, 1);
    ck_assert_uint_eq(count_text(child_log(probe), "no such port"), 1);
    assert_lacks(child_log(probe), "Likely causes");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("probe");
    TCase *tcase = e2e_case(suite, "probe");

    tcase_add_test(tcase, a_chain_may_mix_models_and_have_gaps);
    tcase_add_test(tcase, a_model_name_of_any_bytes_stays_a_comment);
    tcase_add_test(tcase, a_relative_path_with_spaces_is_printed_whole);
    tcase_add_test(tcase, links_are_named_and_one_that_fails_spoils_no_other);
    tcase_add_test(tcase, sections_come_in_the_order_of_links_and_ids);
    tcase_add_test(tcase, a_profile_narrows_the_search_to_its_protocol);
    tcase_add_test(tcase, a_password_is_asked_for_and_then_named_by_its_file);
    tcase_add_test(tcase, a_gateway_in_telnet_mode_is_named);
    tcase_add_test(tcase, a_gateway_that_is_taken_is_quoted);
    tcase_add_loop_test(tcase, wrong_usage_is_explained, 0, ARRAY_SIZE(wrong_usages));
    tcase_add_test(tcase, a_link_that_does_not_open_ends_it_at_once);
    return suite;
}
