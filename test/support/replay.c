#include "support/replay.h"

#include "base/memory.h"
#include "codecs/values/field.h"
#include "link/scheduler/exchange.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "support/frames.h"
#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTES_MAX = 1024
};

static size_t bytes_at(const cJSON *frame, const char *key, uint8_t *bytes, size_t capacity)
{
    const char *hex = json_text_at(frame, key);

    return hex != NULL ? frames_parse_hex(hex, bytes, capacity) : 0;
}

static int integer_at(const cJSON *object, const char *key)
{
    const cJSON *item = json_at(object, key);

    return cJSON_IsNumber(item) ? item->valueint : 0;
}

/* A profile may since have learnt a code that it did not know then. */
static bool was_unlisted(const cJSON *value)
{
    return cJSON_IsString(value) && strncmp(value->valuestring, "unknown_", 8) == 0;
}

static bool is_read_as(const struct property *row, const struct record *report, const cJSON *wanted)
{
    struct value value = {0};

    field_read(row, report, &value);
    char *read = json_finish(render_value(row, &value));
    char *captured = json_finish(json_copy(wanted));
    const bool agrees = strcmp(read, captured) == 0 || (was_unlisted(wanted) && value.known);

    free(read);
    free(captured);
    return agrees;
}

/* A write of a whole record carries what was read before, so only its own field is written anew.
 * Schedules and codes from a config's inputs are taken as they were sent. */
static bool is_written_as(const struct property *row, const cJSON *value, const struct record *sent)
{
    struct record data = row->set->record_size > 0 ? *sent : (struct record){0};
    struct intent intent = {.value = {.known = true, .number = value ? value->valueint : 0}};

    if (row->type == TYPE_SCHEDULE || was_unlisted(value)) {
        return true;
    }
    const char *text = cJSON_GetStringValue(value);

    return (cJSON_IsNumber(value) ||
            (text != NULL && value_parse(row, text, &intent) == VALUE_OK)) &&
           field_write(row, &intent.value, &data) && data.size == sent->size &&
           memcmp(data.at, sent->at, data.size) == 0;
}

static const char *outcome_of(struct exchange *exchange, const cJSON *frame)
{
    uint8_t received[BYTES_MAX];
    const size_t size = bytes_at(frame, "received", received, sizeof(received));

    if (exchange_receive(exchange, received, size)) {
        return exchange->outcome == OUTCOME_OK ? "ok" : "refused";
    }
    return exchange->expects_reply ? "silent" : "sent";
}

/* These return a problem, or NULL. row is NULL for a check of the model's variant. */
static const char *replay_message(const struct display_settings *display, const cJSON *frame,
                                  const struct property *row, const struct message *message)
{
    struct query query = {message, display->id, .start_byte = display->start_byte,
                          .strict = cJSON_IsTrue(json_at(frame, "strict"))};
    uint8_t sent[BYTES_MAX];
    const size_t size = bytes_at(frame, "sent", sent, sizeof(sent));
    struct exchange exchange;

    query.data.size = (uint8_t)bytes_at(frame, "data", query.data.at, RECORD_MAX);
    if (message == NULL || !exchange_begin(&exchange, display, &query, DEFAULT_BAUD, 0) ||
        exchange.frame_size != size || memcmp(exchange.frame, sent, size) != 0) {
        return "the request is sent otherwise";
    }
    if (!json_text_is(frame, "outcome", outcome_of(&exchange, frame))) {
        return "the answer has another outcome";
    }
    if (row != NULL && message == row->set &&
        !is_written_as(row, json_at(frame, "value"), &query.data)) {
        return "the value is written otherwise";
    }
    if (row != NULL && message == row->get && exchange.outcome == OUTCOME_OK &&
        !is_read_as(row, &exchange.reply.data, json_at(frame, "value"))) {
        return "the answer is read as another value";
    }
    return NULL;
}

static const char *replay_check(const struct display_settings *display, const cJSON *frame)
{
    for (size_t i = 0; i < display->profile->check_count; i++) {
        if (replay_message(display, frame, NULL, display->profile->checks[i].get) == NULL) {
            return NULL;
        }
    }
    return "it fits none of the profile's checks";
}

static const char *replay_exchange(const struct display_settings *display, const cJSON *frame)
{
    const char *get = json_text_at(frame, "get");
    const char *set = json_text_at(frame, "set");
    const char *name = get != NULL ? get : set != NULL ? set : json_text_at(frame, "select");

    if (name == NULL) {
        return replay_check(display, frame);
    }
    const struct property *row = profile_property(display->profile, name);

    for (int i = integer_at(frame, "variant"); i > 0 && row != NULL; i--) {
        row = row->otherwise;
    }
    if (row == NULL) {
        return "the profile lacks its row";
    }
    return replay_message(display, frame, row,
                          get != NULL   ? row->get
                          : set != NULL ? row->set
                                        : row->select);
}

static void replay_frames(const cJSON *capture, const struct profile *profile,
                          struct replay *replay)
{
    struct display_settings display = display_settings_default(profile);
    const cJSON *frames = json_at(capture, "frames");
    const cJSON *frame = NULL;

    display.id = (uint8_t)integer_at(capture, "id");
    display.start_byte = (uint8_t)integer_at(capture, "start_byte");
    cJSON_ArrayForEach(frame, frames)
    {
        const char *sent = json_text_at(frame, "sent");
        const char *problem = sent != NULL ? replay_exchange(&display, frame) : NULL;

        if (problem != NULL) {
            snprintf(replay->problem, sizeof(replay->problem), "at %d ms, %s: %s",
                     integer_at(frame, "ms"), sent, problem);
            break;
        }
        replay->exchanges += sent != NULL;
    }
    display_settings_free(&display);
}

struct replay replay_capture(const char *path)
{
    struct replay replay = {0};
    char *text = file_read(path);
    cJSON *capture = cJSON_Parse(text);
    char *own_file = memory_format("%.*s.ini", (int)(strlen(path) - strlen(".json")), path);
    const char *name = json_text_at(capture, "profile");
    char problem[PROFILE_PROBLEM_SIZE] = "it is no capture of format 1";
    const struct profile *profile = integer_at(capture, "format") == 1
                                        ? parse_profile(name != NULL ? name : own_file, problem)
                                        : NULL;

    if (profile != NULL) {
        replay_frames(capture, profile, &replay);
    } else {
        snprintf(replay.problem, sizeof(replay.problem), "%s", problem);
    }
    cJSON_Delete(capture);
    free(own_file);
    free(text);
    return replay;
}
