/* Finding an answer among other bytes, and despite a codec that breaks its contract. */
#include "base/array.h"
#include "codecs/values/field.h"
#include "support/frames.h"
#include "support/rig.h"

static const struct {
    enum verdict verdict;
    size_t frame_size;
    size_t left;
} faults[] = {
    {VERDICT_INCOMPLETE, 0, FRAME_MAX - 1}, {VERDICT_UNRELATED, 0, 0},
    {VERDICT_UNRELATED, SIZE_MAX, 0},       {VERDICT_OK, 0, 0},
    {VERDICT_REFUSED, SIZE_MAX, 0},
};

/* The query's ID picks the fault. */
static enum verdict decode_wrongly(const struct query *query, const uint8_t *bytes, size_t size,
                                   struct reply *reply)
{
    (void)bytes;
    (void)size;
    reply->frame_size = faults[query->id].frame_size;
    return faults[query->id].verdict;
}

START_TEST(a_faulty_codec_cannot_stall_the_scan)
{
    static const uint8_t bytes[3 * FRAME_MAX];
    const struct codec codec = {.decode = decode_wrongly};
    const struct query query = {.id = (uint8_t)_i};
    struct reply reply;
    const struct scan scan = codec_scan(&codec, &query, bytes, sizeof(bytes), &reply);

    ck_assert_int_eq(scan.verdict, VERDICT_INCOMPLETE);
    ck_assert_uint_eq(sizeof(bytes) - scan.used, faults[_i].left);
}
END_TEST

static const struct {
    const char *profile;
    const char *property;
    const char *written; /* NULL for a read */
    const char *stream;  /* hex in a binary framing */
    const char *expected;
} streams[] = {
    /* A late reply for another command, an echo, and a length that no report has. */
    {"samsung-mdc", "volume", NULL,
     "AA FF 01 03 41 13 01 58 AA 12 01 00 13 AA FF 01 F0 41 AA FF 01 03 41 12 1E 74", "30"},
    /* Another code for the same socket. */
    {"samsung-mdc", "input", "hdmi1", "AA FF 01 03 41 14 22 7A", "accepted"},
    /* Replies that share a letter: a sub-command, another size, and another value than was written.
     */
    {"lg-signage", "pm_mode", NULL, "n 01 OKa301x\r\nn 01 OK20x n 01 OK0c05x", "network_ready"},
    {"lg-signage", "temperature", NULL, "n 01 OK0c05x", "nothing"},
    {"lg-signage", "osd", NULL, "l 01 OK1c2ax", "nothing"},
    {"lg-signage", "model", NULL, "v 01 OK0201x", "null"},
    {"lg-signage", "backlight", "75", "g 01 OK32x", "nothing"},
    /* A digit is lost or garbled, or the reply is cut short. */
    {"lg-signage", "volume", NULL, "f 01 OK4xf 01 OK4gx", "nothing"},
    {"lg-signage", "serial", NULL, "y 01 OK805Ky 01 OK805KCAB x", "805KCAB"},
    {"lg-signage", "volume", NULL, "f 01 OKffx", "null"},
    {"lg-signage", "volume", NULL, "f 101 OK10x", "nothing"},
    {"lg-signage", "volume", NULL, "kf 01 ff\rf 1 OK1Ex", "30"},
    {"lg-signage", "picture_mode", NULL, "a 01 OK01xx 01 OK01x", "standard"},
    {"lg-signage", "operating_hours", NULL, "l 01 OK1f4x", "500"},
    {"lg-signage", "operating_hours", NULL, "l 01 OK1869fx", "99999"},
    {"lg-signage", "volume", NULL, "f 01 NGx", "refused"},
    /* An echo looks like a report. */
    {"philips-sicp", "model", NULL, "06 01 00 A1 00 A6", "nothing"},
    /* Pieces of frames that pass the checksum as one. */
    {"philips-sicp", "power", NULL,
     "1E 06 01 01 19 01 1E 06 01 01 19 01 1E 06 01 01 19 01 1E 06 01 01 19 01 1E 06 01 01 19 01 06 "
     "01 01 19 01 1E",
     "OFF"},
    {"philips-sicp", "power", NULL, "06 00 06 01 01 00 18 1E", "refused"},
    {"philips-sicp", "power", NULL, "06 01 07 00 06 06 06 01 07 19 02 1B", "ON"},
    {"philips-sicp", "mute", "ON", "06 01 01 00 00 06", "refused"},
    /* The kind of a parameter is not compared, and a key is not taken for another. */
    {"nec", "volume", NULL, "\00100AD12\0020000620100640014\003\005\015", "20"},
    {"nec", "key", "menu",
     "\00100AB0E\00200C210001503\003\000\015\00100AB0A\002C3100015\003\006\015", "nothing"},
};

static const char *outcome_of(const struct codec *codec, const struct property *property,
                              const struct query *query, const char *stream)
{
    uint8_t bytes[FRAME_MAX];
    const size_t size = frames_parse_message(codec->is_text, stream, bytes, sizeof(bytes));
    struct reply reply;
    struct value value = {0};
    const enum verdict verdict = codec_scan(codec, query, bytes, size, &reply).verdict;

    if (verdict != VERDICT_OK) {
        return verdict == VERDICT_REFUSED ? "refused" : "nothing";
    }
    if (query->message->writes) {
        return "accepted";
    }
    field_read(property, &reply.data, &value);
    return rig_text(property, &value);
}

START_TEST(a_stream_gives_the_right_answer_or_none)
{
    const struct profile *profile = profile_find(streams[_i].profile);
    const struct property *property = profile_property(profile, streams[_i].property);
    struct query query = {.message = property->get, .id = 1};
    struct intent intent;

    if (streams[_i].written != NULL) {
        query.message = property->set;
        ck_assert_int_eq(value_parse(property, streams[_i].written, &intent), VALUE_OK);
        ck_assert(field_write(property, &intent.value, &query.data));
    }
    ck_assert_str_eq(outcome_of(profile->codec, property, &query, streams[_i].stream),
                     streams[_i].expected);
}
END_TEST

START_TEST(an_nec_sensor_above_the_count_is_refused)
{
    static const char third_of_two[] = "\00100AF12\0020002780000020003\003\011\015";
    const struct property *property = profile_property(profile_find("nec"), "temperature_3");
    const struct query query = {.message = property->select, .id = 1};

    ck_assert_str_eq(outcome_of(&codec_nec, property, &query, third_of_two), "refused");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codecs: scanning");
    TCase *tcase = suite_case(suite, "scan");

    tcase_add_loop_test(tcase, a_stream_gives_the_right_answer_or_none, 0, ARRAY_SIZE(streams));
    tcase_add_test(tcase, an_nec_sensor_above_the_count_is_refused);
    tcase_add_loop_test(tcase, a_faulty_codec_cannot_stall_the_scan, 0, ARRAY_SIZE(faults));
    return suite;
}
