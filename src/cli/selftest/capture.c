#include "cli/selftest/capture.h"

#include "base/text.h"
#include "base/text_stream.h"
#include "cli/selftest/hardware.h"
#include "cli/selftest/privacy.h"
#include "cli/selftest/verdict.h"
#include "codecs/values/field.h"
#include "mqtt/render.h"

#include <stdlib.h>
#include <string.h>

static const struct profile *unadapted(const struct profile *profile)
{
    return profile->unadapted != NULL ? profile->unadapted : profile;
}

static bool is_secret(const struct recording *recording, const void *bytes, size_t size)
{
    return privacy_is_breached(recording->unit, &recording->private_rows, bytes, size);
}

static void add_flag(cJSON *object, const char *key, bool is_set)
{
    if (is_set) {
        json_add(object, key, cJSON_CreateTrue());
    }
}

static void add_bytes(cJSON *object, const char *key, const uint8_t *bytes, size_t size)
{
    char hex[3 * HEARD_MAX + 1] = "";

    text_hex(hex, sizeof(hex), bytes, size);
    json_add_text(object, key, hex);
}

static void add_value(cJSON *json, const struct unit *unit, const struct recorded *frame)
{
    const struct property *row =
        profile_property(unadapted(unit->profile), unit_property(unit, frame->row)->name);
    struct value value = frame->written;

    for (int i = 0; i < frame->variant; i++) {
        row = row->otherwise;
    }
    if (frame->role == ROLE_GET) {
        value = (struct value){0};
        field_read(row, &frame->report, &value);
    }
    json_add(json, "value", render_value(row, &value));
}

static void add_request(cJSON *json, const struct unit *unit, const struct recorded *frame)
{
    uint8_t sent[FRAME_MAX];

    if (frame->role == ROLE_SET || (frame->role == ROLE_GET && frame->outcome == OUTCOME_OK)) {
        add_value(json, unit, frame);
    }
    add_bytes(json, "data", frame->query.data.at, frame->query.data.size);
    add_bytes(json, "sent", sent, unit->profile->codec->encode(&frame->query, sent));
    add_flag(json, "strict", frame->query.strict);
}

static void add_exchange(cJSON *json, const struct unit *unit, const struct recorded *frame)
{
    static const char *const roles[] = {
        [ROLE_SELECT] = "select", [ROLE_GET] = "get", [ROLE_SET] = "set"};
    static const char *const outcomes[] = {[OUTCOME_OK] = "ok",
                                           [OUTCOME_REFUSED] = "refused",
                                           [OUTCOME_SENT] = "sent",
                                           [OUTCOME_SILENT] = "silent",
                                           [OUTCOME_UNHEARD] = "silent"};

    json_add(json, "took_ms", json_integer(frame->took_ms));
    if (frame->role != ROLE_OTHER) {
        json_add_text(json, roles[frame->role], unit_property(unit, frame->row)->name);
    }
    if (frame->role != ROLE_OTHER && frame->variant > 0) {
        json_add(json, "variant", json_integer(frame->variant));
    }
    json_add_text(json, "outcome", outcomes[frame->outcome]);
}

static cJSON *frame_json(const struct recording *recording, const struct recorded *frame)
{
    cJSON *json = cJSON_CreateObject();

    json_add(json, "ms", json_integer(frame->at_ms));
    if (frame->role != ROLE_UNASKED) {
        add_exchange(json, recording->unit, frame);
    }
    if (frame->is_withheld || is_secret(recording, frame->heard.at, frame->heard.size)) {
        add_flag(json, "withheld", true);
        return json;
    }
    if (frame->role != ROLE_UNASKED) {
        add_request(json, recording->unit, frame);
    }
    add_bytes(json, "received", frame->heard.at, frame->heard.size);
    add_flag(json, "cut", frame->is_cut);
    return json;
}

/* The detail is for the owner alone, since it holds values. */
static cJSON *verdict_json(const struct unit *unit, size_t row)
{
    const struct tested_row *tested = &unit->rows[row];
    cJSON *json = cJSON_CreateObject();

    json_add_text(json, "property", unit_property(unit, row)->name);
    json_add_text(json, "verdict", verdict_name(tested->verdict));
    add_flag(json, "written", tested->was_written);
    if (!property_set_is_empty(&tested->changes)) {
        cJSON *changes = cJSON_AddArrayToObject(json, "changes");

        EACH_ROW (unit, &tested->changes, other) {
            cJSON_AddItemToArray(changes, json_text(unit_property(unit, other)->name));
        }
    }
    add_flag(json, "astray", tested->is_astray);
    return json;
}

/* Some displays give their serial number within another text. */
static cJSON *identity_json(const struct recording *recording, const char *name)
{
    const struct unit *unit = recording->unit;
    const char *text = unit_saved_text(unit, name);
    const bool is_public =
        text != NULL && !is_secret(recording, text, strlen(text)) &&
        !property_set_has(&recording->private_rows,
                          property_index(unit->profile, profile_property(unit->profile, name)));

    return json_text(is_public ? text : NULL);
}

static cJSON *head_json(const struct recording *recording, bool is_complete)
{
    const struct unit *unit = recording->unit;
    const struct profile *profile = unadapted(unit->profile);
    cJSON *head = cJSON_CreateObject();

    json_add(head, "format", json_integer(CAPTURE_FORMAT));
    json_add_text(head, "version", VERSION);
    json_add(head, "profile", json_text(profile->path == NULL ? profile->name : NULL));
    json_add(head, "hardware",
             cJSON_CreateBool(
                 hardware_is_behind(&unit->link->target.link, unit_saved_text(unit, "serial"))));
    json_add(head, "complete", cJSON_CreateBool(is_complete));
    json_add(head, "model", identity_json(recording, "model"));
    json_add(head, "firmware", identity_json(recording, "firmware"));
    json_add(head, "id", json_integer(unit->display->id));
    json_add(head, "start_byte", json_integer(unit->display->start_byte));
    return head;
}

/* One item a line, for the owner to read before sending it. Deletes the array. */
static void print_list(FILE *to, const char *key, cJSON *array)
{
    fprintf(to, ",\n\"%s\":[", key);
    for (const cJSON *item = array->child; item != NULL; item = item->next) {
        char *text = json_finish(json_copy(item));

        fprintf(to, "\n%s%s", text, item->next != NULL ? "," : "");
        free(text);
    }
    fputs("\n]", to);
    cJSON_Delete(array);
}

char *capture_format(const struct recording *recording, bool is_complete)
{
    const struct unit *unit = recording->unit;
    char *head = json_finish(head_json(recording, is_complete));
    cJSON *verdicts = cJSON_CreateArray();
    cJSON *frames = cJSON_CreateArray();
    struct text_stream stream;
    FILE *to = text_stream_open(&stream);

    for (size_t i = 0; i < unit->profile->property_count; i++) {
        if (unit->rows[i].verdict != ROW_UNTESTED) {
            cJSON_AddItemToArray(verdicts, verdict_json(unit, i));
        }
    }
    for (size_t i = 0; i < recording->count; i++) {
        cJSON_AddItemToArray(frames, frame_json(recording, &recording->frames[i]));
    }
    fwrite(head, 1, strlen(head) - 1, to); /* without its closing brace */
    print_list(to, "verdicts", verdicts);
    print_list(to, "frames", frames);
    fputs("}\n", to);
    free(head);
    return text_stream_close(&stream);
}
