#include "config/profile/profile_keys.h"

#include "config/entry.h"
#include "config/profile/pool.h"

#include <string.h>

#define KEY_OBJECT struct profile

enum {
    FORMAT = 1,
    USUAL_GAP_MS = 100,
    USUAL_TIMEOUT_MS = 2000,
    USUAL_SETTLE_MS = 10000,
    START_BYTES_MAX = 4,
};

static void read_ids(const struct given *given)
{
    struct profile *profile = given->object;
    int32_t ends[2] = {1, 0};

    if (given->entry->value[0] != '\0' && !notation_range(given->entry, 0, UINT8_MAX, ends)) {
        profile->max_id = 1; /* so that {id} is not reported too */
        return;
    }
    if (ends[0] > 1 || (ends[0] == 0 && ends[1] == 0)) {
        report_error(given->entry->where, "ids begins at 0 or 1, as in 1..99");
    }
    profile->has_id_zero = ends[0] == 0;
    profile->max_id = (uint8_t)ends[1];
}

static void read_baud(const struct given *given)
{
    entry_baud(given->entry, given->member);
}

static const char *const sources[] = {"manual", "captures", "clients", NULL};

/* codecs/profile.h explains the members. */
const struct key profile_keys[] = {
    {.name = "format"},
    {.name = "extends"},
    {.name = "codec"},
    {"maker", KEY_TEXT(maker)},
    {"model", KEY_TEXT(model)},
    {"sources", KEY_CHOICES(sources, sources)},
    {"model_marks", KEY_TEXTS(model_marks)},

    {"tcp_port", KEY_NUMBER(tcp_port, 1, UINT16_MAX)},
    {"tcp_only", KEY_FLAG(tcp_only)},
    {"baud", read_baud, KEY_MEMBER(baud)},
    {"ids", .read = read_ids},
    {"spare_id", KEY_NUMBER(spare_id, 1, UINT8_MAX)},
    {"broadcast", KEY_FLAG(has_broadcast)},
    {"start_bytes", KEY_BYTES(start_bytes)},

    {"command_gap", KEY_DURATION(command_gap_ms, 0, MINUTE_MS)},
    {"timeout", KEY_DURATION(timeout_ms, 1, MINUTE_MS)},
    {"power_settle", KEY_DURATION(power_settle_ms, 0, MINUTE_MS)},
    {"start_time", KEY_DURATION(start_ms, 0, 10 * MINUTE_MS)},
    {"power_lag", KEY_DURATION(power_lag_ms, 0, MINUTE_MS)},
    {"broadcast_quiet", KEY_DURATION(broadcast_quiet_ms, 0, MINUTE_MS)},
    {"settles_after_any_on", KEY_FLAG(settles_after_any_on)},
    {"repeats_off", KEY_FLAG(repeats_off)},
    {"reconnect_after_silences", KEY_NUMBER(reconnect_after_silences, 1, UINT8_MAX)},
    {"reconnects_after_on", KEY_FLAG(reconnects_after_on)},

    {"replies_look_alike", KEY_FLAG(replies_look_alike)},
    {"swaps_nack_and_nav", KEY_FLAG(swaps_nack_and_nav)},
    {"nacks_unknown", KEY_FLAG(nacks_unknown)},
    {"busy_while_switching", KEY_FLAG(busy_while_switching)},
    {"busy_is_temporary", KEY_FLAG(busy_is_temporary)},
    {"options_by_name", KEY_FLAG(options_by_name)},
    {0},
};

static const struct layer *find_heading(const struct stack *stack, size_t file)
{
    for (size_t i = 0; i < stack->layer_count; i++) {
        if (stack->layers[i].file == file && layer_is(&stack->layers[i], "profile", "")) {
            return &stack->layers[i];
        }
    }
    report_error(stack_location(stack, file),
                 "it lacks [profile], with format = 1 and extends or codec");
    return NULL;
}

static void check_format(const struct layer *heading)
{
    const struct entry *entry = layer_entry(heading, "format");
    uint32_t format = 0;

    if (entry == NULL) {
        report_error(heading->section->where, "[profile] lacks format = %d", FORMAT);
    } else if (entry_is_readable(entry) && !parse_decimal(entry->value, FORMAT, FORMAT, &format)) {
        report_error(entry->where, "this version reads format = %d, not '%.60s'", FORMAT,
                     entry->value);
    }
}

static const struct dialect *read_codec(const struct layer *heading)
{
    const struct entry *entry = layer_entry(heading, "codec");
    const char *names[16];
    size_t count = 0;
    size_t choice = 0;

    if (entry == NULL) {
        report_error(heading->section->where,
                     "[profile] needs extends, as in extends = samsung-mdc, or else codec");
        return NULL;
    }
    for (; dialects[count].name != NULL; count++) {
        names[count] = dialects[count].name;
    }
    return entry_choice(entry, names, count, &choice) ? &dialects[choice] : NULL;
}

static const struct dialect *read_headings(const struct stack *stack)
{
    const struct dialect *dialect = NULL;

    for (size_t file = 0; file < stack->file_count; file++) {
        const struct layer *heading = find_heading(stack, file);

        if (heading == NULL) {
            return NULL;
        }
        check_format(heading);
        if (file + 1 == stack->file_count) {
            dialect = read_codec(heading);
        } else if (layer_entry(heading, "codec") != NULL) {
            report_error(layer_entry(heading, "codec")->where,
                         "give extends or codec; a profile has the codec of the one it extends");
        }
    }
    return dialect;
}

bool profile_keys_read(struct draft *draft)
{
    struct profile *profile = &draft->profile;

    draft->dialect = read_headings(draft->stack);
    if (draft->dialect == NULL) {
        return false;
    }
    profile->codec = draft->dialect->codec;
    profile->command_gap_ms = USUAL_GAP_MS;
    profile->power_settle_ms = USUAL_SETTLE_MS;
    const struct location where =
        sections_apply(draft->stack, "profile", profile_keys, draft->dialect, profile)
            ->section->where;

    profile->timeout_ms = profile->timeout_ms > 0 ? profile->timeout_ms : USUAL_TIMEOUT_MS;
    profile->maker = profile->maker != NULL ? profile->maker : pool_keep_text("Unknown maker");
    profile->model = profile->model != NULL ? profile->model : profile->name;
    profile->spare_id =
        profile->max_id > 0 && profile->spare_id > profile->max_id ? profile->spare_id : 0;
    profile->has_broadcast = profile->has_broadcast && profile->max_id > 0;
    if (profile->start_bytes.size > START_BYTES_MAX) {
        report_error(where, "start_bytes takes at most %d", START_BYTES_MAX);
    }
    return true;
}
