#include "cli/selftest/unit.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mqtt/batch.h"
#include "mqtt/json_parser.h"
#include "mqtt/render.h"

#include <poll.h>
#include <stdlib.h>

enum {
    RECALL_GAP_MS = 500
};

struct unit unit_new(struct by_link *link)
{
    const struct display_settings *display = link->target.display.settings;

    return (struct unit){
        .link = link,
        .display = display,
        .profile = display->profile,
        .rows = memory_new(display->profile->property_count, sizeof(struct tested_row)),
        .start_ms = clock_now_ms(),
    };
}

void unit_free(struct unit *unit)
{
    free(unit->rows);
}

const struct property *unit_property(const struct unit *unit, size_t row)
{
    return &unit->profile->properties[row];
}

size_t unit_count(const struct unit *unit, const struct property_set *rows)
{
    size_t count = 0;

    EACH_ROW (unit, rows, row) {
        count++;
    }
    return count;
}

void unit_begin_stage(struct unit *unit, const char *stage, const struct property_set *rows)
{
    unit->stage = stage;
    unit->done = 0;
    unit->total = unit_count(unit, rows);
}

static const struct display_state *state_of(const struct unit *unit)
{
    return direct_state(unit->link->direct, 0);
}

static bool run(struct unit *unit, struct request request, struct result *result)
{
    if (unit->total > 0) {
        output_progress(unit->start_ms, "%s: %zu of %zu done", unit->stage, unit->done,
                        unit->total);
    } else if (unit->stage != NULL) {
        output_progress(unit->start_ms, "%s", unit->stage);
    }
    request.arrived_ms = clock_now_ms();
    unit->asked = request.property;
    unit->written = request.intent.value;
    return direct_run(unit->link->direct, 0, &request, result);
}

bool unit_is_online(const struct unit *unit)
{
    return state_of(unit)->presence == PRESENCE_ONLINE;
}

bool unit_read_power(struct unit *unit, struct result *result)
{
    const struct request request = {REQUEST_GET, .property = profile_power(unit->profile)};
    const bool has_link = run(unit, request, result);

    unit->is_gone =
        !unit_is_online(unit) || values_show_standby(unit->profile, state_of(unit)->values);
    return has_link;
}

static struct result ask(struct unit *unit, const struct request *request)
{
    struct result result;
    struct result power;

    run(unit, *request, &result);
    if (!result_is_ok(&result)) {
        unit_read_power(unit, &power);
    }
    return result;
}

static bool is_read_plainly(const struct property *property)
{
    return property->select == NULL && property->needs == 0;
}

struct property_set unit_rows_of_report(const struct unit *unit, size_t row)
{
    const struct property *property = unit_property(unit, row);
    struct property_set rows = {0};

    for (size_t i = 0; i < unit->profile->property_count; i++) {
        const struct property *other = unit_property(unit, i);

        if (i == row ||
            (other->get == property->get && is_read_plainly(other) && is_read_plainly(property))) {
            property_set_add(&rows, i);
        }
    }
    return rows;
}

struct result unit_read(struct unit *unit, size_t row)
{
    const struct request request = {REQUEST_GET, .property = unit_property(unit, row)};
    struct result result = ask(unit, &request);

    /* Any display refuses a read now and then. Silence has had its retries. */
    if (!result_is_ok(&result) && result.status != STATUS_TIMEOUT && !unit->is_gone) {
        result = ask(unit, &request);
    }
    if (result_is_ok(&result)) {
        const struct property_set served = unit_rows_of_report(unit, row);

        EACH_ROW (unit, &served, each) {
            property_set_add(&unit->fresh, each);
        }
    }
    return result;
}

struct value unit_look(struct unit *unit, size_t row)
{
    if (!property_set_has(&unit->fresh, row) && !unit->is_gone) {
        unit_read(unit, row);
    }
    return property_set_has(&unit->fresh, row) ? state_of(unit)->values[row] : (struct value){0};
}

static bool make_write(const struct unit *unit, size_t row, const struct value *value,
                       struct request *request, struct result *refusal)
{
    const struct property *property = unit_property(unit, row);
    cJSON *json = json_make_readable(render_value(property, value));

    *request = (struct request){0};
    const bool is_sound = batch_check(&unit->link->target.display, property->name,
                                      &(struct payload){.json = json}, request, refusal);

    cJSON_Delete(json);
    return is_sound;
}

bool unit_can_write(const struct unit *unit, size_t row, const struct value *value)
{
    struct request request;
    struct result refusal;

    return value_is_listed(unit_property(unit, row), value) &&
           make_write(unit, row, value, &request, &refusal);
}

struct result unit_write(struct unit *unit, size_t row, const struct value *value)
{
    struct request request;
    struct result refusal;

    unit->fresh = (struct property_set){0};
    return make_write(unit, row, value, &request, &refusal) ? ask(unit, &request) : refusal;
}

bool unit_recall(struct unit *unit)
{
    const struct option_code *on = option_find(profile_power(unit->profile)->options, "ON");
    const int64_t until_ms = clock_now_ms() + unit->display->command_ttl_ms;
    struct result power;

    while (unit->is_gone && clock_now_ms() < until_ms) {
        if (unit_is_online(unit)) {
            output_note("The display has gone into standby; switching it on again.");
            unit_write(unit, POWER_PROPERTY, &(struct value){.known = true, .number = on->code});
        }
        poll(NULL, 0, RECALL_GAP_MS);
        unit_read_power(unit, &power);
    }
    return !unit->is_gone;
}

char *unit_text_of(const struct unit *unit, size_t row, const struct value *value)
{
    cJSON *json = render_value(unit_property(unit, row), value);
    char *text = output_text_of(json);

    cJSON_Delete(json);
    return text;
}

const char *unit_saved_text(const struct unit *unit, const char *name)
{
    const struct property *property = profile_property(unit->profile, name);
    const struct value *value =
        property != NULL ? &unit->rows[property_index(unit->profile, property)].saved : NULL;

    return value != NULL && value->known ? value->text : NULL;
}
