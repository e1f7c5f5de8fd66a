/* [scene NAME], the key at, and what a scene does to each display. */
#include "base/array.h"
#include "support/loaded.h"

#define SCENE "[scene s]\n"
#define QM "[display a]\nprofile = agneovo-qm\nlink = /dev/a\n"
#define HOURS SCENE "set = volume: 1\n[hours h]\nopen = 8-18\n"

/* Such as "volume: 20, input: vga", or "-" if the scene does not concern the display. */
static const char *goals_of(const struct config *config, const char *display, const char *scene)
{
    const struct display_scene *part = config_scene_of(config_find_display(config, display), scene);
    const char *text = part != NULL ? "" : "-";

    for (size_t i = 0; part != NULL && i < part->goals.count; i++) {
        text = textf("%s%s%s: %s", text, i > 0 ? ", " : "", part->goals.at[i].property->name,
                     part->goals.at[i].value);
    }
    return text;
}

START_TEST(a_later_line_wins_and_a_display_skips_what_it_lacks)
{
    const struct loaded loaded = load_text(
        "[scene Big_Picture]\nSet = Volume: 80, mute: ON\n"
        "set \t Wall = input: hdmi1\nset Wall-1 = input = PC, volume: 50%\n"
        "[scene only]\nset chain = input: hdmi2\n[scene held]\nset b = volume: 3\nhold = 90m\n"
        "[defaults]\nprofile = samsung-mdc\nlink = /dev/a\ngroups = Wall\n"
        "[display Wall-1]\nprofile = agneovo-qm\nlink = /dev/b\ninput_labels = vga: PC\n"
        "[display b]\n[display chain]\nid = broadcast\n");
    const struct config *config = loaded.config;

    ck_assert_str_eq(loaded.errors, "");
    ck_assert_str_eq(loaded.warnings, "");
    ck_assert_str_eq(goals_of(config, "Wall-1", "big picture"), "input: vga, volume: 50%");
    ck_assert_str_eq(goals_of(config, "b", "Big_Picture"), "volume: 80, mute: ON, input: hdmi1");
    ck_assert_str_eq(goals_of(config, "chain", "Big_Picture"), "-");
    ck_assert_str_eq(goals_of(config, "chain", "only"), "input: hdmi2");
    ck_assert_str_eq(goals_of(config, "Wall-1", "only"), "-");
    ck_assert_int_eq(config->scenes[0].hold_ms, 0);
    ck_assert_int_eq(config->scenes[2].hold_ms, 5400000);
}
END_TEST

START_TEST(a_scene_may_set_a_property_of_the_users_own)
{
    temp_write("led.ini", "[profile]\nformat = 1\nextends = samsung-mdc\n[property front_led]\n"
                          "type = switch\nlabel = LED\nget = 70\nset = 70\n"
                          "options = ON: 01, OFF: 00\n");
    const struct config *config =
        load_valid(SCENE "set = front_led: OFF\n" QM "[display b]\nprofile = led.ini\nlink = /b\n");

    ck_assert_str_eq(goals_of(config, "a", "s"), "");
    ck_assert_str_eq(goals_of(config, "b", "s"), "front_led: OFF");
}
END_TEST

static const struct diagnostic_case wrong[] = {
    {"[scene]\nset = volume: 1\n", ":1: a scene needs a name"},
    {"[scene None]\nset = volume: 1\n", ":1: none ends a scene"},
    {"[scene a_b]\nset = volume: 1\n[scene A-B]\nset = volume: 2\n", ":3: [scene A-B] is repeated"},
    {SCENE "hold = true\n", ":1: [scene s] lacks set"},
    {SCENE "set =\n", ":2: set needs settings"},
    {SCENE "volume = 20\n", ":2: unknown key 'volume' in [scene s]"},
    {SCENE "set a, b = volume: 1\n", ":2: set takes the name of one display or group"},
    {SCENE "set = volme: 2\n", ":2: unknown property 'volme' in set; did you mean 'volume'?"},
    {SCENE "set a = input: hmdi1\n" QM,
     ":2: 'hmdi1' in set a is not a fixed value that input can be set to; did you mean 'hdmi1'?"},
    {SCENE "set = power: toggle\n", ":2: 'toggle' in set is not a fixed value"},
    {SCENE "set = volume: 32\n" QM, ":2: '32' in set does not suit agneovo-qm"},
    {SCENE "set = scene: s\n", ":2: set cannot name a scene"},
    {SCENE "set = volume: 1\nhold = forever\n", ":3: hold takes true, false or a time"},
    {SCENE "set = volume: 1\nhold = 2 hrs or so\n", ":3: hold takes a duration"},
    {SCENE "set chain = volume: 1\nhold = true\n[defaults]\nprofile = nec\nlink = /a\n"
           "[display b]\n[display chain]\nid = broadcast\n",
     ":2: chain is a broadcast, so hold could neither"},
    {HOURS "at = s\n", ":5: 's' in at: expected a time and a scene"},
    {HOURS "at = 17:00\n", ":5: '17:00' in at: expected a time and a scene"},
    {HOURS "at = 17:00 t\n", ":5: there is no [scene t]"},
    {HOURS "at = 17:00 s, 5pm s\n", ":5: at names 17:00 twice"},
    {QM "stagger = 5m\n", ":4: stagger takes a duration"},
};

START_TEST(a_wrong_line_gets_its_cause)
{
    assert_refused(wrong[_i]);
}
END_TEST

static const struct diagnostic_case doubtful[] = {
    {SCENE "set wall = tiling: ON\n" QM, ":2: there is no display or group wall here\n"},
    {SCENE "set = input: displayport1\n" QM,
     ":2: set skips input on a, which has no 'displayport1'\n"},
    {SCENE "set = volume: 1\nhold = 2\n" QM,
     ":3: hold is 2 seconds; write 2h if that is meant, or else 2s\n"},
    {SCENE "set = volume: 1 ; input: hdmi1\n" QM,
     ":2: '; input: hdmi1' is a comment; if it is part of set, write a comma for the ;\n"},
    {SCENE "set = volume: 1\nhold = yes\n[hours h]\nopen = 8-18\nat = 17:00 s\n" QM "hours = h\n",
     ":6: s has hold = true, so the hours rest until someone ends it\n"},
    {HOURS "at = 5 pm: S, 17.30 = s\n" QM "hours = h\n", ""},
};

START_TEST(a_doubtful_line_gets_a_warning)
{
    assert_warned(doubtful[_i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("config scenes");
    TCase *tests = e2e_case(suite, "scenes");

    tcase_add_test(tests, a_later_line_wins_and_a_display_skips_what_it_lacks);
    tcase_add_test(tests, a_scene_may_set_a_property_of_the_users_own);
    tcase_add_loop_test(tests, a_wrong_line_gets_its_cause, 0, ARRAY_SIZE(wrong));
    tcase_add_loop_test(tests, a_doubtful_line_gets_a_warning, 0, ARRAY_SIZE(doubtful));
    return suite;
}
