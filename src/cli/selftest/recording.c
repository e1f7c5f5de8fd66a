#include "cli/selftest/recording.h"

#include "base/memory.h"
#include "cli/selftest/privacy.h"
#include "codecs/values/field.h"

#include <stdlib.h>
#include <string.h>

enum {
    CODE_SIZE_MAX = 5 /* in a protocol of text; what is longer may be a line of another kind */
};

static bool is_wary(const struct recording *recording)
{
    return recording->is_new_connection || recording->has_asked_private;
}

/* A display that speaks text may say anything unasked, such as its name or address. */
static bool keeps_only_answers(const struct recording *recording)
{
    return is_wary(recording) || recording->unit->profile->codec->is_text;
}

static void keep_next(struct recording *recording)
{
    recording->frames = memory_grow(recording->frames, recording->count, sizeof(struct recorded));
    recording->frames[recording->count++] = recording->next;
    recording->next = (struct recorded){.role = ROLE_UNASKED};
}

static void on_ready(void *context)
{
    struct recording *recording = context;

    recording->is_new_connection = true;
}

/* The variant of the property that has the frame's message, or NULL. */
static const struct property *find_row(const struct profile *profile,
                                       const struct property *property, struct recorded *frame)
{
    const struct message *message = frame->query.message;

    frame->row = property_index(profile, property);
    frame->variant = 0;
    for (const struct property *row = property; row != NULL; row = row->otherwise) {
        if (message == row->get || message == row->set || message == row->select) {
            frame->role = message == row->get   ? ROLE_GET
                          : message == row->set ? ROLE_SET
                                                : ROLE_SELECT;
            return row;
        }
        frame->variant++;
    }
    return NULL;
}

/* Besides the row that is asked for, the scheduler reads power and others by itself. */
static const struct property *place(const struct unit *unit, struct recorded *frame)
{
    const struct property *row = find_row(unit->profile, unit->asked, frame);

    for (size_t i = 0; row == NULL && i < unit->profile->property_count; i++) {
        row = find_row(unit->profile, unit_property(unit, i), frame);
    }
    return row;
}

static void on_begun(void *context, const struct exchange *exchange)
{
    struct recording *recording = context;

    if (recording->next.role == ROLE_UNASKED && recording->next.heard.size > 0 &&
        !keeps_only_answers(recording)) {
        keep_next(recording);
    }
    recording->next = (struct recorded){
        .at_ms = exchange->sent_ms - recording->unit->start_ms,
        .query = exchange->query,
        .written = recording->unit->written,
    };
}

static void hear(struct recorded *frame, const uint8_t *bytes, size_t size)
{
    const size_t room = sizeof(frame->heard.at) - frame->heard.size;
    const size_t taken = size < room ? size : room;

    memcpy(frame->heard.at + frame->heard.size, bytes, taken);
    frame->heard.size += taken;
    frame->is_cut |= taken < size;
}

static void on_heard(void *context, const uint8_t *bytes, size_t size, int64_t now_ms)
{
    struct recording *recording = context;

    if (recording->next.role == ROLE_UNASKED && recording->next.heard.size == 0) {
        recording->next.at_ms = now_ms - recording->unit->start_ms;
    }
    hear(&recording->next, bytes, size);
}

static void keep_only_answer(struct recorded *frame, const struct exchange *exchange)
{
    const size_t heard_size = frame->heard.size;
    struct reply reply;

    frame->heard.size = 0;
    if (exchange_was_answered(exchange)) {
        const struct scan scan = codec_scan(exchange->display->profile->codec, &exchange->query,
                                            exchange->input, exchange->input_size, &reply);

        hear(frame, exchange->input + scan.used - reply.frame_size, reply.frame_size);
    }
    frame->is_cut |= frame->heard.size < heard_size;
}

/* Where answers are bare values, any line passes for one. */
static bool is_understood(const struct property *row, const struct recorded *frame)
{
    struct value value = {0};

    if (frame->outcome != OUTCOME_OK || frame->role == ROLE_SET || frame->role == ROLE_SELECT) {
        return true;
    }
    if (row != NULL) {
        field_read(row, &frame->report, &value);
    }
    return row != NULL && value_is_listed(row, &value);
}

static void on_ended(void *context, const struct exchange *exchange, int64_t now_ms)
{
    struct recording *recording = context;
    struct recorded *frame = &recording->next;
    const struct property *row = place(recording->unit, frame);
    const bool is_private = row != NULL && property_set_has(&recording->private_rows, frame->row);

    frame->took_ms = now_ms - exchange->sent_ms;
    frame->outcome = exchange->outcome;
    frame->report = exchange->reply.data;
    const bool may_be_anything =
        is_wary(recording) ||
        (exchange->display->profile->codec->is_text && frame->report.size > CODE_SIZE_MAX);

    frame->is_withheld = is_private || (may_be_anything && !is_understood(row, frame));
    if (keeps_only_answers(recording) || frame->is_cut) {
        keep_only_answer(frame, exchange);
    }
    if (frame->role == ROLE_GET &&
        unit_property(recording->unit, frame->row) == recording->unit->asked) {
        recording->unit->report = frame->report;
    }
    recording->has_asked_private |= is_private;
    recording->is_new_connection &= !exchange_was_answered(exchange) || !is_understood(row, frame);
    keep_next(recording);
}

void recording_start(struct recording *recording, struct unit *unit)
{
    *recording = (struct recording){
        .unit = unit,
        .private_rows = privacy_rows(unit->profile),
        .tap = {recording, on_ready, on_begun, on_heard, on_ended},
    };
    direct_tap(unit->link->direct, &recording->tap);
}

void recording_free(struct recording *recording)
{
    direct_tap(recording->unit->link->direct, NULL);
    free(recording->frames);
}
