/* The property raw, from its text to the result, against the simulator. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <string.h>

static struct rig *raw_rig(const char *profile)
{
    struct rig *rig = rig_quiet(profile);

    rig->displays[0].allow_raw = true;
    return rig;
}

static const char *value_of(const struct result *result)
{
    static char text[RAW_TEXT_SIZE];

    raw_format(&result->value.raw, text);
    return text;
}

START_TEST(it_needs_allow_raw)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    ck_result(rig_do(rig, 0, "raw", "19"), "NACK not_allowed");
    ck_result(rig_await(rig, rig_get(rig, 0, "raw")), "NACK write_only");
}
END_TEST

START_TEST(a_read_gives_the_data_of_its_reply)
{
    static const struct {
        const char *profile;
        const char *message;
        const char *value;
    } reads[] = {
        {"agneovo-qm", "19", "02"},
        {"iiyama-extended", "A 01D6", "0200D60000040001"},
        {"nec", "A 01D6", "0200D60000040001"},
        {"samsung-mdc", "11", "01"},
        {"lg-signage", "ka ff", "01"},
        {"philips-sicp", "19", "02"},
        {"pjlink", "%1POWR ?", "1"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(reads); i++) {
        const struct result result = rig_do(raw_rig(reads[i].profile), 0, "raw", reads[i].message);

        ck_result(result, "ACK");
        ck_assert_str_eq(value_of(&result), reads[i].value);
    }
}
END_TEST

START_TEST(the_watched_properties_are_read_again)
{
    static const char *const forms[] = {"AC 06 00 00 00", "ac06000000", "0xAC 0x06 00  00 00"};
    struct rig *rig = raw_rig("agneovo-qm");

    sim_set(rig->sims[0], "input", "vga");
    ck_result(rig_do(rig, 0, "RAW", forms[_i]), "ACK");
    rig_run(rig, 2000);
    ck_assert_str_eq(rig_state(rig, 0, "input"), "hdmi2");
    ck_no_offence(rig);
}
END_TEST

START_TEST(it_is_sent_once_and_never_merged)
{
    struct rig *rig = raw_rig("agneovo-qm");

    sim_add_fault(rig->sims[0],
                  (struct sim_fault){SIM_LOSE_REPLY, .times = 1, .access = SIM_WRITES});
    sim_add_fault(rig->sims[0],
                  (struct sim_fault){SIM_PARSE_ERROR, .times = 1, .skip = 1, .access = SIM_WRITES});
    const unsigned lost = rig_set(rig, 0, "raw", "AC 06 00 00 00");
    const unsigned garbled = rig_set(rig, 0, "raw", "AC 06 00 00 00");
    const unsigned good = rig_set(rig, 0, "raw", "AC 06 00 00 00");

    ck_result(rig_await(rig, lost), "TIMEOUT");
    ck_assert_int_eq(rig_await(rig, garbled).reason, REASON_PARSE_ERROR);
    ck_result(rig_await(rig, good), "ACK");
    ck_assert_int_eq(sim_writes(rig->sims[0], "input"), 2);
}
END_TEST

START_TEST(it_may_switch_a_display_on)
{
    struct rig *rig = raw_rig("agneovo-qm");

    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_result(rig_do(rig, 0, "raw", "18 02"), "ACK");
    rig_run(rig, 5000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "ON");
}
END_TEST

START_TEST(what_fits_no_frame_is_refused_unsent)
{
    struct rig *rig = raw_rig(profiles[_i]->name);
    const size_t sent = rig->frame_count;
    char too_long[2 * RECORD_MAX + 3] = "";
    const char *const messages[] = {"", "ka\r01", "19\n", too_long};

    memset(too_long, 'A', sizeof(too_long) - 1);
    for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
        ck_result(rig_do(rig, 0, "raw", messages[i]), "NACK bad_value");
    }
    if (!profiles[_i]->codec->is_text) {
        ck_result(rig_do(rig, 0, "raw", "1 9"), "NACK bad_value");
        ck_result(rig_do(rig, 0, "raw", "19 0"), "NACK bad_value");
    }
    ck_assert_uint_eq(rig->frame_count, sent);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("raw");
    TCase *tcase = suite_case(suite, "raw");

    tcase_add_test(tcase, it_needs_allow_raw);
    tcase_add_test(tcase, a_read_gives_the_data_of_its_reply);
    tcase_add_loop_test(tcase, the_watched_properties_are_read_again, 0, 3);
    tcase_add_test(tcase, it_is_sent_once_and_never_merged);
    tcase_add_test(tcase, it_may_switch_a_display_on);
    tcase_add_profile_test(tcase, what_fits_no_frame_is_refused_unsent, NULL);
    return suite;
}
