/* Any bytes as the answer to any command of a framing, and then as the value of a property. */
#include "fuzz/fuzz.h"

#include "base/memory.h"
#include "base/text.h"
#include "codecs/framings/wire.h"
#include "codecs/values/field.h"

#include <stdlib.h>
#include <string.h>

struct trial {
    const struct profile *profile;
    const struct property *property;
    struct query query;
};

static bool is_answer(struct scan scan)
{
    return scan.verdict == VERDICT_OK || scan.verdict == VERDICT_REFUSED;
}

/* The scanner would hide a codec that waits for too long a frame, or misstates a frame's size. */
static void check_codec(const struct trial *trial, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at++) {
        struct reply reply = {0};
        const enum verdict verdict =
            trial->profile->codec->decode(&trial->query, bytes + at, size - at, &reply);

        if (verdict == VERDICT_INCOMPLETE) {
            REQUIRE(size - at < FRAME_MAX);
        } else if (verdict != VERDICT_NOISE) {
            REQUIRE(reply.frame_size > 0 && reply.frame_size <= size - at);
            REQUIRE(reply.frame_size <= FRAME_MAX);
        }
    }
}

/* On a copy of just that size, so that the sanitizer sees a read past the end. */
static struct scan scan_copy(const struct trial *trial, const uint8_t *bytes, size_t size,
                             struct reply *reply)
{
    uint8_t *copy = memcpy(memory_new(size, 1), bytes, size);
    const struct scan scan = codec_scan(trial->profile->codec, &trial->query, copy, size, reply);

    free(copy);
    REQUIRE(is_answer(scan) || scan.verdict == VERDICT_INCOMPLETE);
    REQUIRE(scan.used <= size);
    REQUIRE(is_answer(scan) || size - scan.used < FRAME_MAX);
    return scan;
}

/* Writing back what was read leaves every byte of a shared record as the display had it. */
static void check_rewrite(const struct property *property, const struct value *value,
                          const struct record *report)
{
    struct record data = *report;
    struct value again = {0};

    if (!field_write(property, value, &data)) {
        return;
    }
    REQUIRE(data.size <= property->set->record_size);
    field_read(property, &data, &again);
    REQUIRE(value_equal(property, value, &again));
    REQUIRE(memcmp(data.at, report->at, data.size < report->size ? data.size : report->size) == 0);
}

static void check_value(const struct property *property, const struct record *report)
{
    struct value value = {0};
    char text[VALUE_TEXT_SIZE];

    field_read(property, report, &value);
    if (!value.known) {
        return;
    }
    if (property->type == TYPE_SCHEDULE) {
        REQUIRE(value.schedule.given == SCHEDULE_WHOLE && value.schedule.days <= 0x7F);
        REQUIRE(value.schedule.on >= NO_TIME && value.schedule.on < 24 * 60);
        REQUIRE(value.schedule.off >= NO_TIME && value.schedule.off < 24 * 60);
        return;
    }
    if (property->type == TYPE_TEXT) {
        REQUIRE(memchr(value.text, '\0', sizeof(value.text)) != NULL);
    } else if (property->set == NULL) {
        REQUIRE(property->type != TYPE_NUMBER || value_is_listed(property, &value));
    } else if (property->set->record_size > 0 && property->set->mend == NULL &&
               value_is_listed(property, &value)) {
        check_rewrite(property, &value, report);
    }
    value_format(property, &value, text);
    REQUIRE(text_is_plain(text));
}

static void check_stream(const struct trial *trial, const uint8_t *bytes, size_t size)
{
    struct reply reply;
    struct reply other;
    const struct scan scan = scan_copy(trial, bytes, size, &reply);

    if (!is_answer(scan)) {
        return;
    }
    REQUIRE(reply.id == trial->query.id);
    REQUIRE(reply.frame_size > 0 && reply.frame_size <= scan.used);
    REQUIRE(reply.data.size <= RECORD_MAX);

    /* What surrounds a frame does not change its meaning. */
    const uint8_t *frame = bytes + scan.used - reply.frame_size;
    REQUIRE(scan_copy(trial, frame, reply.frame_size, &other).verdict == scan.verdict);
    REQUIRE(other.code == reply.code && other.data.size == reply.data.size);
    REQUIRE(memcmp(other.data.at, reply.data.at, reply.data.size) == 0);

    /* Wherever the stream is cut, nothing that the answer needs is thrown away. */
    for (size_t cut = 1; cut < scan.used; cut++) {
        const struct scan first = scan_copy(trial, bytes, cut, &other);
        REQUIRE(is_answer(first) || first.used <= scan.used - reply.frame_size);
    }
    if (scan.verdict == VERDICT_OK && trial->query.message == trial->property->get) {
        check_value(trial->property, &reply.data);
    }
}

/* The first bytes serve as a raw message, and the rest as its answer. */
static void check_raw(struct trial trial, const uint8_t *bytes, size_t size)
{
    static const struct message raw = {.writes = true, .once = true, .raw = true};
    const size_t length = size > 0 ? bytes[0] : 0;
    uint8_t frame[FRAME_MAX];

    if (length + 1 >= size) {
        return;
    }
    trial.query.message = trial.profile->raw != NULL ? trial.profile->raw : &raw;
    record_from_bytes(&trial.query.data, bytes + 1, length);
    const size_t frame_size = trial.profile->codec->encode(&trial.query, frame);

    REQUIRE(frame_size <= FRAME_MAX);
    if (frame_size > 0) {
        check_codec(&trial, bytes + 1 + length, size - 1 - length);
        check_stream(&trial, bytes + 1 + length, size - 1 - length);
    }
}

/* The rows of all profiles with this codec are numbered through, and then again from the start. */
static struct trial pick_row(const struct codec *codec, size_t number)
{
    const struct profile *const *profiles = profiles_shipped();

    for (size_t i = 0;; i = profiles[i + 1] != NULL ? i + 1 : 0) {
        const struct profile *profile = profiles[i];
        if (profile->codec == codec && number < profile->property_count) {
            return (struct trial){.profile = profile, .property = &profile->properties[number]};
        }
        number -= profile->codec == codec ? profile->property_count : 0;
    }
}

void fuzz_decoder(const struct codec *codec, fuzz_seal *seal, const uint8_t *data, size_t size)
{
    if (size < 2) {
        return;
    }
    size -= 2;
    struct trial trial = pick_row(codec, data[size]);
    const uint8_t choices = data[size + 1];

    if ((choices & 1) != 0 && trial.property->otherwise != NULL) {
        trial.property = trial.property->otherwise;
    }
    const struct message *const commands[] = {trial.property->get, trial.property->set,
                                              trial.property->select};
    uint8_t *bytes = (uint8_t *)fuzz_text(data, size);

    if ((choices & 2) != 0 && seal != NULL) {
        seal(bytes, size);
    }
    for (size_t i = 0; i < 3; i++) {
        trial.query = (struct query){.message = commands[i], .id = (uint8_t)(1 + (choices >> 4))};
        if (commands[i] != NULL) {
            check_codec(&trial, bytes, size);
            check_stream(&trial, bytes, size);
        }
    }
    check_raw(trial, bytes, size);
    free(bytes);
}
