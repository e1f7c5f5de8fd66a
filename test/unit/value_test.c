/* The forms that a value may take in a command and in a report, and the tables' own rules. */
#include "base/array.h"
#include "codecs/framings/wire.h"
#include "codecs/values/field.h"
#include "codecs/values/schedule.h"
#include "codecs/values/text_format.h"
#include "support/frames.h"
#include "support/rig.h"

#include <string.h>
#include <time.h>

#define VA "agneovo-va"
#define QM "agneovo-qm"
#define IFP "agneovo-ifp"
#define BASIC "iiyama-basic"
#define IYA "iiyama-extended"
#define PROLITE "iiyama-prolite"
#define SAMSUNG "samsung-mdc"
#define LG "lg-signage"
#define PHILIPS "philips-sicp"
#define NEC "nec"

static const struct property *row(const char *profile, const char *name)
{
    return profile_property(profile_find(profile), name);
}

static const struct {
    const char *profile;
    const char *property;
    const char *text;
    const char *expected; /* or "bad", "range" */
    int current;
} commands[] = {
    {IFP, "mute", "on", "ON", 0},
    {IFP, "mute", " \"Off\"\r\n", "OFF", 0},
    {IFP, "mute", "TRUE", "ON", 0},
    {IFP, "mute", "0", "OFF", 0},
    {IFP, "mute", "Toggle", "OFF", 1},
    {IFP, "mute", "2", "bad", 0},
    {IFP, "mute", "", "bad", 0},
    {IFP, "input", "HDMI 1", "hdmi1", 0},
    {IFP, "input", "USB-C front", "usb_c_front", 0},
    {IFP, "input", "13", "bad", 0},
    {IFP, "input", "unknown_0x0d", "bad", 0},
    {IFP, "input", "_", "bad", 0},
    {IFP, "key", "Volume Up", "volume_up", 0},
    {IFP, "key", "PRESS", "bad", 0},
    {QM, "auto_adjust", "press", "PRESS", 0},
    {QM, "auto_adjust", "1", "PRESS", 0},
    {QM, "auto_adjust", "OFF", "bad", 0},
    {QM, "auto_adjust", " ", "bad", 0},
    {VA, "volume", "20.0", "20", 0},
    {VA, "volume", "7.6", "8", 0},
    {VA, "volume", "08", "8", 0},
    {VA, "volume", "2e1", "20", 0},
    {VA, "volume", "30.4", "30", 0},
    {VA, "volume", "30.5", "range", 0},
    {VA, "volume", "-1", "range", 0},
    {VA, "volume", "1e999", "range", 0},
    {VA, "volume", "4294967316", "range", 0},
    {VA, "volume", "0.5", "bad", 0},
    {VA, "volume", "0x10", "bad", 0},
    {VA, "volume", "nan", "bad", 0},
    {VA, "volume", "inf", "bad", 0},
    {VA, "volume", "12,5", "bad", 0},
    {VA, "volume", "1 2", "bad", 0},
    {VA, "volume", "%", "bad", 0},
    {VA, "volume", "50%", "15", 0},
    {VA, "volume", "100 %", "30", 0},
    {VA, "volume", "101%", "range", 0},
    {QM, "volume", "50%", "16", 0},
    {IFP, "volume", "55.00000000000001", "55", 0},
    {VA, "volume", "UP", "6", 5},
    {VA, "volume", "up", "30", 30},
    {VA, "volume", "down", "0", 0},
    {QM, "sharpness", "up", "90", 90},
    {QM, "sharpness", "down", "63", 90},
    {QM, "brightness", "up", "100", 99},
    {QM, "brightness", "down", "48", 50},
    {IYA, "color_temperature_kelvin", "6540", "6500", 0},
    {IYA, "color_temperature_kelvin", "50%", "6300", 0},
    {IYA, "color_temperature_kelvin", "up", "2700", 2600},
    {IYA, "color_temperature_kelvin", "74", "range", 0},
    {IYA, "color_temperature_kelvin", "10049", "range", 0},
    {IYA, "screen_saver_motion", "-4", "range", 0},
    {IYA, "information_osd", "2", "range", 0},
    {IYA, "information_osd", "up", "3", 0},
    {IYA, "information_osd", "down", "0", 3},
    {IYA, "information_osd", "10%", "3", 0},
    {IYA, "osd_timeout", "0%", "5", 0},
    {IYA, "volume", "101", "range", 0},
    {IYA, "clock", "2028-02-29 23:59:30", "2028-02-29T23:59", 0},
    {IYA, "clock", "2027-02-29T00:00", "bad", 0},
    {IYA, "clock", "2026-13-01T00:00", "bad", 0},
    {IYA, "clock", "2026-03-01T24:00", "bad", 0},
    {IYA, "clock", "2026-03-01T08:00Z", "bad", 0},
    {IYA, "clock", "1999-03-01T08:00", "bad", 0},
    {IYA, "clock", "now", "range", 0}, /* it is 1970 here */
    {IYA, "asset_tag", "now", "now", 0},
    {IYA, "asset_tag", "\"\"", "", 0},
    {IYA, "asset_tag", "", "bad", 0},
    {IYA, "asset_tag", "Büro", "bad", 0},
    {IYA, "asset_tag", "123456789012345678901234567890123", "bad", 0},
    {SAMSUNG, "tint", "33%", "34", 0},
    {SAMSUNG, "tint", "up", "52", 51},
    {SAMSUNG, "tint", "down", "50", 51},
    {SAMSUNG, "color_temperature_kelvin", "6400", "6500", 0},
    {SAMSUNG, "color_temperature_kelvin", "2800", "2800", 0},
    {SAMSUNG, "color_temperature_kelvin", "2900", "range", 0},
    {SAMSUNG, "color_temperature_kelvin", "0%", "2800", 0},
    {SAMSUNG, "color_temperature_kelvin", "up", "3000", 2800},
    {SAMSUNG, "color_temperature_kelvin", "down", "2800", 3000},
    {SAMSUNG, "input", "tv", "bad", 0},
    {LG, "sharpness", "51", "range", 0},
    {PROLITE, "screen_saver_motion", "910", "range", 0},
    {NEC, "input", "dvi2", "bad", 0},
};

START_TEST(a_command_means_this_value)
{
    const struct property *property = row(commands[_i].profile, commands[_i].property);
    const struct value current = {.known = true, .number = commands[_i].current};
    struct intent intent;
    struct value target = {0};
    enum value_error error = value_parse(property, commands[_i].text, &intent);

    if (error == VALUE_OK) {
        error = value_resolve(property, &intent, &current, 0, &target);
    }
    ck_assert_str_eq(error == VALUE_OK    ? rig_text(property, &target)
                     : error == VALUE_BAD ? "bad"
                                          : "range",
                     commands[_i].expected);
}
END_TEST

static const struct {
    const char *profile;
    const char *property;
    const char *data;
    const char *expected;
} reports[] = {
    {VA, "input", "1F", "unknown_0x1f"},
    {VA, "power", "07", "null"},
    {VA, "volume", "1F FF", "31"},
    {VA, "temperature", "FF FF", "null"},
    {VA, "serial", "20 41 42 00 FF 20", "AB"},
    {VA, "model", "41 FF 1B 42", "A??B"},
    {VA, "schedule_1", "01 18 00 05 3C 05 03 00", "enabled - - vga mon weekly"},
    {VA, "schedule_1", "01 06 1E", "null"},
    {QM, "schedule_1", "00 06 1E 16 00 77 81 00", "disabled 06:30 22:00 unknown_0x77 sun once"},
    {QM, "aspect", "F6", "wide"},
    {BASIC, "temperature", "FF FB", "-5"},
    {IYA, "power", "00 00 04 00 0F", "OFF"},
    {IYA, "mute", "00 00 02 00 00", "OFF"},
    {IYA, "temperature", "00 00 FF FF C9", "-55"},
    {IYA, "operating_hours", "00 FF FE 00 1E", "65534"},
    {IYA, "firmware", "00 FF FF 01 02", "1.02"},
    {IYA, "screen_saver_motion", "00 00 5A 00 09", "90"},
    {IYA, "clock", "1A 00 00 00 00 00 00", "null"},
    {IYA, "model", "34 43 34 38 30 30", "LH"},
    {IYA, "model", "31 32 33 34", "1234"},
    {SAMSUNG, "volume", "FF", "null"},
    {SAMSUNG, "input", "FF", "null"},
    {SAMSUNG, "input", "1F", "dvi"},
    {SAMSUNG, "signal", "00 00 00 02 29 00", "null"},
    {SAMSUNG, "temperature", "00 00 00 00 F6 00", "-10"},
    {SAMSUNG, "temperature", "00 00 00 00 FF 00", "null"},
    {SAMSUNG, "fan_status", "00 00 00 00 29 02", "ok"},
    {SAMSUNG, "fan_status", "00 00 00 00 29", "null"},
    {SAMSUNG, "color_temperature_kelvin", "1C", "2800"},
    {SAMSUNG, "color_temperature_kelvin", "03", "null"},
    {SAMSUNG, "color_temperature_kelvin", "FE", "null"},
    {SAMSUNG, "operating_hours", "00 01 D4 C5", "20000"},
    {SAMSUNG, "operating_hours", "FF FF", "null"},
    {SAMSUNG, "operating_hours", "06", "null"},
    {SAMSUNG, "operating_hours", "80 00 00 06", "null"},
    {SAMSUNG, "tiling_h_monitors", "23 05", "3"},
    {SAMSUNG, "tiling_v_monitors", "23 05", "2"},
    {SAMSUNG, "serial", "41 42 43 44 45 46 47 48 49 4A 4B 4C 4D 4E 4F 31 32 33", "ABCDEFGHIJKLMNO"},
    {LG, "sharpness", "64", "100"},
    {LG, "backlight_power", "10", "OFF"},
    {LG, "input", "C2", "hdmi3"},
    {LG, "firmware", "56 31 2E 32 2E 33", "V1.2.3"},
    {PHILIPS, "input", "FD 01 00 00", "unknown_0xfd"},
    {PHILIPS, "audio_out_volume", "16", "null"},
    {PHILIPS, "temperature_2", "1C FF", "null"},
    {PHILIPS, "temperature_2", "1C", "null"},
    {PROLITE, "operating_hours", "02 10", "528"},
    {PROLITE, "operating_hours", "02 01 10", "272"},
    {PROLITE, "operating_hours", "03 01 10", "null"},
    {PROLITE, "screen_saver_motion", "5B", "910"},
    {NEC, "power", "00 00 04 00 03", "OFF"},
    {NEC, "mute", "01 00 02 00 00", "OFF"},
    {NEC, "input", "00 00 80 00 82", "hdmi3"},
    {NEC, "fan_status", "00 00 02 00 00", "ok"},
    {NEC, "cooling_fan", "00 00 07 00 05", "auto"},
    {NEC, "model", "50 34 00 33", "P4"},
};

START_TEST(a_report_means_this_value)
{
    const struct property *property = row(reports[_i].profile, reports[_i].property);
    struct record record;
    struct value value = {0};

    record.size = (uint8_t)frames_parse_hex(reports[_i].data, record.at, sizeof(record.at));
    field_read(property, &record, &value);
    ck_assert_str_eq(rig_text(property, &value), reports[_i].expected);
}
END_TEST

static const struct {
    const char *profile;
    const char *property;
    const char *value;
    const char *read;
    const char *written;
} records[] = {
    {SAMSUNG, "tiling_h_monitors", "3", "22 04", "23 04"},
    {SAMSUNG, "tiling_v_monitors", "3", "22 04", "32 04"},
    {SAMSUNG, "tiling_h_monitors", "2", "00 00", "12 01"},
    {SAMSUNG, "tiling_h_monitors", "2", "23 06", "22 04"},
    {PHILIPS, "volume", "22", "05", "16"},
    {PHILIPS, "brightness", "80", "37 37 37 37 F6 37 03", "50 37 37 37 F6 37 03"},
};

START_TEST(a_write_keeps_the_rest_of_its_record)
{
    const struct property *property = row(records[_i].profile, records[_i].property);
    struct record record;
    uint8_t expected[RECORD_MAX];
    struct intent intent;

    record.size = (uint8_t)frames_parse_hex(records[_i].read, record.at, sizeof(record.at));
    ck_assert_int_eq(value_parse(property, records[_i].value, &intent), VALUE_OK);
    ck_assert(field_write(property, &intent.value, &record));
    ck_assert_uint_eq(record.size, frames_parse_hex(records[_i].written, expected, RECORD_MAX));
    ck_assert_mem_eq(record.at, expected, record.size);
}
END_TEST

static const struct {
    const char *profile;
    const char *report;
    bool passes;
} checks[] = {
    {PHILIPS, "2.10", true},   {PHILIPS, "v2.11", true},  {PHILIPS, "3.00", true},
    {PHILIPS, "V2.03", false}, {PHILIPS, "V1.99", false}, {PHILIPS, "", false},
    {LG, "\x70", true},        {LG, "\x64", false},       {LG, "", false},
};

/* Philips' keys and LG's kelvin have codes that mean something else on older displays. */
START_TEST(a_check_tells_old_displays_from_new)
{
    struct record report;

    record_from_bytes(&report, (const uint8_t *)checks[_i].report, strlen(checks[_i].report));
    ck_assert_int_eq(profile_find(checks[_i].profile)->checks[0].passes(&report, 1),
                     checks[_i].passes);
}
END_TEST

START_TEST(neighbouring_lg_reads_have_different_reply_letters)
{
    const struct profile *profile = profile_find(LG);
    const struct message *last = NULL;

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct message *get = profile->properties[i].get;

        if (get != NULL && get != last) {
            ck_assert_msg(last == NULL || get->code.at[1] != last->code.at[1], "%s",
                          profile->properties[i].name);
            last = get;
        }
    }
}
END_TEST

START_TEST(a_maximum_beyond_the_report_is_not_read)
{
    const struct property property = {.type = TYPE_NUMBER, .max = 100, .field.maximum_at = 1};
    const struct record report = {.size = 2, .at = {20, 0, 50}};
    struct value value = {0};

    field_read(&property, &report, &value);
    ck_assert(value.known && value.number == 20 && !value.has_maximum);
}
END_TEST

START_TEST(a_temperature_is_read_in_each_spelling)
{
    static const char *const lines[][2] = {{"1048tc1+25\r", "25"},
                                           {"1048tc1-  5\r", "-5"},
                                           {"1048tc1+ 101\r", "101"},
                                           {"1048tc10\r", "0"}};
    const struct property *property = row(BASIC, "temperature");
    const struct query query = {.message = property->get};

    for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
        struct value value = {0};
        struct reply reply;

        ck_assert_int_eq(codec_scan(&codec_iya_basic, &query, (const uint8_t *)lines[i][0],
                                    strlen(lines[i][0]), &reply)
                             .verdict,
                         VERDICT_OK);
        field_read(property, &reply.data, &value);
        ck_assert_str_eq(rig_text(property, &value), lines[i][1]);
    }
}
END_TEST

START_TEST(the_calendar_agrees_with_the_c_library)
{
    for (time_t seconds = 946684800; seconds < 4102444800; seconds += 999983) {
        char expected[VALUE_TEXT_SIZE];
        char text[VALUE_TEXT_SIZE];
        struct record record = {.size = 7};
        struct tm utc;

        strftime(expected, sizeof(expected), "%Y-%m-%dT%H:%M", gmtime_r(&seconds, &utc));
        ck_assert(text_clock.from_time(seconds, text) && text_clock.write(text, &record));
        ck_assert_str_eq(text, expected);
        ck_assert_int_eq(record.at[3], utc.tm_wday);
    }
}
END_TEST

START_TEST(a_wrong_schedule_key_is_refused)
{
    static const char *const wrong[][2] = {
        {"on", "24:00"},     {"on", "6:60"},    {"on", "6"},     {"off", "06:30:00"},
        {"off", ""},         {"input", "vga"},  {"input", NULL}, {"days", "someday"},
        {"enabled", "yes!"}, {"colour", "red"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
        struct schedule schedule = {0};
        ck_assert(!schedule_parse_key(row(VA, "schedule_1"), wrong[i][0], wrong[i][1], &schedule));
    }
}
END_TEST

static void check_row(const struct profile *profile, const struct property *property)
{
    char help[VALUE_HELP_SIZE];

    ck_assert_ptr_eq(profile_property(profile, property->name), property);
    ck_assert(property->get != NULL || property->set != NULL);
    ck_assert(property->get == NULL || !property->get->writes);
    ck_assert(property->set == NULL || property->set->writes);
    ck_assert(property->type != TYPE_ACTION || (property->get == NULL && property->set->once));
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        ck_assert_ptr_nonnull(profile_property(profile, *name));
    }
    for (const struct option_code *option = property->options; option && option->name; option++) {
        ck_assert_ptr_eq(option_by_code(property->options, option->code), option);
        ck_assert(option->read_only || option_find(property->options, option->name) == option);
    }
    value_help(property, NULL, help);
    ck_assert_uint_lt(strlen(help), sizeof(help) - 1);

    /* Too many to name are only a schedule's inputs, layouts, and all that PJLink could have. */
    if (strcmp(profile->name, "pjlink") == 0 && strcmp(property->name, "input") == 0) {
        ck_assert_str_eq(strrchr(help, ','), ", storage6 and more");
    } else if (property->type != TYPE_SCHEDULE && strcmp(property->name, "tiling_layout") != 0) {
        ck_assert_ptr_null(strstr(help, " and more"));
    }
}

static bool reads_power_with_the_probe(const struct profile *profile)
{
    const struct query probe = {.message = profile->codec->probe, .id = 1};
    const struct query power = {.message = profile_power(profile)->get, .id = 1};
    uint8_t frames[2][FRAME_MAX] = {0};

    profile->codec->encode(&probe, frames[0]);
    profile->codec->encode(&power, frames[1]);
    return memcmp(frames[0], frames[1], FRAME_MAX) == 0;
}

START_TEST(every_codec_probes_with_a_power_read)
{
    for (const struct profile *const *profile = profiles; *profile != NULL; profile++) {
        bool found = (*profile)->codec->probe == NULL;

        for (const struct profile *const *kin = profiles; *kin != NULL && !found; kin++) {
            found |= (*kin)->codec == (*profile)->codec && reads_power_with_the_probe(*kin);
        }
        ck_assert_msg(found, "%s", (*profile)->name);
    }
}
END_TEST

START_TEST(every_table_keeps_the_rules)
{
    for (const struct profile *const *profile = profiles; *profile != NULL; profile++) {
        const struct property *power = &(*profile)->properties[POWER_PROPERTY];

        ck_assert_uint_le((*profile)->property_count, PROPERTY_MAX);
        ck_assert_uint_le((*profile)->check_count, 8 * sizeof(check_set));
        ck_assert_str_eq(power->name, "power");
        ck_assert_uint_ne((*profile)->sources, 0);
        ck_assert(power->get->in_standby && power->set->in_standby);
        for (size_t i = 0; i < (*profile)->property_count; i++) {
            check_row(*profile, &(*profile)->properties[i]);
        }
    }
}
END_TEST

static const struct {
    const char *profile;
    int by_access[ACCESS_READ_WRITE + 1];
} counts[] = {
    {VA, {0, 5, 1, 23}},          {QM, {0, 4, 1, 26}},   {IFP, {0, 3, 2, 13}},
    {"agneovo-vw", {0, 0, 6, 8}}, {BASIC, {0, 3, 3, 5}}, {IYA, {0, 7, 10, 77}},
    {SAMSUNG, {0, 9, 5, 29}},     {LG, {0, 11, 3, 30}},  {PHILIPS, {0, 10, 2, 33}},
    {PROLITE, {0, 7, 1, 30}},     {NEC, {0, 13, 2, 34}},
};

START_TEST(no_property_of_a_manual_is_missing)
{
    const struct profile *profile = profile_find(counts[_i].profile);
    int by_access[ACCESS_READ_WRITE + 1] = {0};

    for (size_t i = 0; i < profile->property_count; i++) {
        by_access[property_access(&profile->properties[i], false)]++;
    }
    ck_assert_mem_eq(by_access, counts[_i].by_access, sizeof(by_access));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("values and tables");
    TCase *tcase = suite_case(suite, "values");

    tcase_add_loop_test(tcase, a_command_means_this_value, 0, ARRAY_SIZE(commands));
    tcase_add_loop_test(tcase, a_report_means_this_value, 0, ARRAY_SIZE(reports));
    tcase_add_loop_test(tcase, a_write_keeps_the_rest_of_its_record, 0, ARRAY_SIZE(records));
    tcase_add_loop_test(tcase, a_check_tells_old_displays_from_new, 0, ARRAY_SIZE(checks));
    tcase_add_test(tcase, neighbouring_lg_reads_have_different_reply_letters);
    tcase_add_test(tcase, a_maximum_beyond_the_report_is_not_read);
    tcase_add_test(tcase, a_temperature_is_read_in_each_spelling);
    tcase_add_test(tcase, the_calendar_agrees_with_the_c_library);
    tcase_add_test(tcase, a_wrong_schedule_key_is_refused);
    tcase_add_test(tcase, every_codec_probes_with_a_power_read);
    tcase_add_test(tcase, every_table_keeps_the_rules);
    tcase_add_loop_test(tcase, no_property_of_a_manual_is_missing, 0, ARRAY_SIZE(counts));
    return suite;
}
