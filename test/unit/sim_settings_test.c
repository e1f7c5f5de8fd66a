/* The simulated displays' settings, and the traits in which they differ. */
#include "base/array.h"
#include "support/sim_lab.h"

#include <stdio.h>
#include <string.h>

START_TEST(every_setting_takes_its_own_text_back)
{
    const char *name = NULL;
    size_t count = 0;

    lab_start(sim_profile_name((size_t)_i));
    for (; (name = sim_setting_name(lab.display, count)) != NULL; count++) {
        char text[LAB_TEXT_SIZE];

        snprintf(text, sizeof text, "%s", sim_get(lab.display, name));
        lab_set(name, text);
        ck_assert_str_eq(sim_get(lab.display, name), text);
        ck_assert_ptr_null(strstr(text, "unknown"));
    }
    ck_assert_uint_ge(count, 7);
}
END_TEST

START_TEST(bad_text_changes_nothing)
{
    static const char *const bad[][2] = {
        {"volume", ""},
        {"volume", "2x"},
        {"volume", "70000"},
        {"input", "hdmi9"},
        {"nothing", "1"},
        {"color_temperature_kelvin", "6550"},
        {"clock", "2026-02-30T08:00"},
        {"clock", "1999-01-01T00:00"},
        {"firmware", "1"},
        {"schedule_1", "enabled 06:30"},
        {"schedule_1", "enabled 25:00 - hdmi1 mon once"},
        {"schedule_1", "enabled - - hdmi1 someday once"},
        {"model", "0123456789012345678901234567890123456"},
        {"factory_reset", "1"},
        {"sensor", "9"},
    };

    lab_start("iiyama-extended");
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
        ck_assert_msg(!sim_set(lab.display, bad[i][0], bad[i][1]), "%s %s", bad[i][0], bad[i][1]);
    }
    ck_assert_str_eq(sim_get(lab.display, "volume"), "25");
}
END_TEST

START_TEST(a_bus_has_one_framing_and_each_id_once)
{
    lab_start("agneovo-qm");
    ck_assert_ptr_null(sim_bus_add(lab.bus, "agneovo-qm", 1));
    ck_assert_ptr_null(sim_bus_add(lab.bus, "agneovo-vw", 2));
    ck_assert_ptr_null(sim_bus_add(lab.bus, "agneovo-qm", 256));
    ck_assert_ptr_null(sim_bus_add(lab.bus, "television", 2));
    ck_assert_ptr_nonnull(sim_bus_add(lab.bus, "agneovo-ifp", 2));

    ck_assert_str_eq(lab_a6(1, "45"), "45 0C 16");
    ck_assert_str_eq(lab_a6(2, "45"), "45 1A");
    ck_assert_str_eq(lab_a6(3, "45"), "");
    ck_assert_uint_eq(sim_requests(lab.display), 1);
    ck_assert_uint_eq(sim_bus_requests(lab.bus), 3);
    lab_expect_no_offence();
}
END_TEST

static void note_write(void *context, const struct sim_write *write)
{
    char *notes = context;

    snprintf(notes + strlen(notes), LAB_TEXT_SIZE - strlen(notes), "%d %s=%s%s;", (int)write->at_ms,
             write->name, write->text, write->changed ? "" : " as before");
}

START_TEST(the_observer_sees_each_field)
{
    char notes[LAB_TEXT_SIZE] = "";

    lab_start("agneovo-qm");
    sim_bus_observe(lab.bus, note_write, notes);
    lab_a6(1, "44 05 16");
    ck_assert_str_eq(notes, "30000 volume=5;30000 audio_out_volume=22 as before;");
}
END_TEST

START_TEST(keys_are_counted_and_move_volume_and_mute)
{
    lab_start("agneovo-ifp");
    ck_assert_str_eq(lab_a6(1, "FD A3"), "FD 00");
    lab_a6(1, "FD A3");
    lab_a6(1, "FD A4");
    lab_a6(1, "FD A5");
    ck_assert_int_eq(sim_writes(lab.display, "key"), 4);
    ck_assert_int_eq(sim_writes(lab.display, "key/volume_up"), 2);
    ck_assert_int_eq(sim_writes(lab.display, "key/eject"), -1);
    ck_assert_str_eq(sim_get(lab.display, "volume"), "26");
    ck_assert_str_eq(sim_get(lab.display, "mute"), "ON");
}
END_TEST

START_TEST(a_reset_restores_its_own_menu)
{
    lab_start("iiyama-extended");
    lab_set("bass", "1");
    lab_set("contrast", "1");
    lab_iya("A0E", "02320001");
    ck_assert_str_eq(sim_get(lab.display, "bass"), "58");
    ck_assert_str_eq(sim_get(lab.display, "contrast"), "1");
    lab_iya("A0E", "00040001");
    ck_assert_str_eq(sim_get(lab.display, "contrast"), "62");
    lab_expect_no_offence();
}
END_TEST

START_TEST(a_new_monitor_id_holds_after_the_reply)
{
    lab_start("iiyama-extended");
    ck_assert_str_eq(lab_iya("A0E", "023F0003"), "00023F00001A0003");
    ck_assert_int_eq(lab.reply[4], 'A');
    ck_assert_str_eq(lab_iya("A0C", "0062"), "");
    ck_assert_str_eq(lab_iya("C0C", "0062"), "0000620000640019");
}
END_TEST

START_TEST(iiyama_reports_in_wire_units)
{
    lab_start("iiyama-extended");
    lab_set("temperature_2", "-25");
    ck_assert(sim_set_max(lab.display, "volume", 20));
    ck_assert_str_eq(lab_iya("A0C", "0062"), "0000620000140014");
    ck_assert_str_eq(lab_iya("A0C", "000C"), "00000C00004A0027");
    ck_assert_str_eq(lab_iya("A0C", "0280"), "0002800004D20011");
    ck_assert_str_eq(lab_iya("A0C", "00C9"), "0000C900FFFF0102");
    ck_assert_str_eq(lab_iya("A0E", "02790002"), "0002790000020002");
    ck_assert_str_eq(lab_iya("A0C", "027A"), "00027A0000FFFFE7");
    ck_assert_str_eq(lab_iya("A0A", "B1"), "A100");
    lab_expect_no_offence();
}
END_TEST

START_TEST(a_short_asset_tag_leaves_the_old_tail)
{
    lab_start("iiyama-extended");
    ck_assert_str_eq(lab_iya("A0A", "C00E00Label"), "00C00E00Label");
    ck_assert_str_eq(lab_iya("A0A", "C00B0020"), "C10BLabel 0042                      ");
}
END_TEST

START_TEST(a_booting_display_is_deaf)
{
    lab_start("agneovo-qm");
    lab_set("power", "OFF");
    sim_traits(lab.display)->boot_ms = 30000;
    ck_assert_str_eq(lab_a6(1, "18 02"), "00 00");
    lab.pause_ms = 29999;
    ck_assert_str_eq(lab_a6(1, "19"), "");
    lab.pause_ms = 1;
    ck_assert_str_eq(lab_a6(1, "19"), "19 02");
}
END_TEST

START_TEST(a_silent_display_still_wakes_and_a_dead_one_does_not)
{
    lab_start("agneovo-qm");
    lab_set("power", "OFF");
    *sim_traits(lab.display) = (struct sim_traits){.silent_in_standby = true, .dead = true};
    ck_assert_str_eq(lab_a6(1, "18 02"), "");
    sim_traits(lab.display)->dead = false;
    ck_assert_str_eq(lab_a6(1, "19"), "");
    ck_assert_str_eq(lab_a6(1, "18 02"), "00 00");
    ck_assert_uint_eq(sim_requests(lab.display), 3);
}
END_TEST

START_TEST(a_second_off_may_wake_it)
{
    lab_start(lab_framings[_i].profile);
    lab_ask(lab_framings[_i].set_off);
    lab_ask(lab_framings[_i].set_off);
    ck_assert_str_eq(sim_get(lab.display, "power"), "OFF");
    sim_traits(lab.display)->off_wakes = true;
    lab_ask(lab_framings[_i].set_off);
    ck_assert_str_eq(sim_get(lab.display, "power"), "ON");
    lab_expect_no_offence();
}
END_TEST

START_TEST(a_status_may_precede_a_report)
{
    lab_start("agneovo-qm");
    sim_traits(lab.display)->status_before_report = true;
    ck_assert_str_eq(lab_ask(A6_GET_POWER), A6_DONE " " A6_ON);
}
END_TEST

START_TEST(iiyama_has_three_headers_and_two_start_bytes)
{
    lab_start("iiyama-extended");
    sim_traits(lab.display)->header = SIM_HEADER_ZERO_ID;
    lab_iya("A0A", "0D");
    ck_assert_mem_eq(lab.reply, "\2IYA0AB06\2", 10);
    sim_traits(lab.display)->header = SIM_HEADER_ID_ZERO;
    lab_iya("A0A", "0D");
    ck_assert_mem_eq(lab.reply, "\2IYAA0B06\2", 10);

    *sim_traits(lab.display) = (struct sim_traits){.start_byte_01 = true};
    ck_assert_str_eq(lab_iya("A0A", "0D"), "");
    ck_assert_str_eq(lab_ask("01 49 59 41 41 30 41 30 34 02 30 44 03 10 0D"),
                     "01 49 59 41 41 42 30 36 02 30 30 30 44 03 21 0D");
    lab_expect_no_offence();
}
END_TEST

START_TEST(text_may_travel_as_hex_pairs)
{
    lab_start("iiyama-extended");
    sim_traits(lab.display)->hex_text = true;
    ck_assert_str_eq(lab_iya("A0A", "C217"), "C3174C483535363453");
    lab_iya("A0A", "C00E004C6162656C");
    ck_assert_str_eq(sim_get(lab.display, "asset_tag"), "Label 0042");
    ck_assert_uint_eq(strlen(lab_iya("A0A", "C00B0020")), 4 + 64);
}
END_TEST

START_TEST(a_page_2_write_hits_the_neighbour_in_the_low_layout)
{
    lab_start("iiyama-extended");
    sim_traits(lab.display)->low_page_2 = true;
    lab_iya("A0E", "02780002");
    ck_assert_str_eq(lab_iya("A0C", "0279"), "0002790000FF0029");
    lab_expect_no_offence();
    lab_iya("A0E", "02200005");
    lab_expect_one_offence(SIM_UNDEFINED);
    ck_assert_str_eq(sim_get(lab.display, "noise_reduction"), "5");
}
END_TEST

START_TEST(the_wire_takes_its_time)
{
    lab_start("agneovo-qm");
    sim_bus_line(lab.bus)->baud = 9600;
    lab.pause_ms = 0;
    ck_assert_str_eq(lab_ask(A6_GET_POWER), "");
    ck_assert_int_eq(sim_bus_next_us(lab.bus), 18750); /* 18 bytes of 10 bits */
    lab.now_ms = sim_bus_next_ms(lab.bus);
    ck_assert_str_eq(lab_take(), A6_ON);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim settings");
    TCase *tcase = lab_case(suite, "settings");

    tcase_add_loop_test(tcase, every_setting_takes_its_own_text_back, 0, lab_profile_count());
    tcase_add_test(tcase, bad_text_changes_nothing);
    tcase_add_test(tcase, a_bus_has_one_framing_and_each_id_once);
    tcase_add_test(tcase, the_observer_sees_each_field);
    tcase_add_test(tcase, keys_are_counted_and_move_volume_and_mute);
    tcase_add_test(tcase, a_reset_restores_its_own_menu);
    tcase_add_test(tcase, a_new_monitor_id_holds_after_the_reply);
    tcase_add_test(tcase, iiyama_reports_in_wire_units);
    tcase_add_test(tcase, a_short_asset_tag_leaves_the_old_tail);
    tcase_add_test(tcase, a_booting_display_is_deaf);
    tcase_add_test(tcase, a_silent_display_still_wakes_and_a_dead_one_does_not);
    tcase_add_loop_test(tcase, a_second_off_may_wake_it, 0, LAB_FRAMINGS);
    tcase_add_test(tcase, a_status_may_precede_a_report);
    tcase_add_test(tcase, iiyama_has_three_headers_and_two_start_bytes);
    tcase_add_test(tcase, text_may_travel_as_hex_pairs);
    tcase_add_test(tcase, a_page_2_write_hits_the_neighbour_in_the_low_layout);
    tcase_add_test(tcase, the_wire_takes_its_time);
    return suite;
}
