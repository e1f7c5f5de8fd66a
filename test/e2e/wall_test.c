/* One apply, or one scene, enters or leaves a wall, on displays that lock what their mode rules
 * out. */
#include "base/array.h"
#include "support/cast.h"

#include <string.h>

static const struct wall {
    const char *profile;
    const char *habits;
    const char *size;   /* of a wall of 4 by 3, as a scene gives it */
    const char *single; /* likewise, no wall */
} walls[] = {
    {"samsung-mdc", "", "tiling: ON, tiling_h_monitors: 4, tiling_v_monitors: 3",
     "aspect: pc_4_3, tiling: OFF"},
    {"samsung-mdc", ",wall_needs_tiling", "tiling: ON, tiling_h_monitors: 4, tiling_v_monitors: 3",
     "aspect: pc_4_3, tiling: OFF"},
    {"lg-signage", "", "tiling_layout: 4x3", "tiling_layout: off, tiling_frame_compensation: OFF"},
    {"nec", "", "tiling: ON, tiling_h_monitors: 4, tiling_v_monitors: 3", "tiling: OFF"},
    {"iiyama-extended", "", "tiling: ON, tiling_h_monitors: 4, tiling_v_monitors: 3",
     "tiling: OFF"},
    {"philips-sicp", "", "tiling: ON", "tiling: OFF"},
};

static void assert_holds(const struct cast *site, const char *setting, const char *value)
{
    ck_assert_str_eq(simulator_ask(site->simulator, "get %s", setting), value);
}

static void assert_in_wall(const struct cast *site, const char *name, const struct wall *wall)
{
    assert_holds(site, textf("%s tiling", name), "ON");
    assert_holds(site, textf("%s tiling_position", name), "11");
    assert_holds(site, textf("%s tiling_frame_compensation", name), "ON");
    if (strchr(wall->size, '4') != NULL) {
        assert_holds(site, textf("%s tiling_h_monitors", name), "4");
        assert_holds(site, textf("%s tiling_v_monitors", name), "3");
    }
}

static const char *save(const struct cast *site, const char *name, const char *file)
{
    return temp_write(file, child_output(cast_run(site, 0, "save %s", name)));
}

static void apply(const struct cast *site, const char *name, const char *file)
{
    cast_run(site, 0, "apply %s %s", name, file);
    ck_assert_str_eq(child_output(cast_run(site, 0, "diff %s %s", name, file)), "");
}

START_TEST(one_step_enters_or_leaves_a_wall)
{
    const struct wall *wall = &walls[_i];
    const char *display = textf("%s,mode_locks%s" QUICK_SIM, wall->profile, wall->habits);
    const struct cast site = cast_start(
        textf("old=%s new=%s", display, display),
        textf("[scene wall]\nset = tiling_position: 11, tiling_frame_compensation: ON, %s\n"
              "[scene single]\nset = %s\n",
              wall->size, wall->single));

    cast_run(&site, 0, "set old scene=wall");
    assert_in_wall(&site, "old", wall);
    const char *in_wall = save(&site, "old", "wall.json");

    cast_run(&site, 0, "set old scene=single");
    assert_holds(&site, "old tiling", "OFF");
    const char *single = save(&site, "old", "single.json");

    apply(&site, "new", in_wall);
    assert_in_wall(&site, "new", wall);
    apply(&site, "new", single);
    assert_holds(&site, "new tiling", "OFF");
    assert_holds(&site, "new aspect", simulator_ask(site.simulator, "get old aspect"));
    assert_no_offences(site.simulator);
}
END_TEST

static void assert_before(const char *text, const char *first, const char *second)
{
    assert_contains(text, first);
    assert_contains(strstr(text, first), second);
}

START_TEST(save_prints_the_order_of_the_model)
{
    const struct cast site = cast_start("on=samsung-mdc,tiling=ON" QUICK_SIM
                                        " off=samsung-mdc" QUICK_SIM " nec=nec,tiling=ON" QUICK_SIM,
                                        "");
    const char *on = child_output(cast_run(&site, 0, "save on"));
    const char *off = child_output(cast_run(&site, 0, "save off"));

    assert_before(on, "\"aspect\"", "\"tiling\"");
    assert_before(on, "\"tiling\"", "\"tiling_h_monitors\"");
    assert_before(on, "\"tiling_v_monitors\"", "\"tiling_position\"");
    assert_before(off, "\"tiling_position\"", "\"tiling\"");
    assert_before(off, "\"tiling\"", "\"aspect\"");
    assert_before(child_output(cast_run(&site, 0, "save nec")), "\"tiling_position\"",
                  "\"tiling\"");
}
END_TEST

START_TEST(a_samsung_goes_to_a_smaller_wall)
{
    const struct cast site =
        cast_start("tv=samsung-mdc,mode_locks,tiling=ON,tiling_position=6" QUICK_SIM, "");
    const char *file = temp_write(
        "a.json", "{\"tiling_position\": 1, \"tiling_h_monitors\": 2, \"tiling_v_monitors\": 2}");

    ck_assert_str_eq(child_output(cast_run(&site, 0, "apply tv %s", file)),
                     "tiling_h_monitors=2 ACK\ntiling_position=1 ACK\n");
}
END_TEST

START_TEST(the_end_of_a_hold_brings_the_wall_back)
{
    const struct cast site = cast_start(
        "tv=samsung-mdc,mode_locks,wall_needs_tiling,tiling=ON,tiling_position=6" QUICK_SIM,
        "[scene small]\nset = tiling_position: 1, tiling_h_monitors: 2\nhold = true\n"
        "[scene single]\nset = aspect: pc_4_3, tiling: OFF\nhold = true\n");

    cast_run(&site, 0, "set tv scene=%s", _i == 0 ? "small" : "single");
    assert_holds(&site, "tv tiling_position", _i == 0 ? "1" : "6");
    cast_run(&site, 0, "set tv scene=none");
    simulator_await(site.simulator, "tv tiling", "ON");
    simulator_await(site.simulator, "tv tiling_h_monitors", "3");
    simulator_await(site.simulator, "tv tiling_position", "6");
}
END_TEST

START_TEST(an_nec_is_told_to_take_up_its_new_position)
{
    const struct cast site = cast_start("tv=nec,tiling=ON" QUICK_SIM, "");
    const char *file = temp_write("a.json", "{\"tiling\": \"ON\", \"tiling_position\": 2}");

    ck_assert_str_eq(child_output(cast_run(&site, 0, "apply tv %s", file)),
                     "tiling_position=2 ACK\ntiling=ON ACK\n");
    ck_assert_str_eq(child_output(cast_run(&site, 0, "apply tv %s", file)), "");
}
END_TEST

/* It has a wall's size beside tiling OFF. */
START_TEST(a_released_file_fits_a_samsung_that_locks_its_wall)
{
    const struct cast site =
        cast_start(textf("tv=samsung-mdc,mode_locks%s,tiling_h_monitors=5,tiling=%s" QUICK_SIM,
                         walls[_i % 2].habits, _i < 2 ? "ON" : "OFF"),
                   "");
    const struct child *run =
        cast_run(&site, 0, "apply tv test/released/0.2.0/saved/samsung-mdc.json");

    assert_holds(&site, "tv tiling", "OFF");
    assert_holds(&site, "tv tiling_h_monitors", _i < 2 ? "3" : "5");
    if (_i >= 2) {
        assert_contains(child_log(run), "tv tiling_h_monitors left as it is");
        cast_run(&site, 1, "apply tv %s", temp_write("a.json", "{\"tiling_h_monitors\": 3}"));
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("walls");
    TCase *tcase = suite_case(suite, "walls");

    tcase_add_loop_test(tcase, one_step_enters_or_leaves_a_wall, 0, ARRAY_SIZE(walls));
    tcase_add_test(tcase, save_prints_the_order_of_the_model);
    tcase_add_test(tcase, a_samsung_goes_to_a_smaller_wall);
    tcase_add_loop_test(tcase, the_end_of_a_hold_brings_the_wall_back, 0, 2);
    tcase_add_test(tcase, an_nec_is_told_to_take_up_its_new_position);
    tcase_add_loop_test(tcase, a_released_file_fits_a_samsung_that_locks_its_wall, 0, 4);
    return suite;
}
