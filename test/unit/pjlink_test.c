/* What PJLink devices have been seen to say, and what the bridge makes of it. */
#include "base/array.h"
#include "support/harness.h"
#include "support/script.h"

#include <stdio.h>
#include <string.h>

#define BYTES_32 "ääääääääääääääää"
#define BYTES_128 BYTES_32 BYTES_32 BYTES_32 BYTES_32

static const struct {
    const char *request;
    const char *reply;
    const char *property;
    const char *value;
} reports[] = {
    {"POWR ?", "\n%1powr=0\r", "power", "OFF"},
    {"POWR ?", "%1POWR=3\r", "power", "ON"},
    {"POWR ?", "%1POWR=2\r", "power", "OFF"},
    {"POWR ?", "%1POWR=10\r", "power", "null"},
    {"POWR ?", "%1POWR=OK\r%1INPT=11\r%1POWR=0 \r", "power_state", "off"},
    {"2INPT ?", "%2INPT=3a\r", "input", "digital_a"},
    {"2INPT ?", "%2INPT=6Z\r", "input", "internal_z"},
    {"2INPT ?", "%2INPT=71\r", "input", "unknown_0x71"},
    {"2INPT ?", "%2INPT=311\r", "input", "null"},
    {"1INPT ?", "%1INPT=32\r", "input", "digital2"}, /* it says class 2, but refuses %2INPT */
    {"AVMT ?", "%1AVMT=10\r", "backlight_power", "ON"},
    {"AVMT ?", "%1AVMT=11\r", "av_mute", "OFF"},
    {"AVMT ?", "%1AVMT=41\r", "mute", "null"},
    {"ERST ?", "%1ERST=000002\r", "other_status", "error"},
    {"ERST ?", "%1ERST=2000\r", "fan_status", "null"},
    {"LAMP ?", "%1LAMP=1 1 2 0 3 0 70000 1\r", "lamp_hours_4", "70000"},
    {"LAMP ?", "%1LAMP=1200 1\r", "lamp_hours_2", "null"},
    {"LAMP ?", "%1LAMP=12x0 1\r", "lamp_hours", "null"},
    {"LAMP ?", "%1LAMP=123456 1\r", "lamp_hours", "null"},
    {"IRES ?", "%2IRES=-\r", "signal_resolution", "none"},
    {"IRES ?", "%2IRES=*\r", "signal_resolution", "unknown"},
    {"IRES ?", "%2IRES=1280 x 800\r", "signal", "ON"},
    {"IRES ?", "%2IRES=1280 x 800\r", "signal_resolution", "1280x800"},
    {"IRES ?", "%2IRES= 1920*1080@60Hz\r", "signal_resolution", "1920x1080"},
    {"IRES ?", "%2IRES=0 X 0\r", "signal", "OFF"},
    {"IRES ?", "%2IRES= - \r", "signal", "OFF"},
    {"IRES ?", "%2IRES=1080p 60\r", "signal_resolution", "null"},
    {"NAME ?", "%1NAME= ERR3\r", "device_name", "null"},
    {"IRES ?", "%2IRES=\r", "signal", "null"},
    {"CLSS ?", "%1CLSS=Class\r", "pjlink_class", "1"},
    {"NAME ?", "%1NAME=OK\r", "device_name", "OK"},
    {"NAME ?", "%1NAME=ERR5\r", "device_name", "ERR5"},
    {"NAME ?", "%1NAME=err1\r", "device_name", "null"},
    {"NAME ?", "%1NAME=H\xF6rsaal\t\xEF\xBF\xBF\r", "device_name", "H?rsaal????"},
    {"NAME ?", "%1NAME=" BYTES_32 BYTES_32 "\r", "device_name", BYTES_32 BYTES_32},
    {"RLMP ?", "%2RLMP=" BYTES_128 "\r", "lamp_model", BYTES_128},
};

START_TEST(a_report_gives_its_value_or_null)
{
    struct script *script = script_new();

    script_answer(script, reports[_i].request, reports[_i].reply);
    script_run(script, 10000);
    ck_assert_str_eq(script_state(script, reports[_i].property), reports[_i].value);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);
}
END_TEST

static const struct {
    const char *reply;
    const char *verdict;
} refusals[] = {
    {"%1AVMT=ERR1\r", "NAV unsupported"},
    {"%1AVMT=ERR2\r", "NACK bad_value"},
    {"%1AVMT=ERR3\r", "NAV refused"},
    {"%1AVMT=ERR4\r", "NAV refused"},
};

START_TEST(a_refused_picture_mute_keeps_its_row_and_never_cuts_the_sound)
{
    struct script *script = script_new();

    script_answer(script, "AVMT ?", "%1AVMT=30\r");
    script_answer(script, "AVMT 11", refusals[_i].reply);
    script_run(script, 10000);
    ck_do(script, "backlight_power", "OFF", refusals[_i].verdict);
    ck_assert_int_eq(script->result.code, _i + 1);
    script_run(script, 10000);
    ck_assert_str_eq(script_state(script, "backlight_power"), "ON");
    assert_lacks(script->sent, "AVMT 31");
}
END_TEST

START_TEST(one_mute_is_read_back_into_all_three)
{
    struct script *script = script_new();

    script_answer(script, "AVMT ?", "%1AVMT=30\r");
    script_answer(script, "AVMT 31", "%1AVMT=OK\r");
    script_run(script, 10000);
    script_answer(script, "AVMT ?", "%1AVMT=31\r");
    ck_do(script, "av_mute", "ON", "ACK");
    script_run(script, 1000);
    ck_assert_str_eq(script_state(script, "mute"), "ON");
    ck_assert_str_eq(script_state(script, "backlight_power"), "OFF");
}
END_TEST

static const char *const class_1_replies[] = {"%1CLSS=1\r", "%1CLSS=Version1\r", "%1CLSS=ERR1\r"};

START_TEST(a_class_1_device_is_sent_nothing_of_class_2)
{
    struct script *script = script_new();

    script_answer(script, "CLSS", class_1_replies[_i]);
    script_answer(script, "INPT ?", "%1INPT=11\r");
    script_answer(script, "INPT 31", "%1INPT=OK\r");
    script_run(script, 10000);
    script_answer(script, "INPT ?", "%1INPT=31\r");
    ck_do(script, "input", "digital1", "ACK");
    ck_do(script, "input", "digital_a", "NAV unsupported");
    ck_do(script, "freeze", "ON", "NAV unsupported");
    ck_do(script, "key", "volume_up", "NAV unsupported");
    assert_contains(script->sent, "%1INST ?");
    assert_contains(script->notes, "does not report class 2");
    assert_lacks(script->notes, "manual's table");
    assert_lacks(script->sent, "%2");
}
END_TEST

START_TEST(a_class_that_is_withheld_in_standby_is_asked_for_again)
{
    struct script *script = script_new();

    script->display.poll_interval_ms = 5000;
    script_answer(script, "POWR ?", "%1POWR=0\r");
    script_answer(script, "CLSS", "%1CLSS=ERR3\r");
    script_answer(script, "SNUM", "%2SNUM=X1\r");
    script_run(script, 20000);
    assert_lacks(script->sent, "%2");
    script_answer(script, "POWR ?", "%1POWR=1\r");
    script_answer(script, "CLSS", "%1CLSS=2\r");
    script_run(script, 20000);
    ck_assert_str_eq(script_state(script, "serial"), "X1");
    ck_assert_str_eq(script_state(script, "pjlink_class"), "2");
}
END_TEST

START_TEST(a_device_that_withholds_even_power_is_online_and_can_be_switched_on)
{
    struct script *script = script_new();

    script_answer(script, "POWR ?", _i ? "%1POWR=ERR4\r" : "%1POWR=ERR3\r");
    script_answer(script, "ERST ?", "%1ERST=020000\r");
    script_answer(script, "POWR 1", "%1POWR=OK\r");
    script_run(script, 20000);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);
    ck_assert_str_eq(script_state(script, "lamp_status"), "error");
    ck_do(script, "power", "ON", "ACK");
}
END_TEST

START_TEST(on_is_held_while_it_cools_and_sent_as_soon_as_that_ends)
{
    struct script *script = script_new();

    script_answer(script, "POWR ?", "%1POWR=0\r");
    script_run(script, 10000);
    script_answer(script, "POWR ?", "%1POWR=2\r");
    script_answer(script, "POWR 1", "%1POWR=ERR3\r");
    script_submit(script, "power", "ON");
    script_run(script, 4000);
    ck_assert_str_eq(script_state(script, "power_state"), "cooling");
    ck_assert_uint_eq(count_text(script->sent, "POWR 1"), 1);

    script_answer(script, "POWR ?", "%1POWR=0\r");
    script_answer(script, "POWR 1", "%1POWR=OK\r");
    script_run(script, 2000);
    ck_assert_uint_eq(count_text(script->sent, "POWR 1"), 2);
    ck_assert_str_eq(script_state(script, "power"), "ON");
}
END_TEST

START_TEST(after_a_timeout_the_next_command_waits_only_for_a_new_connection)
{
    struct script *script = script_new();

    script_answer(script, "SVOL", SILENCE);
    script_answer(script, "AVMT 31", "%1AVMT=OK\r");
    script_run(script, 10000);
    ck_do(script, "key", "volume_up", "TIMEOUT");
    ck_do(script, "av_mute", "ON", "ACK");
    ck_assert_int_lt(script->result.elapsed_ms, 1000);
    assert_contains(script->sent, "%2SVOL 1\r-+");
}
END_TEST

static const char *listed(const struct script *script)
{
    static char text[1024];
    size_t used = 0;

    ck_assert_ptr_nonnull(script->inputs);
    for (size_t i = 0; i < script->inputs->count; i++) {
        used += (size_t)snprintf(text + used, sizeof(text) - used, "%X=%s ",
                                 script->inputs->at[i].code, script->inputs->at[i].label);
    }
    return text;
}

START_TEST(the_inputs_are_listed_and_named_once_and_others_are_refused)
{
    struct script *script = script_new();

    script->display.poll_interval_ms = 5000;
    script_answer(script, "%2INST", "%2INST=32 11 3g 32 99\r");
    script_answer(script, "INNM", "%2INNM=ERR2\r");
    script_answer(script, "INNM ?32", "%2INNM=HDMI 1\r");
    script_answer(script, "INNM ?3G", "%2INNM=Slot\r");
    script_run(script, 120000);
    ck_assert_str_eq(listed(script), "32=HDMI 1 11= 3347=Slot ");
    ck_assert_uint_eq(count_text(script->sent, "INST"), 1);

    ck_do(script, "input", "digital1", "NACK bad_value");
    assert_contains(script->result.message, "digital2, rgb1");
    assert_lacks(script->sent, "INPT 31");
}
END_TEST

START_TEST(a_refused_list_falls_back_to_class_1)
{
    struct script *script = script_new();

    script_answer(script, "%1INST", "%1INST=11 31\r");
    script_run(script, 10000);
    ck_assert_str_eq(listed(script), "11= 31= ");
    assert_lacks(script->sent, "INNM");
}
END_TEST

START_TEST(a_list_that_is_withheld_is_asked_for_again)
{
    struct script *script = script_new();

    script->display.poll_interval_ms = 5000;
    script_answer(script, "POWR ?", _i ? "%1POWR=1\r" : "%1POWR=0\r");
    script_answer(script, "INST", _i == 2 ? SILENCE : "%2INST=ERR3\r");
    script_run(script, 60000);
    ck_assert_ptr_null(script->inputs);
    ck_assert_uint_le(count_text(script->sent, "INST"), _i ? 3 : 1);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);

    script_answer(script, "POWR ?", "%1POWR=1\r");
    script_answer(script, "INST", "%2INST=21\r");
    script_run(script, 60000);
    ck_assert_str_eq(listed(script), "21= ");
}
END_TEST

START_TEST(a_list_may_hold_50_inputs)
{
    struct script *script = script_new();
    char reply[FRAME_MAX] = "%2INST=";

    for (int i = 0; i < 50; i++) {
        snprintf(reply + strlen(reply), 4, "%d%c%c", 1 + i / 25, 'A' + i % 25, i < 49 ? ' ' : '\r');
    }
    script_answer(script, "%2INST", reply);
    script_run(script, 10000);
    ck_assert_uint_eq(script->inputs->count, 50);
    ck_assert_uint_eq(script->inputs->at[49].code, '2' << 8 | 'Y');
}
END_TEST

START_TEST(the_key_inputs_replaces_the_list)
{
    struct script *script = script_new();

    script->display.inputs_given = true;
    script_run(script, 10000);
    assert_lacks(script->sent, "INST");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("PJLink");
    TCase *tcase = e2e_case(suite, "replies");

    tcase_add_loop_test(tcase, a_report_gives_its_value_or_null, 0, ARRAY_SIZE(reports));
    tcase_add_loop_test(tcase, a_refused_picture_mute_keeps_its_row_and_never_cuts_the_sound, 0,
                        ARRAY_SIZE(refusals));
    tcase_add_test(tcase, one_mute_is_read_back_into_all_three);
    tcase_add_loop_test(tcase, a_class_1_device_is_sent_nothing_of_class_2, 0,
                        ARRAY_SIZE(class_1_replies));
    tcase_add_test(tcase, a_class_that_is_withheld_in_standby_is_asked_for_again);
    tcase_add_loop_test(tcase, a_device_that_withholds_even_power_is_online_and_can_be_switched_on,
                        0, 2);
    tcase_add_test(tcase, on_is_held_while_it_cools_and_sent_as_soon_as_that_ends);
    tcase_add_test(tcase, after_a_timeout_the_next_command_waits_only_for_a_new_connection);
    tcase_add_test(tcase, the_inputs_are_listed_and_named_once_and_others_are_refused);
    tcase_add_test(tcase, a_refused_list_falls_back_to_class_1);
    tcase_add_loop_test(tcase, a_list_that_is_withheld_is_asked_for_again, 0, 3);
    tcase_add_test(tcase, a_list_may_hold_50_inputs);
    tcase_add_test(tcase, the_key_inputs_replaces_the_list);
    return suite;
}
