/* Names as people read them, and the labels in info that carry them to other programs. */
#include "base/array.h"
#include "codecs/wording.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "support/suite.h"

#include <string.h>

static const char *const labels[][2] = {
    {"hdmi1", "HDMI 1"},
    {"usb_c2", "USB-C 2"},
    {"usb_c_front", "USB-C front"},
    {"usb_cable", "USB cable"},
    {"cms", "CMS"},
    {"hdbaset", "HDBaseT"},
    {"srgb", "sRGB"},
    {"pc_16_9", "PC 16:9"},
    {"ntsc_4_43", "NTSC 4.43"},
    {"6500k", "6500 K"},
    {"10s", "10 s"},
    {"4h", "4 h"},
    {"mirror_h", "Mirror H"},
    {"10min", "10 min"},
    {"1024x768", "1024x768"},
    {"digital_a", "Digital A"},
    {"rotate_180", "Rotate 180"},
    {"pale_avenue", "Pale avenue"},
    {"_a__b_", "A B"},
    {"", ""},
};

START_TEST(an_option_reads_as_a_person_writes_it)
{
    char text[WORDING_SIZE];

    ck_assert_str_eq(wording_label(labels[_i][0], text), labels[_i][1]);
}
END_TEST

START_TEST(a_long_name_is_cut)
{
    char name[2 * WORDING_SIZE] = "";
    char text[WORDING_SIZE];

    for (size_t i = 0; i < sizeof(name) - 1; i++) {
        name[i] = i % 2 == 0 ? 'a' : '1';
    }
    ck_assert_uint_eq(strlen(wording_label(name, text)), WORDING_SIZE - 1);
    ck_assert_uint_eq(strlen(wording_plain(name, text)), WORDING_SIZE - 1);
}
END_TEST

START_TEST(info_has_a_label_only_where_the_name_reads_badly)
{
    cJSON *rows = render_properties(profile_find("samsung-mdc"), false, NULL);
    const cJSON *inputs = json_at(json_at(rows, "input"), "option_labels");

    ck_assert_ptr_null(json_at(json_at(rows, "volume"), "label"));
    ck_assert_pstr_eq(json_text_at(json_at(rows, "ir_lock"), "label"), "Remote lock");
    ck_assert_pstr_eq(json_text_at(inputs, "hdmi1"), "HDMI 1");
    ck_assert_ptr_null(json_at(inputs, "web_browser"));
    ck_assert_ptr_null(json_at(json_at(rows, "ir_lock"), "option_labels"));
    cJSON_Delete(rows);
}
END_TEST

START_TEST(info_marks_the_settings_that_can_cut_the_link)
{
    cJSON *rows = render_properties(profile_find("samsung-mdc"), false, NULL);

    ck_assert(cJSON_IsTrue(json_at(json_at(rows, "network_standby"), "cuts_link")));
    ck_assert_ptr_null(json_at(json_at(rows, "volume"), "cuts_link"));
    cJSON_Delete(rows);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wording");
    TCase *tests = suite_case(suite, "labels");

    tcase_add_loop_test(tests, an_option_reads_as_a_person_writes_it, 0, ARRAY_SIZE(labels));
    tcase_add_test(tests, a_long_name_is_cut);
    tcase_add_test(tests, info_has_a_label_only_where_the_name_reads_badly);
    tcase_add_test(tests, info_marks_the_settings_that_can_cut_the_link);
    return suite;
}
