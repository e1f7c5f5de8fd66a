/* One display's scenes and holds, on a fake clock. 2027-01-04 is a Monday. */
#include "base/array.h"
#include "bridge/plan/record.h"
#include "support/room.h"

#include <string.h>

#define ALARM "[scene alarm]\nset = volume: 80, input: hdmi2, power: ON\nhold = true\n"
#define LATE "[scene late]\nset = power: ON\nhold = 2h\n"
#define QUIET "[scene quiet]\nset = volume: 0\nhold = 1h\n"
#define DIM "[scene dim]\nset = volume: 3\n"
#define HOURS "[hours h]\nopen = 08:00-18:00\nat_open = volume: 7\n"
#define DISPLAY ROOM_DISPLAY "hours = h\n"
#define SITE ALARM LATE QUIET DIM HOURS DISPLAY
#define MON "2027-01-04 "
#define TUE "2027-01-05 "

#define ck_room(room, shown) ck_assert_str_eq(room_shows(room), shown)
#define ck_scene(room, name, verdict) ck_assert_str_eq(room_scene(room, name), verdict)

/* It has opened, and shows "ON hdmi1 7". */
static struct room *room_at(const char *config, const char *time)
{
    struct room *room = room_start(config, MON "07:59");

    room_run(room, time);
    return room;
}

static void restart(struct room *room, const char *at)
{
    room_kill(room);
    room_run(room, at);
    room_revive(room);
    room_run_for(room, 60000);
}

static void refuse(const struct room *room, const char *property, enum sim_access access, int times)
{
    ck_assert(sim_add_fault(
        room->sim, (struct sim_fault){SIM_REFUSE, times, .property = property, .access = access}));
}

START_TEST(a_hold_gives_back_what_the_display_had_even_unpolled)
{
    struct room *room = room_at(SITE, MON "12:00");

    sim_set(room->sim, "volume", "21");
    refuse(room, "volume", SIM_READS, 1);
    ck_scene(room, "alarm", "ACK");
    ck_assert(room->answer.verified);
    ck_room(room, "ON hdmi2 80");
    ck_scene(room, "none", "ACK");
    ck_room(room, "ON hdmi1 21");
    ck_assert_uint_eq(room->plan.saved.count, 0);
    ck_no_offence(room->rig);
}
END_TEST

START_TEST(a_display_that_was_never_seen_on_gets_its_settings_back_before_it_goes_off)
{
    struct room *room = room_start(SITE, MON "03:00");

    ck_scene(room, "alarm", "ACK");
    ck_room(room, "ON hdmi2 80");
    if (_i == 1) {
        refuse(room, "input", SIM_WRITES, 1);
    }
    room_scene(room, "none");
    room_run(room, MON "03:10");
    ck_room(room, "OFF hdmi1 12");
}
END_TEST

START_TEST(an_alarm_outlasts_a_closing_a_kept_input_a_reload_and_a_restart)
{
    static const char site[] = SITE "keep_input = hdmi1\n";
    struct room *room = room_at(site, MON "17:00");

    ck_scene(room, "alarm", "ACK");
    const int64_t began_ms = room->rig->now_ms;

    sim_keep_history(room->sim);
    room_run(room, MON "18:30");
    room_reload(room, site);
    room_run(room, MON "19:00");
    restart(room, MON "19:10");
    room_run(room, MON "20:00");
    ck_room(room, "ON hdmi2 80");
    ck_assert(!sim_had(room->sim, "input", "hdmi1", began_ms, room->rig->now_ms));
    ck_assert(!sim_had(room->sim, "power", "OFF", began_ms, room->rig->now_ms));

    ck_scene(room, "none", "ACK");
    ck_room(room, "OFF hdmi1 7");
    room_run(room, TUE "08:10");
    sim_set(room->sim, "input", "hdmi2");
    room_run(room, TUE "08:15");
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(a_display_that_was_away_gets_the_scene_and_its_end_when_it_is_back)
{
    struct room *room = room_at(SITE, MON "09:00");

    room->rig->unplugged = true;
    room_run(room, MON "09:10");
    ck_assert_str_ne(room_scene(room, "alarm"), "ACK");
    ck_assert_ptr_nonnull(strstr(room->answer.message, "volume"));
    room_run(room, MON "11:00");
    room->rig->unplugged = false;
    room_run(room, MON "11:10");
    ck_room(room, "ON hdmi2 80");

    /* A power cut leaves it in standby. */
    room->rig->unplugged = true;
    sim_set(room->sim, "power", "OFF");
    room_run(room, MON "11:20");
    room->rig->unplugged = false;
    room_run(room, MON "11:30");
    ck_room(room, "ON hdmi2 80");

    room->rig->unplugged = true;
    ck_scene(room, "none", "NAV offline");
    restart(room, MON "14:00");
    room->rig->unplugged = false;
    room_run(room, MON "14:10");
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(what_a_person_has_changed_does_not_go_back)
{
    struct room *room = room_at(SITE, MON "09:00");

    ck_scene(room, "alarm", "ACK");
    if (_i == 0) {
        sim_set(room->sim, "volume", "33");
    } else {
        room_command(room, "volume", _i == 1 ? "33" : "80");
        room_run_for(room, 10000);
        restart(room, MON "09:30");
    }
    ck_scene(room, "none", "ACK");
    ck_room(room, _i < 2 ? "ON hdmi1 33" : "ON hdmi1 80");
}
END_TEST

START_TEST(a_late_evening_ends_by_itself_and_leaves_nothing_to_undo)
{
    struct room *room = room_at(SITE, _i == 0 ? MON "17:45" : MON "18:45");

    ck_scene(room, "late", "ACK");
    ck_assert_ptr_nonnull(strstr(room->state, _i == 0
                                                  ? "\"scene_until\":\"2027-01-04T19:45:00Z\""
                                                  : "\"scene_until\":\"2027-01-04T20:45:00Z\""));
    restart(room, MON "19:00");
    room_run(room, _i == 0 ? MON "19:44" : MON "20:44");
    ck_room(room, "ON hdmi1 7");
    room_run_for(room, 120000);
    ck_room(room, "OFF hdmi1 7");
    ck_assert_str_eq(plan_scene(&room->plan), NO_SCENE);
    room_run(room, TUE "08:01");
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(a_display_that_a_holds_volume_unmutes_is_muted_again)
{
    struct room *room = room_at(SITE, MON "12:00");

    sim_set(room->sim, "mute", "ON");
    ck_scene(room, "alarm", "ACK");
    ck_assert_str_eq(room_has(room, "mute"), "OFF");
    ck_scene(room, "none", "ACK");
    ck_room(room, "ON hdmi1 7");
    ck_assert_str_eq(room_has(room, "mute"), "ON");
}
END_TEST

START_TEST(an_on_that_changes_nothing_does_not_prolong_a_late_evening)
{
    struct room *room = room_at(SITE, MON "18:45");

    ck_scene(room, "late", "ACK");
    room_command(room, "power", "ON");
    room_run(room, MON "20:50");
    ck_room(room, "OFF hdmi1 7");
}
END_TEST

START_TEST(a_hold_wakes_a_display_that_is_silent_in_standby_without_a_failure)
{
    struct room *room = room_at(SITE, MON "17:00");

    sim_traits(room->sim)->silent_in_standby = true;
    room_run(room, MON "19:00");
    ck_scene(room, "alarm", "ACK");
    ck_room(room, "ON hdmi2 80");
    ck_scene(room, "none", "ACK");
    ck_room(room, "OFF hdmi1 7");
}
END_TEST

START_TEST(a_display_that_never_told_its_power_goes_off_again_after_a_hold)
{
    struct room *room = room_start(SITE, MON "03:00");

    room_kill(room);
    sim_traits(room->sim)->silent_in_standby = true;
    sim_traits(room->sim)->boot_ms = _i == 0 ? 0 : 30000;
    room_revive(room);
    room_run(room, MON "03:05");
    room_ask_scene(room, "alarm");
    room_run_for(room, _i == 0 ? 8000 : 120000);
    ck_assert_str_eq(room_has(room, "power"), "ON");
    room_scene(room, "none");
    room_run(room, MON "03:15");
    ck_room(room, "OFF hdmi1 12");
}
END_TEST

START_TEST(a_hold_that_ran_out_while_the_bridge_was_down_ends_at_the_start)
{
    struct room *room = room_at(SITE, MON "17:30");

    ck_scene(room, "quiet", "ACK");
    restart(room, MON "23:00");
    ck_room(room, "OFF hdmi1 7");
}
END_TEST

START_TEST(an_opening_that_passed_is_carried_out_whole)
{
    struct room *room = room_start(SITE, MON "07:00");

    ck_scene(room, "alarm", "ACK");
    room_run(room, MON "12:00");
    ck_scene(room, "none", "ACK");
    ck_room(room, "ON hdmi1 7");
    ck_assert_int_eq(sim_writes(room->sim, "power"), 1);
}
END_TEST

START_TEST(the_same_scene_again_is_written_again_and_renews_its_time)
{
    struct room *room = room_at(SITE, MON "09:00");

    ck_scene(room, "quiet", "ACK");
    room_run(room, MON "09:50");
    sim_set(room->sim, "volume", "40");
    ck_scene(room, "quiet", "ACK");
    room_run(room, MON "10:49");
    ck_room(room, "ON hdmi1 0");
    room_run(room, MON "10:52");
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(another_scene_takes_over_and_switches_nothing_off)
{
    struct room *room = room_at(SITE, MON "19:00");

    ck_scene(room, "late", "ACK");
    ck_scene(room, "alarm", "ACK");
    room_run(room, MON "22:00");
    ck_room(room, "ON hdmi2 80");
    ck_scene(room, _i == 0 ? "quiet" : "dim", "ACK");
    ck_room(room, _i == 0 ? "ON hdmi1 0" : "ON hdmi1 3");
    room_run(room, MON "23:30");
    ck_room(room, _i == 0 ? "OFF hdmi1 7" : "ON hdmi1 3");
}
END_TEST

START_TEST(a_hold_never_has_more_time_left_than_its_length)
{
    struct room *room = room_at(SITE, MON "14:00");

    ck_scene(room, "quiet", "ACK");
    if (_i == 0) {
        room_step_clock(room, MON "09:00");
    } else if (_i == 1) {
        room_kill(room);
        room->wall_offset_ms -= INT64_C(5) * 3600000;
        room_revive(room);
    } else {
        room_step_clock(room, "1970-01-01 00:00");
    }
    room_run_for(room, INT64_C(58) * 60000);
    ck_room(room, "ON hdmi1 0");
    room_run_for(room, INT64_C(4) * 60000);
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(a_hold_follows_its_scene_through_a_reload)
{
    struct room *room = room_at(SITE, MON "09:00");

    ck_scene(room, "alarm", "ACK");
    room_reload(room, "[scene alarm]\nset = volume: 60\nhold = true\n" HOURS DISPLAY);
    room_run_for(room, 60000);
    ck_room(room, "ON hdmi1 60");
    if (_i == 1) {
        room_kill(room);
    }
    room_reload(room, ROOM_DISPLAY);
    if (_i == 1) {
        room_revive(room);
    }
    room_run_for(room, 60000);
    ck_room(room, "ON hdmi1 7");
    ck_assert(plan_is_idle(&room->plan));
}
END_TEST

START_TEST(a_hold_comes_back_with_a_broker_that_comes_late)
{
    struct room *room = room_at(SITE, MON "17:50");

    ck_scene(room, "alarm", "ACK");
    room_kill(room);
    room_run(room, MON "18:10");
    room_revive_alone(room);
    room_run(room, MON "18:15");
    room_recall(room);
    room_run(room, MON "18:20");
    ck_room(room, "ON hdmi2 80");
    ck_scene(room, "none", "ACK");
    ck_room(room, "OFF hdmi1 7");
}
END_TEST

START_TEST(a_scene_waits_for_the_record_of_an_earlier_hold)
{
    struct room *room = room_at(SITE, MON "09:00");

    ck_scene(room, "alarm", "ACK");
    room_kill(room);
    room_revive_alone(room);
    room_ask_scene(room, "quiet");
    room_run_for(room, 2000);
    room_recall(room);
    room_run(room, MON "10:10");
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(without_a_hold_its_values_are_kept_until_the_next_opening)
{
    struct room *room = room_at(SITE "keep_volume = 7\n", MON "09:00");

    ck_scene(room, "dim", "ACK");
    sim_set(room->sim, "volume", "50");
    room_run(room, MON "17:59");
    ck_room(room, "ON hdmi1 3");
    ck_assert_str_eq(plan_scene(&room->plan), "dim");
    room_run(room, MON "18:01");
    ck_assert_str_eq(plan_scene(&room->plan), NO_SCENE);
    room_run(room, TUE "08:05");
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(a_restart_keeps_a_scenes_kept_values_until_the_next_edge)
{
    struct room *room =
        room_at("[scene dim]\nset = volume: 3, input: hdmi2\n" HOURS DISPLAY "keep_volume = 7\n",
                MON "09:00");

    ck_scene(room, "dim", "ACK");
    sim_set(room->sim, "input", "hdmi3");
    restart(room, MON "09:10");
    sim_set(room->sim, "volume", "50");
    room_run(room, MON "09:20");
    ck_room(room, "ON hdmi3 3");
    restart(room, TUE "09:00");
    room_run(room, TUE "09:10");
    ck_room(room, "ON hdmi3 7");
}
END_TEST

START_TEST(a_failure_is_named_and_tried_again_for_half_an_hour)
{
    struct room *room = room_at(SITE, MON "19:00");

    ck_scene(room, "dim", "NAV standby");
    ck_assert_ptr_nonnull(strstr(room->answer.message, "Not set: volume. "));
    room_run(room, _i == 0 ? MON "19:25" : MON "19:31");
    sim_set(room->sim, "power", "ON");
    room_run(room, MON "20:00");
    ck_room(room, _i == 0 ? "ON hdmi1 3" : "ON hdmi1 7");
    ck_assert_uint_eq(room->answers, 1);
}
END_TEST

START_TEST(a_command_that_another_overtakes_is_superseded)
{
    struct room *room = room_at(SITE, MON "09:00");

    room_ask_scene(room, "alarm");
    room_run_for(room, INT64_C(100) * _i);
    const bool was_under_way = room->answers == 0;

    room_ask_scene(room, "none");
    ck_assert(!was_under_way || room->answers == 2 || room->answer.status == STATUS_SUPERSEDED);
    room_run_for(room, 120000);
    ck_assert_uint_eq(room->answers, 2);
    ck_room(room, "ON hdmi1 7");
}
END_TEST

START_TEST(a_key_is_pressed_once)
{
    struct room *room = room_at(
        "[scene alarm]\nset = input: hdmi2, key: menu\nhold = true\n" HOURS DISPLAY, MON "09:00");

    refuse(room, "input", SIM_WRITES, 3);
    room_scene(room, "alarm");
    room_run(room, MON "09:10");
    restart(room, MON "09:20");
    ck_scene(room, "none", "ACK");
    ck_assert_int_eq(sim_writes(room->sim, "key"), 1);
}
END_TEST

static const char *const foreign_states[] = {
    "{\"plan\":7,\"scene\":[]}",
    "{\"plan\":{\"held\":true,\"saved\":[1,2]},\"scene\":\"gone\",\"scene_until\":\"soon\"}",
    "{\"plan\":{\"saved\":{\"volume\":{\"was\":\"loud\"},\"key\":{\"was\":\"menu\"},\"x\":1}}}",
    "{\"plan\":{\"saved\":{\"volume\":{\"was\":\"up\"},\"serial\":{\"was\":\"1\"}}}}",
    "{\"plan\":{\"done\":\"9999-01-01T00:00:00Z\",\"open\":true}}",
};

START_TEST(a_record_that_makes_no_sense_writes_nothing)
{
    struct room *room = room_at(ALARM ROOM_DISPLAY, MON "09:00");

    sim_set(room->sim, "power", "ON");
    room_kill(room);
    room_revive_alone(room);
    record_recall(&room->plan, room->config->displays, foreign_states[_i]);
    room_run_for(room, 60000);
    ck_assert_uint_eq(room->writes, 0);
    ck_assert(plan_is_idle(&room->plan));
}
END_TEST

START_TEST(only_a_display_that_is_off_takes_a_turn)
{
    static const enum display_phase phases[] = {DISPLAY_STANDBY, DISPLAY_ON,       DISPLAY_STANDBY,
                                                DISPLAY_OFFLINE, DISPLAY_STARTING, DISPLAY_UNKNOWN};
    static const int64_t turns_ms[] = {1000, 0, 6000, 0, 0, 11000};
    const struct room *room = room_start(ROOM_DISPLAY "stagger = 5s\n", MON "09:00");
    const struct display_config *display = room->config->displays;
    struct turn last = {0};
    struct turn own[ARRAY_SIZE(phases)] = {0};

    /* The second command finds the turns of the first still to come. */
    for (size_t i = 0; i < 2 * ARRAY_SIZE(phases); i++) {
        const size_t each = i % ARRAY_SIZE(phases);
        const struct display_state state = {phases[each] == DISPLAY_OFFLINE ? PRESENCE_OFFLINE
                                                                            : PRESENCE_ONLINE,
                                            .phase = phases[each]};
        struct request request = {.kind = REQUEST_SET, .arrived_ms = 1000};
        struct result refusal;

        ck_assert(request_address(&request, display->settings, "power", &refusal) &&
                  request_parse(&request, display->settings, "ON", &refusal));
        stagger_request(&last, &own[each], display, &state, &request);
        ck_assert_int_eq(request.not_before_ms, turns_ms[each]);
    }
}
END_TEST

START_TEST(a_hold_that_ends_before_its_turn_never_strikes)
{
    struct room *room = room_at(SITE "stagger = 60s\ncommand_ttl = 5s\n", MON "20:00");
    const long writes = sim_writes(room->sim, "power");

    room->last_turn = (struct turn){true, room->rig->now_ms};
    room_ask_scene(room, "late");
    room_run_for(room, 50000);
    if (_i == 1) {
        room_ask_scene(room, "none");
    }
    ck_assert_int_eq(sim_writes(room->sim, "power"), writes);
    room_run_for(room, 60000);
    ck_assert_str_eq(rig_verdict(&room->answer), "ACK");
    ck_assert_int_eq(sim_writes(room->sim, "power"), writes + (_i == 0));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("plan scenes");
    TCase *tests = e2e_case(suite, "scenes");

    tcase_add_test(tests, a_hold_gives_back_what_the_display_had_even_unpolled);
    tcase_add_loop_test(
        tests, a_display_that_was_never_seen_on_gets_its_settings_back_before_it_goes_off, 0, 2);
    tcase_add_test(tests, an_alarm_outlasts_a_closing_a_kept_input_a_reload_and_a_restart);
    tcase_add_test(tests, a_display_that_was_away_gets_the_scene_and_its_end_when_it_is_back);
    tcase_add_loop_test(tests, what_a_person_has_changed_does_not_go_back, 0, 3);
    tcase_add_loop_test(tests, a_late_evening_ends_by_itself_and_leaves_nothing_to_undo, 0, 2);
    tcase_add_test(tests, an_on_that_changes_nothing_does_not_prolong_a_late_evening);
    tcase_add_test(tests, a_display_that_a_holds_volume_unmutes_is_muted_again);
    tcase_add_test(tests, a_hold_wakes_a_display_that_is_silent_in_standby_without_a_failure);
    tcase_add_loop_test(tests, a_display_that_never_told_its_power_goes_off_again_after_a_hold, 0,
                        2);
    tcase_add_test(tests, a_hold_that_ran_out_while_the_bridge_was_down_ends_at_the_start);
    tcase_add_test(tests, an_opening_that_passed_is_carried_out_whole);
    tcase_add_test(tests, the_same_scene_again_is_written_again_and_renews_its_time);
    tcase_add_loop_test(tests, another_scene_takes_over_and_switches_nothing_off, 0, 2);
    tcase_add_loop_test(tests, a_hold_never_has_more_time_left_than_its_length, 0, 3);
    tcase_add_loop_test(tests, a_hold_follows_its_scene_through_a_reload, 0, 2);
    tcase_add_test(tests, a_hold_comes_back_with_a_broker_that_comes_late);
    tcase_add_test(tests, a_scene_waits_for_the_record_of_an_earlier_hold);
    tcase_add_test(tests, without_a_hold_its_values_are_kept_until_the_next_opening);
    tcase_add_test(tests, a_restart_keeps_a_scenes_kept_values_until_the_next_edge);
    tcase_add_loop_test(tests, a_failure_is_named_and_tried_again_for_half_an_hour, 0, 2);
    tcase_add_loop_test(tests, a_command_that_another_overtakes_is_superseded, 0, 20);
    tcase_add_test(tests, a_key_is_pressed_once);
    tcase_add_loop_test(tests, a_record_that_makes_no_sense_writes_nothing, 0,
                        ARRAY_SIZE(foreign_states));
    tcase_add_test(tests, only_a_display_that_is_off_takes_a_turn);
    tcase_add_loop_test(tests, a_hold_that_ends_before_its_turn_never_strikes, 0, 2);
    return suite;
}
