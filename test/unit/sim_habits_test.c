/* How the simulated Samsung, LG, Philips, ProLite, NEC and PJLink units behave beyond one frame. */
#include "base/array.h"
#include "codecs/profile.h"
#include "support/sim_lab.h"

#include <stdio.h>
#include <string.h>

#define MDC_GET_INPUT "AA 14 01 00 15"
#define MDC_GET_POWER "AA 11 01 00 12"
#define MDC_MUTE "AA 13 01 01 01 16"
#define MD5_PROOF "5d8409bc1c3fa39749434aa3a5c38682" /* the specification's example */

/* Frames a message of this type for ID 1, and returns the reply's. */
static const char *nec(char type, const char *message)
{
    char frame[LAB_TEXT_SIZE];
    const size_t size = (size_t)snprintf(frame, sizeof frame,
                                         "\001"
                                         "0A0%c%02zX\2%s\3",
                                         type, strlen(message) + 2, message);

    for (size_t i = 1; i < size; i++) {
        frame[size] = (char)(frame[size] ^ frame[i]);
    }
    frame[size + 1] = '\r';
    lab_send_bytes(frame, size + 2);
    ck_assert_str_ne(lab_take(), "");
    lab.reply[lab.reply_size - 3] = '\0';
    return strchr((char *)lab.reply, '\2') + 1;
}

static const char *const thinned[] = {"samsung-mdc",    "lg-signage", "philips-sicp",
                                      "iiyama-prolite", "nec",        "pjlink"};

START_TEST(a_sparse_unit_lacks_about_a_third_of_its_rows)
{
    const struct profile *profile = profile_find(thinned[_i]);
    size_t lacking = 0;

    lab_start(profile->name);
    sim_traits(lab.display)->sparse = true;
    for (size_t i = 0; i < profile->property_count; i++) {
        lacking += sim_lacks(lab.display, profile->properties[i].name);
    }
    ck_assert_uint_ge(100 * lacking, 30 * profile->property_count);
    ck_assert_uint_le(100 * lacking, 38 * profile->property_count);
}
END_TEST

START_TEST(only_what_no_unit_has_is_an_offence)
{
    lab_start("lg-signage");
    ck_assert(sim_lack(lab.display, "volume"));
    ck_says("kf 01 ff\r", "f 01 NGffx");
    sim_traits(lab.display)->ignores_lacking = true;
    ck_says("kf 01 ff\r", "");
    ck_says("ka 1 ff\r", "a 01 OK01x");
    lab_expect_no_offence();
    ck_says("dd 01 ff\r", "d 01 NGffx");
    lab_expect_one_offence(SIM_UNDEFINED);
}
END_TEST

START_TEST(samsung_is_deaf_while_it_switches_and_reports_the_pc_code)
{
    lab_start("samsung-mdc");
    ck_assert_str_eq(lab_ask("AA 14 01 01 23 39"), "AA FF 01 03 41 14 23 7B");
    lab.pause_ms = 1000;
    ck_assert_str_eq(lab_ask(MDC_GET_INPUT), "");
    ck_assert_str_eq(lab_ask(MDC_GET_INPUT), "AA FF 01 03 41 14 24 7C");
    lab_expect_no_offence();
    lab_ask("AA 14 01 01 24 3A");
    lab_expect_one_offence(SIM_UNDEFINED);
}
END_TEST

START_TEST(samsung_unmutes_for_a_volume_and_then_refuses_mute)
{
    lab_start("samsung-mdc");
    lab_set("mute", "ON");
    lab_ask("AA 12 01 01 1E 32");
    ck_assert_str_eq(sim_get(lab.display, "mute"), "OFF");
    lab.pause_ms = 1500;
    ck_assert_str_eq(lab_ask(MDC_MUTE), "AA FF 01 03 4E 13 01 65");
    lab.pause_ms = 500;
    ck_assert_str_eq(lab_ask(MDC_MUTE), "AA FF 01 03 41 13 01 58");
    lab_expect_no_offence();
}
END_TEST

START_TEST(samsung_leaves_the_wall_for_a_zero_nibble)
{
    lab_start("samsung-mdc");
    lab_set("tiling", "ON");
    ck_assert_str_eq(lab_ask("AA 89 01 02 20 01 AD"), "AA FF 01 04 41 89 00 00 CE");
    ck_assert_str_eq(sim_get(lab.display, "tiling"), "OFF");
    lab_expect_one_offence(SIM_UNDEFINED);
}
END_TEST

START_TEST(samsung_may_want_a_new_connection_or_tls)
{
    lab_start("samsung-mdc");
    lab_set("power", "OFF");
    sim_traits(lab.display)->on_ends_session = true;
    ck_assert_str_eq(lab_dial(), "");
    ck_assert_str_eq(lab_ask("AA 11 01 01 01 14"), "AA FF 01 03 41 11 01 56");
    ck_assert_str_eq(lab_ask(MDC_GET_POWER), "");
    lab_dial();
    ck_assert_str_eq(lab_ask(MDC_GET_POWER), "AA FF 01 03 41 11 01 56");

    sim_traits(lab.display)->secured = true;
    ck_assert_str_eq(lab_dial(), "MDCSTART<<TLS>>");
    ck_assert_str_eq(lab_ask(MDC_GET_POWER), "");
}
END_TEST

START_TEST(lg_replies_share_letters_and_modes_lock_rows)
{
    lab_start("lg-signage");
    ck_says("kg 01 ff\r", "g 01 OK57x");
    ck_says("mg 01 ff\r", "g 01 OK4bx");
    sim_traits(lab.display)->mode_locks = true;
    ck_says("jq 01 04\r", "q 01 OK04x");
    ck_says("mg 01 ff\r", "g 01 NGffx");
    ck_says("di 01 06\r", "i 01 NG06x");
    ck_says("dd 01 32\r", "d 01 OK32x");
    ck_says("dz 01 ff\r", "z 01 OK010203x");
    ck_says("di 01 06\r", "i 01 OK06x");
    lab_expect_no_offence();
}
END_TEST

START_TEST(philips_depends_on_its_version)
{
    lab_start("philips-sicp");
    ck_assert_str_eq(lab_ask("07 01 00 44 FF 05 B8"), "06 01 01 00 06 00");
    ck_assert_str_eq(lab_ask("05 01 00 45 41"), "07 01 01 45 0C 05 4B");
    lab_set("protocol_version", "V2.03");
    sim_traits(lab.display)->sparse = true;
    sim_traits(lab.display)->nack_for_lacking = true;
    ck_assert_str_eq(lab_ask("05 01 00 71 75"), "06 01 01 00 15 13");
    lab_expect_no_offence();
    ck_assert_str_eq(lab_ask("07 01 00 FE 5C 00 A4"), "06 01 01 00 18 1E");
    lab_expect_one_offence(SIM_UNDEFINED);
}
END_TEST

START_TEST(pjlink_may_spell_texts_freely)
{
    lab_start("pjlink");
    lab_key("loose_texts", "");
    lab_set("signal_resolution", "1280x800");
    ck_says("%2IRES ?\r", "%2IRES=1280 x 800\r");
    ck_says("%1INF1 ?\r", "%1INF1=display2mqtt \r");
    lab_set("signal", "OFF");
    ck_says("%2IRES ?\r", "%2IRES=-\r");
}
END_TEST

START_TEST(prolite_refuses_in_standby)
{
    lab_start("iiyama-prolite");
    lab_set("power", "OFF");
    ck_assert_str_eq(lab_a6(1, "45"), "00 03");
    ck_assert_str_eq(lab_a6(1, "19"), "19 01");
    lab_expect_no_offence();
    lab_a6(1, "45");
    lab_expect_one_offence(SIM_IN_STANDBY);
}
END_TEST

START_TEST(nec_says_null_for_a_minute_after_power_on)
{
    lab_start("nec");
    lab_set("power", "OFF");
    nec('A', "C203D60001");
    lab.pause_ms = 15000;
    ck_assert_str_eq(nec('A', "01D6"), "BE");
    ck_assert_str_eq(nec('C', "0060"), "0000600000890011");
    ck_assert_str_eq(nec('A', "01D6"), "BE");
    ck_assert_str_eq(nec('A', "01D6"), "0200D60000040001");
    lab_expect_no_offence();

    nec('E', "00600012");
    lab.pause_ms = 9999;
    nec('A', "01D6");
    lab_expect_one_offence(SIM_TOO_EARLY);
}
END_TEST

START_TEST(nec_keeps_its_sensor_when_a_selection_is_refused)
{
    lab_start("nec");
    sim_traits(lab.display)->sparse = true;
    ck_assert_str_eq(nec('E', "02780002"), "0002780000020002");
    ck_assert_str_eq(nec('E', "02780003"), "0102780000020003");
    ck_assert_str_eq(nec('C', "0279"), "00027900FFFF0052");
    ck_assert_str_eq(nec('A', "C22100"), "BE");
    lab_expect_no_offence();
}
END_TEST

START_TEST(pjlink_warms_and_cools)
{
    lab_start("pjlink");
    lab.pause_ms = 5000;
    ck_says("%1POWR 0\r", "%1POWR=OK\r");
    ck_says("%1POWR ?\r", "%1POWR=2\r");
    ck_says("%1POWR 1\r", "%1POWR=ERR3\r");
    lab.pause_ms = 15000;
    ck_says("%1POWR ?\r", "%1POWR=0\r");
    ck_says("%1INST ?\r", "%1INST=ERR3\r");
    ck_says("%1POWR 1\r", "%1POWR=OK\r");
    lab.pause_ms = 5000;
    ck_says("%1POWR ?\r", "%1POWR=3\r");
    ck_says("%1INPT 32\r", "%1INPT=ERR3\r");
    ck_says("%1ERST ?\r", "%1ERST=000000\r");
    ck_says("%1INPT 32\r", "%1INPT=OK\r");
    lab_expect_no_offence();
}
END_TEST

START_TEST(pjlink_wants_its_password_on_each_connection)
{
    struct sim_traits *traits = NULL;

    lab_start("pjlink");
    traits = sim_traits(lab.display);
    snprintf(traits->password, sizeof traits->password, "JBMIAProjectorLink");
    snprintf(traits->challenge, sizeof traits->challenge, "498e4a67");
    lab_dial();
    ck_says(MD5_PROOF "%1POWR ?\r", "%1POWR=1\r");
    ck_says("%1POWR ?\r", "%1POWR=1\r");
    ck_says(MD5_PROOF "%1POWR ?\r", "%1POWR=1\r");

    lab_dial();
    ck_says("%1POWR 0\r", "PJLINK ERRA\r");
    ck_says(MD5_PROOF "%1POWR 0\r", "");

    traits->md5_only = true;
    lab_dial();
    ck_says("PJLINK 2\r", "PJLINK ERRA\r");
    traits->sha256_only = true;
    lab_dial();
    ck_says(MD5_PROOF "%1POWR 0\r", "PJLINK ERRA\r");

    traits->sha256_only = false;
    traits->challenge[0] = '\0';
    ck_assert_str_ne(lab_dial(), "PJLINK 1 498e4a67\r");
    ck_says(MD5_PROOF "%1POWR 0\r", "PJLINK ERRA\r");
    ck_assert_int_eq(sim_writes(lab.display, "power"), 0);
}
END_TEST

START_TEST(pjlink_of_class_1_lacks_class_2)
{
    lab_start("pjlink");
    ck_says("%2INST ?\r", "%2INST=11 31 32 41 52 56 3A 61\r");
    lab_set("pjlink_class", "1");
    ck_says("%2INST ?\r", "%2INST=ERR1\r");
    ck_says("%2SVOL 1\r", "%2SVOL=ERR1\r");
    ck_says("%1inpt ?\r", "%1INPT=31\r");
    lab_expect_no_offence();
    ck_says("%1INPT 3A\r", "%1INPT=ERR2\r");
    lab_expect_one_offence(SIM_UNDEFINED);
    ck_says("%1POWR?\r", "");
}
END_TEST

START_TEST(an_old_samsung_has_id_ff_and_a_failed_lamp_in_standby)
{
    ck_assert_ptr_null(sim_bus_add(lab.bus, "samsung-mdc", 0xFE));
    lab.display = sim_bus_add(lab.bus, "samsung-mdc", 0xFF);
    lab_key("reads_in_standby", "");
    ck_assert_str_eq(lab_ask("AA 0D FF 00 0C"), "AA FF FF 08 41 0D 00 00 00 00 26 00 7A");
    ck_assert_str_eq(lab_ask("AA 11 FF 01 00 11"), "AA FF FF 03 41 11 00 53");
    ck_assert_str_eq(lab_ask("AA 0D FF 00 0C"), "AA FF FF 08 41 0D 01 00 00 00 26 00 7B");
    ck_assert_str_eq(sim_get(lab.display, "lamp_status"), "ok");
    lab_expect_no_offence();
}
END_TEST

START_TEST(samsungs_wall_may_need_tiling_and_room_for_its_position)
{
    static const char refused[] = "AA FF 01 03 4E 89 01 DB";

    lab_start("samsung-mdc");
    lab_key("wall_needs_tiling", "");
    lab_key("mode_locks", "");
    ck_assert_str_eq(lab_ask("AA 89 01 00 8A"), refused);
    ck_assert_str_eq(lab_ask("AA 89 01 02 24 06 B6"), refused);
    lab_set("tiling", "ON");
    ck_assert_str_eq(lab_ask("AA 89 01 02 24 06 B6"), "AA FF 01 04 41 89 24 06 F8");
    ck_assert_str_eq(sim_get(lab.display, "tiling_h_monitors"), "4");
    ck_assert_str_eq(lab_ask("AA 89 01 02 22 06 B4"), refused);
    lab_expect_no_offence();
}
END_TEST

START_TEST(a_new_input_may_be_answered_late)
{
    lab_start("samsung-mdc");
    lab_key("work_ms", "9000");
    ck_assert_str_eq(lab_ask("AA 14 01 01 21 37"), "AA FF 01 03 41 14 21 79");
    ck_assert_str_eq(lab_ask("AA 14 01 01 23 39"), "");
    ck_assert_int_eq(sim_bus_next_ms(lab.bus), lab.now_ms + 9000);
    ck_assert_str_eq(sim_get(lab.display, "input"), "hdmi2");
}
END_TEST

START_TEST(lg_may_answer_under_a_twin_code_or_id_0)
{
    lab_start("lg-signage");
    lab_key("pc_mode", "");
    lab_key("id_0_in_standby", "");
    ck_says("xb 01 99\r", "b 01 OK99x");
    ck_says("xb 01 ff\r", "b 01 OKa9x");
    lab_set("power", "OFF");
    ck_says("ka 01 ff\r", "a 00 OK00x");
    ck_says("ka 01 01\r", "a 01 OK01x");
    lab_expect_no_offence();
}
END_TEST

START_TEST(lgs_layout_and_its_parts_follow_each_other)
{
    lab_start("lg-signage");
    ck_says("dd 01 56\r", "d 01 OK56x");
    ck_says("dz 01 ff\r", "z 01 OK010605x");
    lab_set("tiling_h_monitors", "2");
    ck_assert_str_eq(sim_get(lab.display, "tiling_layout"), "2x6");
    ck_says("dd 01 11\r", "d 01 OK11x");
    ck_assert_str_eq(sim_get(lab.display, "tiling"), "OFF");
}
END_TEST

START_TEST(nec_counts_minutes_past_the_end_of_its_half_hours)
{
    lab_start("nec");
    lab_set("operating_hours", "40000");
    ck_assert_str_eq(nec('C', "00FF"), "0000FF00FFFFFFFF");
    ck_assert_str_eq(nec('C', "11FE"), "0011FE00FFFF0024");
    ck_assert_str_eq(nec('C', "11FF"), "0011FF00FFFF9F11");
    lab_key("no_minutes", "");
    ck_assert_str_eq(nec('C', "11FE"), "0111FE0000000000");
    lab_expect_no_offence();
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim habits");
    TCase *tcase = lab_case(suite, "habits");

    tcase_add_loop_test(tcase, a_sparse_unit_lacks_about_a_third_of_its_rows, 0,
                        ARRAY_SIZE(thinned));
    tcase_add_test(tcase, only_what_no_unit_has_is_an_offence);
    tcase_add_test(tcase, samsung_is_deaf_while_it_switches_and_reports_the_pc_code);
    tcase_add_test(tcase, samsung_unmutes_for_a_volume_and_then_refuses_mute);
    tcase_add_test(tcase, samsung_leaves_the_wall_for_a_zero_nibble);
    tcase_add_test(tcase, samsung_may_want_a_new_connection_or_tls);
    tcase_add_test(tcase, lg_replies_share_letters_and_modes_lock_rows);
    tcase_add_test(tcase, philips_depends_on_its_version);
    tcase_add_test(tcase, prolite_refuses_in_standby);
    tcase_add_test(tcase, nec_says_null_for_a_minute_after_power_on);
    tcase_add_test(tcase, nec_keeps_its_sensor_when_a_selection_is_refused);
    tcase_add_test(tcase, pjlink_warms_and_cools);
    tcase_add_test(tcase, pjlink_wants_its_password_on_each_connection);
    tcase_add_test(tcase, pjlink_of_class_1_lacks_class_2);
    tcase_add_test(tcase, pjlink_may_spell_texts_freely);
    tcase_add_test(tcase, an_old_samsung_has_id_ff_and_a_failed_lamp_in_standby);
    tcase_add_test(tcase, samsungs_wall_may_need_tiling_and_room_for_its_position);
    tcase_add_test(tcase, a_new_input_may_be_answered_late);
    tcase_add_test(tcase, lg_may_answer_under_a_twin_code_or_id_0);
    tcase_add_test(tcase, lgs_layout_and_its_parts_follow_each_other);
    tcase_add_test(tcase, nec_counts_minutes_past_the_end_of_its_half_hours);
    return suite;
}
