/* The command line itself, and what needs no broker and no display. */
#include "base/array.h"
#include "support/e2e.h"
#include "support/each_profile.h"

#include <stdlib.h>
#include <string.h>

#define EXAMPLE "conf/display2mqtt.ini"

static const char *const commands[] = {"run",  "check", "profiles", "get",   "set",
                                       "save", "apply", "diff",     "probe", "status"};

static const char *output_of(const char *arguments)
{
    const struct child *run = program_run("%s", arguments);

    ck_assert_msg(run->status == 0, "%s: %s", arguments, child_log(run));
    return child_output(run);
}

START_TEST(every_command_has_help_with_an_example)
{
    const char *help = output_of(textf("%s --help", commands[_i]));
    const char *example = strstr(help, "\nExample");

    assert_contains(help, textf("Usage: display2mqtt %s", commands[_i]));
    ck_assert_str_eq(output_of(textf("help %s", commands[_i])), help);
    ck_assert_ptr_nonnull(example);
    assert_contains(example, textf("  display2mqtt %s", commands[_i]));
    assert_contains(output_of("--help"), textf("\n  %s ", commands[_i]));
}
END_TEST

START_TEST(the_version_is_shown)
{
    ck_assert_str_eq(output_of("--version"), "display2mqtt " VERSION "\n");
}
END_TEST

static const struct {
    const char *arguments;
    const char *said;
} misuses[] = {
    {"", "Usage: display2mqtt COMMAND"},
    {"staus", "did you mean 'status'?"},
    {"check --confg x", "did you mean '--config'?"},
    {"check -c", "-c needs a value"},
    {"check -c a --config=b", "--config is given twice"},
    {"-c site.ini check", "a command must come before '-c'"},
    {"--verison", "did you mean '--version'?"},
    {"check site.ini", "unexpected argument 'site.ini'; a config file goes after -c"},
    {"profiles -c site.ini", "unknown option '-c'\n"},
    {"check -c absent.ini", "absent.ini: cannot read the config: No such file"},
    {"profiles --inputs", "--inputs needs a PROFILE"},
    {"profiles --json=yes", "--json takes no value"},
    {"profiles -- --json", "unknown profile '--json'"},
    {"profiles iiyama-extnded", "did you mean 'iiyama-extended'?"},
    {"status -c absent.ini", "absent.ini: cannot read the config"},
    {"status --base 'displays/#'", "--base takes a topic"},
    {"status --base shop+", "--base takes a topic"},
};

START_TEST(wrong_usage_exits_2_and_says_why)
{
    const struct child *run = program_run("%s", misuses[_i].arguments);

    ck_assert_int_eq(run->status, 2);
    ck_assert_str_eq(child_output(run), "");
    assert_contains(child_log(run), misuses[_i].said);
}
END_TEST

START_TEST(an_output_that_cannot_be_written_is_a_failure)
{
    const struct child *run = program_run("profiles >/dev/full");

    ck_assert_int_eq(run->status, 1);
    assert_contains(child_log(run), "cannot write the output");
}
END_TEST

START_TEST(check_accepts_the_example_as_shipped)
{
    const struct child *run = program_run("check -c " EXAMPLE);

    ck_assert_int_eq(run->status, 0);
    assert_contains(child_log(run), "warning: " EXAMPLE ": no display is configured");
    assert_contains(child_output(run), "host = localhost\nport = 1883\n");
}
END_TEST

START_TEST(what_check_prints_gives_the_same_settings_again)
{
    const char *path = temp_path("all.ini");

    /* Every commented line of the example, but for those that name files. */
    child_wait(child_start("sed", "sed -E '/_file =/d; s/^;([^ ])/\\1/' " EXAMPLE " >%s", path));
    const struct child *run = program_run("check -c %s", path);
    const char *settings = child_output(run);

    ck_assert_str_eq(child_log(run), "");
    assert_contains(settings, "password = (hidden)\n");
    assert_lacks(settings, "change me");
    assert_contains(settings,
                    "[display lobby]\nprofile = agneovo-qm\nlink = tcp://lobby.example:5000\n");
    assert_contains(settings, "input_labels = hdmi1: Signage player, hdmi2: Laptop\n");
    assert_contains(settings, "keep_input = hdmi1\ncommand_gap = 50ms\ntimeout = 500ms\n");
    assert_contains(settings, "mac = 02:00:5e:10:00:01\nwake_address = 255.255.255.255:9\n");
    assert_contains(settings, "id = broadcast\n");
    ck_assert(
        strcmp(output_of(textf("check -c %s", temp_write("again.ini", settings))), settings) == 0);
}
END_TEST

START_TEST(check_reports_each_error_with_file_and_line)
{
    const char *path = temp_write("wrong.ini", "[mqtt]\nprot = 1\n[display a]\n");
    const struct child *run = program_run("check --config=%s", path);

    ck_assert_int_eq(run->status, 2);
    ck_assert_str_eq(child_output(run), "");
    ck_assert_str_eq(child_log(run),
                     textf("%s:2: unknown key 'prot' in [mqtt]; did you mean 'port'?\n"
                           "%s:3: [display a] is empty; it needs a profile and a link\n",
                           path, path));
}
END_TEST

static cJSON *json_of(const char *arguments)
{
    cJSON *json = cJSON_Parse(output_of(arguments));

    ck_assert_ptr_nonnull(json);
    return json;
}

START_TEST(profiles_lists_every_property_of_a_model)
{
    const char *name = profiles[_i]->name;
    const int count = (int)profiles[_i]->property_count;
    cJSON *one = json_of(textf("profiles %s --json", name));
    cJSON *all = json_of("profiles --json");

    assert_contains(output_of("profiles"), textf("\n%s ", name));
    ck_assert_int_eq((int)count_text(output_of(textf("profiles %s", name)), "\n"), 1 + count);
    ck_assert_int_eq(cJSON_GetArraySize(one), count);
    ck_assert(cJSON_Compare(one, cJSON_GetObjectItem(all, name), true));
    cJSON_Delete(one);
    cJSON_Delete(all);
}
END_TEST

START_TEST(profiles_gives_sources_and_input_codes)
{
    const char *inputs = output_of("profiles samsung-mdc --inputs");

    assert_contains(output_of("profiles"), "0-253, 255, broadcast");
    assert_contains(output_of("profiles"), "  manual, captures, clients\n");
    assert_contains(inputs, "\nhdmi1               21    rw\n");
    assert_contains(inputs, "\nhdmi1               22    r\n");
}
END_TEST

START_TEST(profiles_names_the_values)
{
    const char *table = output_of("profiles AGNeovo-VA");

    assert_contains(table, "number    rw      0 to 30\n");
    assert_contains(table, "enum      rw      hdmi1, hdmi2, hdmi3, usb\n");
    assert_contains(table, "action    w       PRESS (needs allow_destructive)\n");
    assert_contains(output_of("profiles agneovo-va --json"),
                    "\"volume\":{\"type\":\"number\",\"access\":\"rw\",\"min\":0,\"max\":30");
}
END_TEST

START_TEST(a_link_that_never_opens_ends_even_power_on_with_the_cause)
{
    const struct child *run = program_run(
        "set --profile agneovo-qm --link 127.0.0.1:%u power=ON volume=1", port_reserve());

    ck_assert_int_eq(run->status, 1);
    assert_contains(child_log(run), "connection refused");
    ck_assert_uint_eq(count_text(child_log(run), "\n"), 1);

    run = program_run("get --profile agneovo-qm --link %s", temp_path("gone"));
    ck_assert_int_eq(run->status, 1);
    assert_contains(child_log(run), "no such port");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("usage");
    TCase *tests = e2e_case(suite, "usage");

    tcase_add_loop_test(tests, every_command_has_help_with_an_example, 0, ARRAY_SIZE(commands));
    tcase_add_test(tests, the_version_is_shown);
    tcase_add_loop_test(tests, wrong_usage_exits_2_and_says_why, 0, ARRAY_SIZE(misuses));
    tcase_add_test(tests, an_output_that_cannot_be_written_is_a_failure);
    tcase_add_test(tests, a_link_that_never_opens_ends_even_power_on_with_the_cause);
    tcase_add_test(tests, check_accepts_the_example_as_shipped);
    tcase_add_test(tests, what_check_prints_gives_the_same_settings_again);
    tcase_add_test(tests, check_reports_each_error_with_file_and_line);
    tcase_add_profile_test(tests, profiles_lists_every_property_of_a_model, NULL);
    tcase_add_test(tests, profiles_gives_sources_and_input_codes);
    tcase_add_test(tests, profiles_names_the_values);
    return suite;
}
