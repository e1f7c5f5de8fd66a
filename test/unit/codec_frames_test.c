/* Every example frame of the manuals against the codecs and profiles, driven by its meaning. */
#include "base/array.h"
#include "codecs/values/field.h"
#include "codecs/words.h"
#include "support/frames.h"
#include "support/rig.h"

#include <stdio.h>
#include <string.h>

enum {
    MEANING_SIZE = 256,
    FIELDS_MAX = 8,
};

/* Applied in turn, these leave "VERB PROPERTY [VALUE], PROPERTY VALUE, ...". */
static const char *const rewrites[][2] = {
    {", id 1", ""},
    {", broadcast", ""},
    {", offset 0, 32 bytes", ""},
    {" with the FF filler", ""},
    {"gain record: red 100, green 100, blue", "red_gain 100, green_gain 100, blue_gain"},
    {"video record: ", ""},
    {"volume record: ", ""},
    {"tone record: ", ""},
    {"video record", "contrast"},
    {"gain record", "red_gain"},
    {"volume record", "volume"},
    {"tone record", "treble"},
    {": enabled, 06:30 to 22:00, hdmi1, weekly,",
     " enabled=1 on=06:30 off=22:00 input=hdmi1 repeat=1"},
    {"all seven days", "days=mon days=tue days=wed days=thu days=fri days=sat days=sun"},
    {"no day ticked", "days="},
    {", Tuesday, no summer time", ""},
    {"code 05 (vga)", "vga"},
    {" of 100", ""},
    {" sensor 1", ""},
};

struct example {
    const struct frame_row *row;
    const struct profile *profile;
    char text[MEANING_SIZE];
    const char *verb;
    size_t count;
    const struct property *properties[FIELDS_MAX];
    const char *values[FIELDS_MAX];
};

static void rewrite(char text[MEANING_SIZE], const char *from, const char *to)
{
    char *found = strstr(text, from);
    char rest[MEANING_SIZE];

    if (found != NULL) {
        snprintf(rest, sizeof(rest), "%s", found + strlen(from));
        snprintf(found, MEANING_SIZE - (size_t)(found - text), "%s%s", to, rest);
    }
}

static void understand(const struct frame_row *row, struct example *example)
{
    char *rest = NULL;

    *example = (struct example){.row = row, .profile = profile_find(row->profile)};
    snprintf(example->text, sizeof(example->text), "%s", row->meaning);
    for (size_t i = 0; i < ARRAY_SIZE(rewrites); i++) {
        rewrite(example->text, rewrites[i][0], rewrites[i][1]);
    }
    example->text[strcspn(example->text, "(")] = '\0';
    example->verb = strtok_r(example->text, " ", &rest);
    for (char *name; (name = strtok_r(NULL, " ", &rest)) != NULL; example->count++) {
        const struct property *property = profile_property(example->profile, name);
        const char *value = strtok_r(NULL, ",", &rest);

        /* Section 6.2 shows the other layout. */
        example->properties[example->count] =
            property != NULL && strstr(row->meaning, "(opcode") ? property->otherwise : property;
        example->values[example->count] = value != NULL ? value : "PRESS";
    }
    ck_assert_uint_gt(example->count, 0);
}

static bool verb_is(const struct example *example, const char *verb)
{
    return strcmp(example->verb, verb) == 0;
}

static struct query query_for(const struct example *example, const struct command *command)
{
    return (struct query){
        .command = command,
        .id = 1,
        .broadcast = strstr(example->row->meaning, "broadcast") != NULL,
        .start_byte = display_settings_default(example->profile).start_byte,
    };
}

static struct value parsed(const struct property *property, const char *text)
{
    struct intent intent;

    if (property->type == TYPE_SCHEDULE) {
        rig_parse_schedule(property, text, &intent);
    } else {
        ck_assert_int_eq(value_parse(property, text, &intent), VALUE_OK);
    }
    return intent.value;
}

static struct query request_of(const struct example *example)
{
    const struct property *first = example->properties[0];

    ck_assert_ptr_nonnull(first);
    if (verb_is(example, "get") || verb_is(example, "select")) {
        return query_for(example, verb_is(example, "get") ? first->get : first->select);
    }
    struct query query = query_for(example, first->set);

    /* As if just read; 37 is the VA's unexplained second video byte, and overwritten elsewhere. */
    query.data =
        (struct record){(uint8_t)(first->set->record_size - first->set->filler.size), {0, 0x37}};
    for (size_t i = 0; i < example->count; i++) {
        const struct value value = parsed(example->properties[i], example->values[i]);
        ck_assert(field_write(example->properties[i], &value, &query.data));
    }
    return query;
}

static void check_request(const struct example *example)
{
    const struct frame_row *row = example->row;
    uint8_t frame[FRAME_MAX];
    struct intent intent;

    /* An input that the IFP lacks must never be sent. */
    if (strstr(row->meaning, "code 05") != NULL) {
        ck_assert_int_eq(value_parse(example->properties[0], "vga", &intent), VALUE_BAD);
        return;
    }
    const struct query query = request_of(example);
    ck_assert_uint_eq(example->profile->codec->encode(&query, frame), row->size);

    /* The VA's example has 4D where its field list has FF; the next row has that form. */
    if (strcmp(row->meaning, "set volume 30, id 1") == 0) {
        ck_assert_mem_eq(frame, row->bytes, row->size - 2);
        ck_assert_int_eq(frame[row->size - 2], 0xFF);
    } else {
        ck_assert_mem_eq(frame, row->bytes, row->size);
    }
}

/* Feeds the reply whole and in two parts, split at every byte. */
static enum verdict receive(const struct example *example, const struct query *query,
                            struct reply *reply)
{
    const struct codec *codec = example->profile->codec;
    const struct frame_row *row = example->row;
    const struct scan whole = codec_scan(codec, query, row->bytes, row->size, reply);

    ck_assert_uint_eq(whole.used, row->size);
    for (size_t split = 1; split < row->size; split++) {
        struct reply part;
        const struct scan first = codec_scan(codec, query, row->bytes, split, &part);

        ck_assert_int_eq(first.verdict, VERDICT_INCOMPLETE);
        ck_assert_int_eq(
            codec_scan(codec, query, row->bytes + first.used, row->size - first.used, &part)
                .verdict,
            whole.verdict);
    }
    return whole.verdict;
}

static void check_damage_is_seen(const struct example *example, const struct query *query)
{
    const struct codec *codec = example->profile->codec;
    const struct frame_row *row = example->row;
    struct query other = *query;
    struct reply reply;

    for (size_t bit = 0; codec->has_checksum && bit < 8 * row->size; bit++) {
        uint8_t damaged[FRAME_CAPACITY];

        memcpy(damaged, row->bytes, row->size);
        damaged[bit / 8] ^= (uint8_t)(1U << bit % 8);
        ck_assert_int_eq(codec_scan(codec, query, damaged, row->size, &reply).verdict,
                         VERDICT_INCOMPLETE);
    }
    if (example->profile->max_id > 0) {
        other.id = 2;
        const struct scan scan = codec_scan(codec, &other, row->bytes, row->size, &reply);
        ck_assert(scan.verdict == VERDICT_INCOMPLETE && scan.other_id == 1);
    }
}

static void check_report(const struct example *example)
{
    const struct query query = query_for(example, example->properties[0]->get);
    struct reply reply;

    ck_assert_int_eq(receive(example, &query, &reply), VERDICT_OK);
    check_damage_is_seen(example, &query);
    for (size_t i = 0; i < example->count; i++) {
        const struct property *property = example->properties[i];
        char expected[MEANING_SIZE];
        struct value value = {0};

        snprintf(expected, sizeof(expected), "%s", example->values[i]);
        if (property->set != NULL && strcmp(expected, "vga") != 0) {
            const struct value written = parsed(property, expected);
            snprintf(expected, sizeof(expected), "%s", rig_text(property, &written));
        }
        rewrite(expected, "\"", "");
        rewrite(expected, "\"", "");
        field_read(property, &reply.data, &value);
        ck_assert_msg(words_alike(rig_text(property, &value), expected), "line %d: %s is %s",
                      example->row->line, property->name, rig_text(property, &value));
        ck_assert(strstr(example->row->meaning, " of 100") == NULL || value.maximum == 100);
    }
}

/* An acknowledgement follows its request in the file. A bare status can follow any write. */
static void check_status(const struct example *example, size_t index)
{
    const struct frame_row *row = example->row;
    const bool is_bare = verb_is(example, "generic") || verb_is(example, "NULL");
    struct query query = query_for(example, example->profile->properties[POWER_PROPERTY].set);
    struct reply reply;

    if (strstr(row->meaning, "set input") != NULL) {
        query.command = profile_property(example->profile, "input")->set;
    } else if (!is_bare) {
        struct example request;
        understand(frames_row(index - 1), &request);
        query = request_of(&request);
    }
    const enum verdict verdict = receive(example, &query, &reply);
    check_damage_is_seen(example, &query);
    if (strstr(row->meaning, "refused") != NULL) {
        ck_assert(verdict == VERDICT_REFUSED && reply.refusal == REFUSAL_CANCELLED);
    } else if (strstr(row->meaning, "parse error") != NULL || verb_is(example, "NULL")) {
        ck_assert(verdict == VERDICT_REFUSED && reply.refusal == REFUSAL_PARSE_ERROR);
    } else {
        ck_assert_int_eq(verdict, VERDICT_OK);
    }
}

START_TEST(the_frame_agrees_with_its_meaning)
{
    struct example example;

    understand(frames_row((size_t)_i), &example);
    if (example.row->direction == FRAME_REQUEST) {
        check_request(&example);
    } else if (verb_is(&example, "report")) {
        check_report(&example);
    } else {
        check_status(&example, (size_t)_i);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codecs: the manuals' frames");

    tcase_add_loop_test(suite_case(suite, "frames"), the_frame_agrees_with_its_meaning, 0,
                        (int)frames_count());
    return suite;
}
