/* Every example frame against the codecs and profiles. */
#include "codecs/framings/text.h"
#include "codecs/framings/wire.h"
#include "codecs/values/field.h"
#include "link/raw.h"
#include "support/frames.h"
#include "support/rig.h"

#include <stdlib.h>
#include <string.h>

static const struct frame_row *row;
static const struct profile *profile;

#define CHECK(condition) ck_assert_msg(condition, "line %d: %s", row->line, #condition)

static const struct property *property_at(size_t index)
{
    const struct property *property = profile_property(profile, row->fields[index].name);

    CHECK(property != NULL);
    return frames_option(row, "variant") != NULL ? property->otherwise : property;
}

static bool parse(const struct property *property, const char *text, struct value *value)
{
    struct intent intent;

    if (property->type == TYPE_SCHEDULE) {
        rig_parse_schedule(property, text, &intent);
    } else if (value_parse(property, text, &intent) != VALUE_OK) {
        return false;
    }
    *value = intent.value;
    return true;
}

/* False if a value is not one that may be written. */
static bool put_values(struct record *data)
{
    const struct message *set = property_at(0)->set;
    const char *record = frames_option(row, "record");

    data->size = record != NULL ? (uint8_t)frames_parse_hex(record, data->at, RECORD_MAX)
                                : (uint8_t)(set->record_size - set->filler.size);
    for (size_t i = 0; i < row->count; i++) {
        struct value value;

        if (!parse(property_at(i), row->fields[i].value, &value)) {
            return false;
        }
        CHECK(field_write(property_at(i), &value, data));
    }
    return true;
}

/* An unmapped request is a raw message. An unmapped reply must not pass for one of power. */
static void make_unmapped(struct query *query)
{
    const char *message = frames_option(row, "raw");

    query->message = profile->codec->probe ? profile->codec->probe : profile_power(profile)->get;
    if (message != NULL) {
        query->message = raw_message_of(profile);
        record_from_bytes(&query->data, (const uint8_t *)message, strlen(message));
    }
}

/* The query that the row is, or that it answers. */
static bool make_query(struct query *query)
{
    *query = (struct query){
        .id = row->id,
        .broadcast = row->broadcast,
        .start_byte = display_settings_default(profile).start_byte,
    };
    if (row->verb == FRAME_UNMAPPED) {
        make_unmapped(query);
    } else if (frames_option(row, "summary") != NULL) {
        query->message = profile->summary;
    } else if (row->verb == FRAME_SELECT || row->verb == FRAME_SELECTED) {
        query->message = property_at(0)->select;
    } else if (row->verb == FRAME_REPORT || row->fields[0].value == NULL) {
        query->message = property_at(0)->get;
    } else {
        query->message = property_at(0)->set;
        return put_values(&query->data);
    }
    return true;
}

static void check_request(void)
{
    struct query query;
    uint8_t frame[FRAME_MAX];
    const bool is_sent = make_query(&query) && profile->codec->encode(&query, frame) == row->size &&
                         memcmp(frame, row->bytes, row->size) == 0;

    CHECK(is_sent == (frames_option(row, "unsent") == NULL));
}

/* Feeds the reply whole and in two parts, split at every byte. */
static enum verdict receive(const struct query *query, struct reply *reply)
{
    const struct codec *codec = profile->codec;
    const struct scan whole = codec_scan(codec, query, row->bytes, row->size, reply);

    const struct bytes left = {row->bytes + whole.used, (uint8_t)(row->size - whole.used)};

    /* A line may have padding behind it, and the answer to a hello is no line. */
    CHECK(left.size == 0 ||
          (profile->raw != NULL && (bytes_trimmed(left).size == 0 || row->verb == FRAME_UNMAPPED)));
    for (size_t split = 1; split < whole.used; split++) {
        struct reply part;
        const struct scan first = codec_scan(codec, query, row->bytes, split, &part);
        const struct scan rest =
            codec_scan(codec, query, row->bytes + first.used, row->size - first.used, &part);

        CHECK(first.verdict == VERDICT_INCOMPLETE && rest.verdict == whole.verdict);
    }
    return whole.verdict;
}

static void check_damage_is_seen(const struct query *query)
{
    for (size_t bit = 0; profile->codec->has_checksum && bit < 8 * row->size; bit++) {
        uint8_t damaged[FRAME_CAPACITY];
        struct reply reply;

        memcpy(damaged, row->bytes, row->size);
        damaged[bit / 8] ^= (uint8_t)(1U << bit % 8);
        CHECK(codec_scan(profile->codec, query, damaged, row->size, &reply).verdict ==
              VERDICT_INCOMPLETE);
    }
}

static void check_sender_is_seen(struct query query)
{
    struct reply reply;

    query.id++;
    const struct scan scan = codec_scan(profile->codec, &query, row->bytes, row->size, &reply);
    CHECK(scan.verdict == VERDICT_INCOMPLETE && scan.from_other_id && scan.other_id == row->id);
}

static void check_values(const struct record *report)
{
    const char *maximum = frames_option(row, "max");

    for (size_t i = 0; i < row->count; i++) {
        const struct property *property = property_at(i);
        const char *expected = row->fields[i].value;
        struct value value = {0};

        if (property->type == TYPE_SCHEDULE && parse(property, expected, &value)) {
            expected = rig_text(property, &value);
        }
        const struct record part = {
            1, {report->at[property->summary_at > 0 ? property->summary_at - 1 : 0]}};
        field_read(property, frames_option(row, "summary") != NULL ? &part : report, &value);
        ck_assert_msg(strcmp(rig_text(property, &value), expected) == 0, "line %d: %s is %s",
                      row->line, property->name, rig_text(property, &value));
        CHECK(maximum == NULL || value.maximum == strtol(maximum, NULL, 10));
    }
}

static void check_reply(void)
{
    static const char *const refusals[] = {
        [REFUSAL_OVER_LIMIT] = "over_limit",
        [REFUSAL_UNDER_LIMIT] = "under_limit",
        [REFUSAL_CANCELLED] = "cancelled",
        [REFUSAL_PARSE_ERROR] = "parse_error",
        [REFUSAL_UNSUPPORTED] = "unsupported",
        [REFUSAL_UNEXPLAINED] = "unexplained",
        [REFUSAL_BUSY] = "busy",
        [REFUSAL_BAD_VALUE] = "bad_value",
        [REFUSAL_FAULT] = "fault",
        [REFUSAL_UNAUTHORIZED] = "unauthorized",
    };
    struct query query;
    struct reply reply;

    CHECK(make_query(&query));
    CHECK(receive(&query, &reply) == (row->verb == FRAME_UNMAPPED ? VERDICT_INCOMPLETE
                                      : row->verb == FRAME_REFUSE ? VERDICT_REFUSED
                                                                  : VERDICT_OK));
    check_damage_is_seen(&query);
    if (profile->max_id > 0 && text_names_sender(query.message) &&
        (profile->raw == NULL || row->verb != FRAME_UNMAPPED)) {
        check_sender_is_seen(query);
    }
    if (row->verb == FRAME_REPORT) {
        check_values(&reply.data);
    } else if (row->verb == FRAME_REFUSE) {
        CHECK(strcmp(refusals[reply.refusal], frames_option(row, "why")) == 0);
    }
}

START_TEST(the_frame_agrees_with_its_meaning)
{
    row = frames_row((size_t)_i);
    profile = profile_find(row->profile);
    CHECK(profile != NULL);
    (row->direction == FRAME_REQUEST ? check_request : check_reply)();
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codecs: example frames");
    TCase *tcase = suite_case(suite, "frames");

    tcase_add_loop_test(tcase, the_frame_agrees_with_its_meaning, 0, (int)frames_count());
    return suite;
}
