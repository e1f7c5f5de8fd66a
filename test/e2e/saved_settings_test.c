/* save, apply and diff: the real programs, through a bridge and direct. */
#include "support/cast.h"
#include "support/each_profile.h"

#include <stdlib.h>

#include <string.h>

static const char *save(const struct cast *cast, const char *name)
{
    return temp_write("saved.json", child_output(cast_run(cast, 0, "save %s", name)));
}

START_TEST(a_replacement_gets_the_settings_of_every_profile)
{
    const char *profile = profiles[_i]->name;
    const struct sample_setting sample = profile_sample(profiles[_i]);
    const struct cast cast =
        cast_start(textf("old=%s,%s=%s" QUICK_SIM " new=%s%s,%s=%s" QUICK_SIM, profile, sample.name,
                         sample.values[0], profile, profiles[_i]->max_id > 1 ? ":2" : "",
                         sample.name, sample.values[1]),
                   "");
    const char *text = child_output(cast_run(&cast, 0, "save old"));
    const char *file = temp_write("old.json", text);

    ck_assert_uint_le(strlen(text), 4096); /* so it is a payload too */
    assert_lacks(text, "\"power\"");
    assert_contains(
        child_output(cast_run(&cast, 1, "diff new %s", file)),
        textf("new %s: is %s, file has %s\n", sample.name, sample.values[1], sample.values[0]));
    assert_contains(child_output(cast_run(&cast, 0, "apply new %s", file)),
                    textf("%s=%s ACK\n", sample.name, sample.values[0]));
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "diff new %s", file)), "");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "apply new %s", file)), "");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "save new")), text);
    assert_no_offences(cast.simulator);
}
END_TEST

START_TEST(a_projector_saves_its_input_and_nothing_of_the_moment)
{
    const struct cast cast = cast_start("beamer=pjlink" QUICK_SIM, "");

    ck_assert_str_eq(child_output(cast_run(&cast, 0, "save beamer")),
                     "{\n  \"input\": \"digital1\",\n  \"mute\": \"OFF\"\n}\n");
}
END_TEST

START_TEST(a_dead_panels_settings_outlast_it_and_the_bridge)
{
    const struct cast cast = cast_start(LOBBY ",volume=9", "");
    const char *alive = child_output(cast_run(&cast, 0, "save lobby"));

    cast_run(&cast, 0, "set lobby power=OFF");
    const struct child *run = cast_run(&cast, 0, "save lobby");
    ck_assert_str_eq(child_output(run), alive);
    assert_contains(child_log(run), "lobby is in standby; these are its last known values");
    assert_contains(child_log(cast_run(&cast, 1, "diff lobby %s", temp_write("a.json", alive))),
                    "lobby is in standby");

    simulator_ask(cast.simulator, "unplug lobby");
    child_stop(cast.bridge->child);
    ck_assert_str_eq(child_output(cast_run(&cast, 1, "save lobby")), alive);
    bridge_process_up(cast.bridge);
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    run = cast_run(&cast, 0, "save lobby");
    ck_assert_str_eq(child_output(run), alive);
    assert_contains(child_log(run), "lobby is offline");
}
END_TEST

START_TEST(a_file_is_replaced_only_by_a_whole_reading)
{
    const struct cast cast = cast_start(LOBBY ",contrast=61", "");
    const char *path = temp_write("lobby.json", "old");
    const struct child *run = cast_run(&cast, 0, "save lobby --output %s", path);
    const char *saved = harness_defer(free, file_read(path));

    ck_assert_str_eq(child_output(run), "");
    assert_contains(saved, "\"contrast\": 61");
    assert_contains(child_log(cast_run(&cast, 1, "save lobby --output %s/a", path)),
                    "Not a directory");

    cast_run(&cast, 0, "set lobby volume=3");
    child_stop(cast.bridge->child);
    assert_contains(child_log(cast_run(&cast, 1, "save lobby --output %s", path)),
                    "is left as it was");
    ck_assert_str_eq(harness_defer(free, file_read(path)), saved);
}
END_TEST

/* Contrast shares its report with six other settings. */
static void refuse_contrast(struct simulator *simulator, int times)
{
    simulator_ask(simulator, "fault lobby refuse property=contrast access=reads times=%d", times);
}

static const char *lobby_directly(const struct simulator *simulator)
{
    return textf("--display lobby -c %s",
                 temp_write("site.ini", textf(QUICK_DEFAULTS "%s", simulator->sections)));
}

START_TEST(a_setting_that_cannot_be_read_is_saved_with_its_last_value_and_named)
{
    const struct cast cast = cast_start(LOBBY ",contrast=61", "");
    const char *whole = child_output(cast_run(&cast, 0, "save lobby"));

    assert_contains(whole, "\"contrast\": 61");
    refuse_contrast(cast.simulator, 1);
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "save lobby")), whole);
    ck_assert_int_eq(simulator_count(cast.simulator, "struck lobby"), 1);

    refuse_contrast(cast.simulator, 100);
    const struct child *run = cast_run(&cast, 1, "save lobby");
    ck_assert_str_eq(child_output(run), whole);
    assert_contains(child_log(run), "saved as last known: brightness, color, contrast, ");
}
END_TEST

START_TEST(a_direct_save_outlasts_one_refused_read)
{
    struct simulator *simulator = simulator_start(LOBBY ",contrast=61");
    const char *whole = child_output(program_run("save %s", lobby_directly(simulator)));

    assert_contains(whole, "\"contrast\": 61");
    refuse_contrast(simulator, 1);
    const struct child *run = program_run("save %s", lobby_directly(simulator));
    ck_assert_int_eq(run->status, 0);
    ck_assert_str_eq(child_output(run), whole);
    ck_assert_int_eq(simulator_count(simulator, "struck lobby"), 1);
}
END_TEST

START_TEST(the_little_that_standby_tells_replaces_no_fuller_file)
{
    const struct cast cast = cast_start("tv=samsung-mdc,power=OFF" QUICK_SIM, "");
    const char *path = temp_write("tv.json", "{\"volume\": 9}");

    assert_contains(child_log(cast_run(&cast, 1, "save tv --output %s", path)),
                    "is left as it was");
    ck_assert_str_eq(harness_defer(free, file_read(path)), "{\"volume\": 9}");

    cast_run(&cast, 0, "set tv power=ON");
    cast_run(&cast, 0, "save tv --output %s", path);
    cast_run(&cast, 0, "set tv volume=3 power=OFF");
    cast_run(&cast, 0, "save tv --output %s", path);
    assert_contains(harness_defer(free, file_read(path)), "\"volume\": 3,");
}
END_TEST

START_TEST(what_is_left_out_is_named)
{
    const struct cast cast = cast_start("tv=samsung-mdc,lacks=tint" QUICK_SIM, "");
    const struct child *run = cast_run(&cast, 0, "save tv");

    assert_lacks(child_output(run), "tint");
    assert_contains(child_log(run), "tv: left out as unknown: tint\n");
}
END_TEST

START_TEST(a_wall_is_matched_to_its_first_panel)
{
    const struct cast cast = cast_start("wall=iiyama-extended:1-3" QUICK_SIM, "groups = wall");

    simulator_ask(cast.simulator, "set wall-1 tiling_position 1");
    simulator_ask(cast.simulator, "set wall-3 tiling_position 3");
    const char *file = save(&cast, "wall-1");
    const struct child *apply = cast_run(&cast, 0, "apply wall - <%s", file);

    assert_lacks(child_output(apply), "wall-1 ");
    assert_contains(child_log(apply), "tiling_position skipped");
    assert_contains(child_log(apply), "'display2mqtt set wall save_settings=PRESS'");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get wall-3 tiling_position"), "3");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "diff wall %s --json", file)), "[]\n");

    simulator_ask(cast.simulator, "set wall-2 input vga");
    ck_assert_str_eq(
        child_output(cast_run(&cast, 1, "diff wall %s --json", file)),
        "[{\"name\":\"wall-2\",\"property\":\"input\",\"is\":\"vga\",\"file\":\"hdmi1\"}]\n");
    assert_contains(child_log(cast_run(&cast, 2, "save wall")), "is a group");
}
END_TEST

START_TEST(a_write_that_changes_a_later_setting_is_put_right)
{
    /* On this model, writing the volume ends mute. */
    const struct cast cast = cast_start("lobby=samsung-mdc,mute=ON,volume=5" QUICK_SIM, "");
    const char *file = temp_write("a.json", "{\"mute\":true,\"volume\":6,\"input\":\"hdmi2\"}");

    ck_assert_str_eq(child_output(cast_run(&cast, 0, "apply lobby %s", file)),
                     "input=hdmi2 ACK\nvolume=6 ACK\nmute=ON ACK\n");
}
END_TEST

START_TEST(a_file_is_applied_as_far_as_it_fits_and_not_at_all_if_it_is_wrong)
{
    const struct cast cast = cast_start(LOBBY, "");
    const char *wrong = temp_write("wrong.json", "{\n\"volume\": 3,\n\"mute\": \"loud\"\n}\n");
    const char *foreign =
        temp_write("foreign.json", "\xEF\xBB\xBF{\r\n\"Input\": \"HDMI 2\",\r\n\"volume\": 90,\r\n"
                                   "\"asset_tag\": \"x\",\r\n\"temperature\": 30\r\n}\r\n");

    assert_contains(child_log(cast_run(&cast, 2, "apply lobby %s", wrong)), "wrong.json:3:1: mute");
    assert_contains(child_log(cast_run(&cast, 2, "diff lobby absent.json")), "absent.json");
    const struct child *apply = cast_run(&cast, 1, "apply lobby %s", foreign);

    ck_assert_str_eq(child_output(apply), "input=hdmi2 ACK\n");
    assert_contains(child_log(apply), "lobby volume skipped: volume takes a number from 0 to 31");
    assert_contains(child_log(apply), "lobby asset_tag skipped: agneovo-qm has no asset_tag");
    assert_contains(child_log(apply), "lobby temperature skipped");
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby volume"), 0);
}
END_TEST

START_TEST(power_in_a_file_goes_on_first_and_off_last)
{
    const struct cast cast = cast_start(LOBBY ",power=OFF", "");
    const char *on = temp_write("on.json", "{\"volume\":3,\"input\":\"vga\",\"power\":\"on\"}");
    const char *off = temp_write("off.json", "{\"power\":false,\"volume\":4}");

    ck_assert_str_eq(child_output(cast_run(&cast, 1, "diff lobby %s", on)),
                     "lobby power: is OFF, file has ON\n");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "apply lobby %s", on)),
                     "power=ON ACK\ninput=vga ACK\nvolume=3 ACK\n");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "apply lobby %s", off)),
                     "volume=4 ACK\npower=OFF ACK\n");

    simulator_ask(cast.simulator, "set lobby silent_in_standby");
    client_await(cast.client, "displays/lobby/availability", "offline");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "apply lobby %s", on)),
                     "power=ON ACK\nvolume=3 ACK\n");
}
END_TEST

START_TEST(a_file_never_presses_resets_or_sets_the_clock)
{
    const struct cast cast =
        cast_start("lobby=iiyama-extended" QUICK_SIM, "allow_destructive = true");
    const char *file = temp_write("a.json", "{\"factory_reset\":\"PRESS\",\"monitor_id\":2,"
                                            "\"save_settings\":\"PRESS\","
                                            "\"clock\":\"2026-03-01T08:00\"}");
    const struct child *apply = cast_run(&cast, 1, "apply lobby %s", file);

    ck_assert_uint_eq(count_text(child_log(apply), "skipped: Only 'display2mqtt set' sends"), 4);
    client_sync(cast.client);
    ck_assert_uint_eq(client_count(cast.client, "displays/lobby/result"), 0);
}
END_TEST

START_TEST(a_groups_broadcast_is_skipped_unless_it_stands_alone)
{
    const struct cast cast = cast_start(LOBBY, "");
    const char *file = temp_write("a.json", "{\"input\":\"vga\"}");

    cast_reload(&cast,
                "groups = both\n%s[display every]\nprofile = agneovo-qm\nid = broadcast\n"
                "groups = both, blind\nlink = %s\n",
                cast.simulator->sections, simulator_link(cast.simulator, "lobby"));
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "apply blind %s", file)),
                     "every input=vga SENT\n");
    assert_contains(child_log(cast_run(&cast, 0, "apply both %s", file)),
                    "every skipped: it is a broadcast");
}
END_TEST

START_TEST(all_three_work_without_a_bridge)
{
    struct simulator *simulator = simulator_start(LOBBY ",volume=9,input=unknown_0x7f");
    const char *lobby = lobby_directly(simulator);
    const char *text = child_output(program_run("save %s", lobby));
    const char *file = temp_write("lobby.json", text);

    assert_contains(text, "\n  \"volume\": 9,\n");
    assert_lacks(text, "\n  \"input\"");
    simulator_ask(simulator, "set lobby volume 10");
    ck_assert_str_eq(child_output(program_run("diff %s %s", lobby, file)),
                     "lobby volume: is 10, file has 9\n");
    ck_assert_str_eq(child_output(program_run("apply %s %s", lobby, file)), "volume=9 ACK\n");
    ck_assert_int_eq(program_run("diff %s %s", lobby, file)->status, 0);

    simulator_ask(simulator, "unplug lobby");
    ck_assert_int_eq(program_run("diff %s %s", lobby, file)->status, 1);
    ck_assert_int_eq(program_run("save %s", lobby)->status, 1);
}
END_TEST

START_TEST(what_is_refused_is_tried_once_more_before_power_goes_off)
{
    const struct cast cast = cast_start("a=samsung-mdc" QUICK_SIM, "retries = 0\n");
    const char *file = temp_write(
        "a.json", "{\"power\":\"OFF\",\"input\":\"hdmi2\",\"contrast\":33,\"volume\":12}");

    simulator_ask(cast.simulator, "fault a refuse property=input access=writes times=%d", 1 + _i);
    const struct child *run = cast_run(&cast, _i, "apply a %s", file);

    assert_contains(child_output(run), _i == 0 ? "contrast=33 ACK\ninput=hdmi2 ACK\n"
                                               : "contrast=33 ACK\npower=OFF ACK\n");
    assert_contains(child_log(run), textf(" written, 1 right already, %d failed, 0 skipped.", _i));
    ck_assert_str_eq(simulator_ask(cast.simulator, "get a input"), _i == 0 ? "hdmi2" : "hdmi1");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get a contrast"), "33");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get a power"), "OFF");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("saved settings");
    TCase *tests = e2e_case(suite, "saved settings");

    tcase_add_profile_test(tests, a_replacement_gets_the_settings_of_every_profile,
                           profile_has_level);
    tcase_add_test(tests, a_projector_saves_its_input_and_nothing_of_the_moment);
    tcase_add_test(tests, a_dead_panels_settings_outlast_it_and_the_bridge);
    tcase_add_test(tests, a_wall_is_matched_to_its_first_panel);
    tcase_add_test(tests, a_write_that_changes_a_later_setting_is_put_right);
    tcase_add_test(tests, a_file_is_applied_as_far_as_it_fits_and_not_at_all_if_it_is_wrong);
    tcase_add_test(tests, power_in_a_file_goes_on_first_and_off_last);
    tcase_add_test(tests, a_file_never_presses_resets_or_sets_the_clock);
    tcase_add_test(tests, a_groups_broadcast_is_skipped_unless_it_stands_alone);
    tcase_add_test(tests, all_three_work_without_a_bridge);
    tcase_add_test(tests, a_file_is_replaced_only_by_a_whole_reading);
    tcase_add_test(tests, a_setting_that_cannot_be_read_is_saved_with_its_last_value_and_named);
    tcase_add_test(tests, a_direct_save_outlasts_one_refused_read);
    tcase_add_test(tests, the_little_that_standby_tells_replaces_no_fuller_file);
    tcase_add_test(tests, what_is_left_out_is_named);
    tcase_add_loop_test(tests, what_is_refused_is_tried_once_more_before_power_goes_off, 0, 2);
    return suite;
}
