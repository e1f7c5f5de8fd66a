/* The habits and offences of the simulated makes that speak lines of text. */
#include "support/sim_lab.h"

#define SONY_GET(code) "*SE" code "################\n"
#define SONY_ON "*SAPOWR0000000000000001\n"

/* What arrives after so long, and not a millisecond earlier. */
static const char *after(int64_t duration_ms)
{
    lab.now_ms += duration_ms - 1;
    ck_assert_str_eq(lab_take(), "");
    ck_assert_int_eq(sim_bus_next_ms(lab.bus), ++lab.now_ms);
    lab_take();
    return (const char *)lab.reply;
}

static const char *unasked(const char *name, const char *text)
{
    lab_set(name, text);
    lab_take();
    return (const char *)lab.reply;
}

static void start_in_standby(const char *profile)
{
    lab_start(profile);
    unasked("power", "OFF");
    lab.pause_ms = 250;
}

START_TEST(sony_errs_while_it_starts)
{
    start_in_standby("sony-bravia");
    lab_dial();
    ck_says("*SCPOWR0000000000000001\n", "*SAPOWR0000000000000000\n*SNPOWR0000000000000001\n");
    ck_says(SONY_GET("POWR"), SONY_ON);
    ck_says(SONY_GET("VOLU"), "*SAVOLUFFFFFFFFFFFFFFFF\n");
    lab.now_ms += 5000;
    ck_says(SONY_GET("VOLU"), "*SAVOLU0000000000000018\n");
    ck_says("*SEMADReth0############\n", "*SAMADR02005E000153####\n");
    lab_expect_no_offence();
    ck_says("*SCVOLU20\n", "*SAVOLUFFFFFFFFFFFFFFFF\n");
    lab_expect_one_offence(SIM_MALFORMED);
}
END_TEST

START_TEST(sony_may_speak_before_its_answer)
{
    lab_start("sony-bravia");
    lab_key("chatty", "");
    ck_assert_str_eq(lab_dial(), "*SNPOWR0000000000000001\n*SNVOLU0000000000000018\n");
    ck_says(SONY_GET("POWR"), "*SNPOWR0000000000000001\n*SNVOLU0000000000000018\n" SONY_ON);
    ck_assert_str_eq(unasked("input", "component"), "*SNINPT0000000400000001\n");
}
END_TEST

START_TEST(a_pn_says_wait_and_must_be_left_alone)
{
    lab_start("sharp-pn");
    ck_says("INPS0013\r\n", "WAIT\r\n");
    ck_assert_str_eq(after(3000), "OK\r\n");
    lab_expect_no_offence();
    ck_says("INPS0010\r", "WAIT\r\n");
    lab.pause_ms = 1000;
    lab_basic("VOLM????\r");
    lab_expect_one_offence(SIM_OVERLAP);
}
END_TEST

START_TEST(a_pn_has_its_own_codes_and_refusals)
{
    lab_start("sharp-pn");
    lab_key("quick", "");
    lab_key("av_inputs", "");
    ck_says("INPS0013\r", "ERR\r\n");
    ck_says("INPS0012\r", "WAIT\r\nOK\r\n");
    ck_says("INPS????\r", "12\r\n");
    ck_assert_str_eq(sim_get(lab.display, "input"), "hdmi2");
    ck_says("ERRT????\r", "37,42\r\n");
    lab_set("power_state", "power_save");
    ck_says("POWR????\r", "2\r\n");
    lab_fault((struct sim_fault){SIM_REFUSE, .amount = 1, .times = 1});
    ck_says("VOLM????\r", "LOCKED\r\n");
    lab_expect_no_offence();
    ck_says("VOLM20  \r", "ERR\r\n");
    lab_expect_one_offence(SIM_MALFORMED);
}
END_TEST

START_TEST(an_aquos_toggles_and_wakes_through_one_port)
{
    lab_start("sharp-aquos");
    lab_key("mode_locks", "");
    ck_says("MUTE0   \r", "OK\r");
    ck_says("MUTE????\r", "1\r");
    ck_says("RSPW2   \r", "OK\r");
    ck_says("POWR0   \r", "OK\r");
    ck_says("POWR1   \r", "ERR\r");
    lab_set("remote_wake", "serial");
    ck_says("POWR1   \r", "OK\r");
    lab_expect_no_offence();
    ck_says("VOLM0020\r", "ERR\r");
    lab_expect_one_offence(SIM_MALFORMED);
}
END_TEST

START_TEST(viewsonic_reports_what_is_changed_by_hand)
{
    lab_start("viewsonic");
    ck_says("801s5030\r", "401+\r");
    ck_assert_str_eq(unasked("volume", "7"), "801rf007\r");
    ck_assert_str_eq(unasked("signal", "OFF"), "");
    ck_assert_str_eq(unasked("input", "android"), "801rj00A\r");
    lab_set("temperature", "-5");
    ck_says("801g0000\r", "801r0-05\r");
    ck_says("801g1000\r", "201r1002468");
    ck_assert_uint_eq(lab.reply_size, 32);
    lab_key("chatty", "");
    ck_says("801gl000\r", "601p1A\r801rf007\r801rl001\r");
    lab_expect_no_offence();
}
END_TEST

START_TEST(only_the_first_viewsonic_answers_a_broadcast)
{
    lab_start("viewsonic");
    struct sim_display *second = sim_bus_add(lab.bus, "viewsonic", 2);

    ck_says("899s\"014\r", "401+\r");
    ck_assert_str_eq(sim_get(second, "input"), "hdmi2");
    lab.pause_ms = 1499;
    ck_says("802gj000\r", "");
    ck_says("802gj000\r", "802rj114\r");
    lab_expect_no_offence();
}
END_TEST

START_TEST(benq_blocks_even_power_while_it_cools)
{
    lab_start("benq-projector");
    lab_key("second_off", "");
    lab_dial();
    lab.pause_ms = 1000;
    ck_says("\r*pow=off#\r", "*POW=OFF#\r\n");
    ck_says("\r*pow=?#\r", "*POW=ON#\r\n");
    ck_says("\r*pow=off#\r", "*POW=OFF#\r\n");
    ck_says("\r*pow=?#\r", "*POW=Block item#\r\n");
    ck_says("\r*pow=on#\r", "*Block item#\r\n");
    lab.now_ms += 60000;
    ck_says("\r*pow=?#\r", "*POW=OFF#\r\n");
    lab_expect_no_offence();
}
END_TEST

START_TEST(benqs_levels_move_by_steps)
{
    lab_start("benq-projector");
    ck_says("\r", ">");
    ck_says("*bri=+#\r", "*bri=+#\r\r\n*BRI=+#\r\n");
    lab_key("x3000i", "");
    ck_says("\r*bri=?#\r", ">\r\r\n*BRI=50#\r\n");
    lab_dial();
    lab_key("steps_only", "");
    lab_key("mx613st", "");
    ck_says("\r*vol=3#\r", "*Unsupported item#\r\n");
    ck_says("\r*mute=on#\r", "*MUTE=ON#\r\n");
    ck_says("\r*mute=on#\r", "*Illegal format#\r\n");
    ck_says("\r*enter#\r", "*ENTER#\r\n");
    ck_assert_int_eq(sim_writes(lab.display, "key/ok"), 1);
    lab_expect_no_offence();
    ck_says("\r*bri=20#\r", "*Unsupported item#\r\n");
    lab_expect_one_offence(SIM_UNDEFINED);
}
END_TEST

START_TEST(epsons_colon_comes_after_an_events)
{
    start_in_standby("epson");
    lab_dial();
    lab_send_bytes("ESC/VP.net\x10\x03\0\0\0\0", 16);
    lab_take();
    ck_says("PWR ON\r", "IMEVENT=0001 02 00000000 00000000 T1 F1\r:");
    ck_assert_str_eq(after(40000), ":IMEVENT=0001 03 00000000 00000000 T1 F1\r:");
    ck_says("SOURCE A0\r", "");
    ck_assert_str_eq(after(5000), ":");
    lab_expect_no_offence();
}
END_TEST

START_TEST(epsons_levels_fall_on_steps)
{
    lab_start("epson");
    ck_says("\r", ":");
    ck_says("VOL 70\r", ":");
    ck_says("VOL?\r", "VOL=73\r:");
    ck_says("VOL 255\r", ":");
    ck_says("VOL?\r", "VOL=243\r:");
    ck_says("BRIGHT 101\r", ":");
    ck_says("BRIGHT?\r", "BRIGHT=100\r:");
    ck_says("ERR?\r", "ERR=00\r:");
    lab_set("power", "OFF");
    ck_says("PWR?\r", "PWR=04\r:");
    ck_says("LAMP?\r", "LAMP=1234 567\r:");
    lab_expect_no_offence();
    ck_says("VOL?\r", "ERR\r:");
    lab_expect_one_offence(SIM_IN_STANDBY);
}
END_TEST

START_TEST(optoma_tells_of_its_warming)
{
    start_in_standby("optoma");
    lab_key("password", "1234");
    ck_says("~0000 1\r", "F\r");
    ck_says("~0000 1 ~1234\r", "INFO1\r");
    ck_assert_str_eq(after(6000), "P\r");
    ck_assert_str_eq(after(14000), "INFO24\r");
    ck_says("~0112 15\r", "P\r");
    ck_says("~01121 1\r", "OK8\r");
    ck_says("~02121 1\r", "");
    ck_says("~01108 1\r", "OK0842\r");
    lab_expect_no_offence();
}
END_TEST

START_TEST(optoma_wants_a_gap_only_on_its_lan_port)
{
    lab_start("optoma");
    lab_key("telnet", "");
    lab_key("ignores_id_0", "");
    lab_key("status_before_report", "");
    lab_key("prompt", "false");
    lab.pause_ms = 100;
    ck_says("~00125 1\r", "P\rOK-3\r");
    ck_says("~00125 1\r", "P\rOK-3\r");
    ck_assert_str_eq(lab_dial(), "\xFF\xFB\x01\xFF\xFB\x03");
    lab.now_ms += 100;
    ck_says("~00125 1\r", "");
    lab_expect_no_offence();
    ck_says("~01125 1\r", "P\rOK-3\r");
    lab_expect_one_offence(SIM_TOO_EARLY);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim lines");
    TCase *tcase = lab_case(suite, "lines");

    tcase_add_test(tcase, sony_errs_while_it_starts);
    tcase_add_test(tcase, sony_may_speak_before_its_answer);
    tcase_add_test(tcase, a_pn_says_wait_and_must_be_left_alone);
    tcase_add_test(tcase, a_pn_has_its_own_codes_and_refusals);
    tcase_add_test(tcase, an_aquos_toggles_and_wakes_through_one_port);
    tcase_add_test(tcase, viewsonic_reports_what_is_changed_by_hand);
    tcase_add_test(tcase, only_the_first_viewsonic_answers_a_broadcast);
    tcase_add_test(tcase, benq_blocks_even_power_while_it_cools);
    tcase_add_test(tcase, benqs_levels_move_by_steps);
    tcase_add_test(tcase, epsons_colon_comes_after_an_events);
    tcase_add_test(tcase, epsons_levels_fall_on_steps);
    tcase_add_test(tcase, optoma_tells_of_its_warming);
    tcase_add_test(tcase, optoma_wants_a_gap_only_on_its_lan_port);
    return suite;
}
