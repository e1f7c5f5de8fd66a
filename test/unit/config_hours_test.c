/* [hours NAME], and the displays that follow it. calendar_test.c has the days, times and dates. */
#include "base/array.h"
#include "support/loaded.h"

#define HOURS "[hours h]\nopen = daily 08:00-18:00\n"
#define DISPLAY(profile) "[display a]\nprofile = " profile "\nlink = /dev/a\n"
#define QM DISPLAY("agneovo-qm") "hours = h\n"

START_TEST(displays_follow_a_section_by_default_or_by_their_own_key)
{
    const struct loaded loaded = load_text(
        "[defaults]\nprofile = agneovo-vw\nhours = school ; a display key; empty for none\n"
        "input_labels = hdmi2: PC\n"
        "[display a]\nprofile = agneovo-qm\nlink = /dev/a\ninput_labels = vga: PC\n"
        "[display b]\nlink = /dev/b\nhours =\n"
        "[display c]\nlink = /dev/c\n"
        "[display chain]\nlink = /dev/c\nid = broadcast\n"
        "[display wall]\nlink = /dev/d\nid = broadcast\n"
        "[Hours school]\nopen = mon-fri 07:30-18:00, sat 09:00-13:00 ; also: daily, mon-wed\n"
        "closed = 2026-12-21..2027-01-04, 05-01 ; dates, ranges\n"
        "at_open = Input: PC, volume = 20%\n");

    ck_assert_str_eq(loaded.errors, "");
    ck_assert_str_eq(loaded.warnings, "");
    const struct display_config *displays = loaded.config->displays;
    const struct hours_config *school = displays[0].hours;
    ck_assert_int_eq(school->catch_up_ms, 1800000);
    ck_assert_uint_eq(school->calendar.open_count, 2);
    ck_assert_uint_eq(school->calendar.closed_count, 2);
    ck_assert_str_eq(displays[0].at_open.at[0].value, "vga");
    ck_assert_str_eq(displays[2].at_open.at[0].value, "hdmi2");
    ck_assert_ptr_null(displays[1].hours);
    ck_assert_ptr_null(displays[3].hours);
    ck_assert_ptr_eq(displays[4].hours, school);
}
END_TEST

static const struct diagnostic_case wrong[] = {
    {"[hours]\nopen = 8-18\n", ":1: hours need a name"},
    {HOURS HOURS, ":3: [hours h] is repeated; it is also on line 1"},
    {"[hours h]\nclosed = 05-01\n", ":1: [hours h] lacks open"},
    {"[hours h]\nopen = mon 8-12, tue 8:00-25:00, wed 8-12\n",
     ":2: '8:00-25:00' in open: expected two times"},
    {HOURS "closed = 05-01, 01/02/2027\n", ":3: '01/02/2027' in closed: the date is ambiguous"},
    {HOURS "holidays = 05-01\n", ":3: unknown key 'holidays' in [hours h]; did you mean 'closed'?"},
    {HOURS "catch_up = soon\n", ":3: catch_up takes a duration"},
    {"[defaults]\nopen = 8-18\n", "it belongs in [hours NAME]"},
    {"[hours school]\nopen = 8-18\n[defaults]\nhours = scool\n",
     ":4: there is no [hours scool]; did you mean 'school'?"},
    {HOURS "at_open = hdmi1\n", ":3: 'hdmi1' needs a value"},
    {HOURS "at_open = volme: 2\n",
     ":3: unknown property 'volme' in at_open; did you mean 'volume'?"},
    {HOURS "at_open = power: ON\n", ":3: each opening switches power on"},
    {HOURS "at_open = volume: 2, volume: 3\n", ":3: at_open names volume twice"},
    {HOURS "at_open = volume: up\n" QM, ":3: 'up' in at_open is not a fixed value"},
    {HOURS "at_open = serial: 1\n", ":3: '1' in at_open is not a fixed value"},
    {HOURS "at_open = input: hmdi1\n" QM, "that input can be set to; did you mean 'hdmi1'?"},
    {HOURS "at_open = volume: 32\n" QM,
     ":3: '32' in at_open does not suit agneovo-qm: volume takes a number from 0 to 31"},
    {HOURS "at_open = force_power_off: PRESS\n" DISPLAY("agneovo-ifp") "hours = h\n",
     ":3: force_power_off is destructive"},
    {HOURS "at_open = volume: 2\n" QM "keep_volume = 3\n",
     ":3: at_open and keep_volume give a different values"},
};

START_TEST(a_wrong_line_gets_its_cause)
{
    assert_refused(wrong[_i]);
}
END_TEST

static const struct diagnostic_case doubtful[] = {
    {HOURS DISPLAY("agneovo-qm"), ":1: no display has hours = h\n"},
    {HOURS "at_open = input: displayport1\n" QM,
     ":3: at_open skips input on a, which has no 'displayport1'\n"},
    {HOURS "catch_up = 30\n" QM,
     ":3: catch_up is 30 seconds; write 30m if that is meant, or else 30s\n"},
    {HOURS QM "keep_power = OFF\n", ":7: keep_power = OFF undoes each opening of the hours\n"},
    {"[hours h]\nopen = mon 8-12 ; sat 9-13\n" QM,
     ":2: '; sat 9-13' is a comment; if it is part of open, write a comma for the ;\n"},
    {HOURS "at_open = volume: 100%, input: hdmi1\n" QM "keep_volume = 31\nkeep_input = HDMI 1\n",
     ""},
};

START_TEST(a_doubtful_line_gets_a_warning)
{
    assert_warned(doubtful[_i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("config hours");
    TCase *tests = e2e_case(suite, "hours");

    tcase_add_test(tests, displays_follow_a_section_by_default_or_by_their_own_key);
    tcase_add_loop_test(tests, a_wrong_line_gets_its_cause, 0, ARRAY_SIZE(wrong));
    tcase_add_loop_test(tests, a_doubtful_line_gets_a_warning, 0, ARRAY_SIZE(doubtful));
    return suite;
}
