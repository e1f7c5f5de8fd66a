/* `probe` of a host or a subnet, at the displays' own ports: each in a network of its own. */
#include "codecs/profile.h"
#include "support/gateway.h"
#include "support/namespace.h"
#include "support/simulator.h"

#include <string.h>
#include <unistd.h>

/* ser2net resolves no address on a machine that has only 127.0.0.1. */
#define AN_ADDRESS "address add 192.0.2.1/32 dev lo\n"

static bool needs_lan_port(const struct profile *profile)
{
    return profile_needs_tcp(profile) || profile->login != NULL;
}

/* The simulator listens on 127.0.0.1 only, so ser2net gives it any other address. */
static struct simulator *start_at_own_port(const struct profile *profile, const char *host)
{
    if (needs_lan_port(profile)) {
        ck_assert_str_eq(host, "127.0.0.1");
        return simulator_start("d=%s,tcp=%u", profile->name, profile->tcp_port);
    }
    struct simulator *simulator = simulator_start("d=%s,pty", profile->name);

    gateway_start(host, profile->tcp_port, simulator_link(simulator, "d"));
    return simulator;
}

static unsigned host_number(size_t profile)
{
    return needs_lan_port(profiles[profile]) ? 1 : 254 - (unsigned)profile;
}

START_TEST(a_subnet_yields_every_profile_at_its_own_port)
{
    size_t count = 0;

    namespace_enter(AN_ADDRESS);
    for (size_t i = 0; profiles[i]; i++) {
        if (profiles[i]->tcp_port != 0) {
            start_at_own_port(profiles[i], textf("127.0.0.%u", host_number(i)));
            count++;
        }
    }
    const struct child *probe = program_run("probe shop=127.0.0.77/24");
    const char *sections = child_output(probe);

    ck_assert_int_eq(probe->status, 0);
    ck_assert_uint_eq(count_text(sections, "[display "), count);
    for (size_t i = 0; profiles[i]; i++) {
        if (profiles[i]->tcp_port != 0) {
            assert_contains(sections, textf("[display shop-%u]", host_number(i)));
            assert_contains(sections,
                            textf("profile = %s\nlink = tcp://127.0.0.%u:%u\n", profiles[i]->name,
                                  host_number(i), profiles[i]->tcp_port));
        }
    }
    assert_config_loads(sections);
    assert_lacks(sections, "guess");
    assert_lacks(sections, "mac = ");
    assert_contains(child_log(probe), textf(" ports done, %zu found\n", count));
    assert_lacks(child_log(probe), "refused");
}
END_TEST

START_TEST(a_subnet_without_displays_gets_one_line_even_with_few_open_files)
{
    namespace_enter("");
    struct child *probe =
        child_start("probe", "prlimit --nofile=64 " PROGRAM " probe 127.0.4.0/22");

    ck_assert_int_eq(child_wait(probe), 1);
    assert_contains(child_log(probe), "127.0.4.0/22: no display found");
    ck_assert_uint_eq(count_text(child_log(probe), "display2mqtt probe: "), 1);
}
END_TEST

START_TEST(a_host_has_errors_about_its_ports_only_without_a_find)
{
    namespace_enter(AN_ADDRESS);
    const struct child *in_vain = program_run("probe 127.0.0.1");

    ck_assert_int_eq(in_vain->status, 1);
    assert_contains(child_log(in_vain), ":5000: connection refused");
    assert_contains(child_log(in_vain), ":4352: connection refused");

    struct simulator *simulator = start_at_own_port(profile_find("agneovo-vw"), "127.0.0.1");
    const struct child *probe = program_run("probe 127.0.0.1 --ids 1");

    ck_assert_int_eq(probe->status, 0);
    assert_contains(child_output(probe), "agneovo-vw\nlink = tcp://127.0.0.1:42552\n");
    assert_lacks(child_log(probe), ":5000");
    assert_no_offences(simulator);
}
END_TEST

START_TEST(a_host_with_two_protocols_gets_two_names_and_a_hint)
{
    namespace_enter("");
    simulator_start("a=samsung-mdc,tcp=1515 b=pjlink,tcp=4352");
    const char *sections = child_output(program_run("probe 127.0.0.1 --ids 1"));

    ck_assert_uint_eq(count_text(sections, "[display "), 2);
    ck_assert_uint_eq(count_text(sections, "keep one section"), 1);
    assert_config_loads(sections);
}
END_TEST

START_TEST(the_mac_address_is_filled_in_for_a_displays_own_port)
{
    namespace_enter("link add display address 02:00:00:00:00:07 type veth peer name computer\n"
                    "address add 192.0.2.7/24 dev display\nlink set display up\n");
    struct simulator *simulator = simulator_start("w=samsung-mdc:1-2,pty other=agneovo-qm,pty");

    gateway_start("192.0.2.7", 1515, simulator_link(simulator, "w-1"));
    gateway_start("192.0.2.7", 4001, simulator_link(simulator, "other"));

    /* The displays stay behind, and the other end of their cable follows the test. */
    namespace_enter("");
    ck_assert_int_eq(child_wait(child_start("ip", "nsenter -n -t %d ip link set computer netns %d",
                                            simulator->child->pid, getpid())),
                     0);
    namespace_change("address add 192.0.2.1/24 dev computer\nlink set computer up\n");

    const char *sections = child_output(program_run("probe 192.0.2.7 192.0.2.7:4001 --ids 1-2"));
    ck_assert_uint_eq(count_text(sections, "[display "), 3);
    assert_contains(sections, ":1515\nid = 1\nmac = 02:00:00:00:00:07\n");
    ck_assert_uint_eq(count_text(sections, "mac = "), 1);
    assert_config_loads(sections);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("probe of a network");
    TCase *tcase = e2e_case(suite, "network");

    tcase_add_test(tcase, a_subnet_yields_every_profile_at_its_own_port);
    tcase_add_test(tcase, a_subnet_without_displays_gets_one_line_even_with_few_open_files);
    tcase_add_test(tcase, a_host_has_errors_about_its_ports_only_without_a_find);
    tcase_add_test(tcase, a_host_with_two_protocols_gets_two_names_and_a_hint);
    tcase_add_test(tcase, the_mac_address_is_filled_in_for_a_displays_own_port);
    return suite;
}
