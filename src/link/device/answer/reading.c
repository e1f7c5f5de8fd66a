/* What one display's reports tell of it. */
#include "link/device/inside.h"

#include "codecs/profiles/catalogue.h"
#include "codecs/values/field.h"

#include <string.h>

/* This runs for every row at every report, so it is inline, and quick for a row without variants.
 */
inline bool reading_serves(const struct device *device, const struct job_read *read,
                           size_t property, const struct property **row)
{
    const struct message *check = NULL;

    *row = &device->profile->properties[property];
    if ((*row)->needs != 0) {
        *row = variant_row(&device->variant, device->profile, *row, &check);
    }
    if (*row == NULL) {
        return check == read->message;
    }
    if (read->stage == STAGE_SUMMARY) {
        return (*row)->summary_at > 0;
    }
    if ((*row)->select != NULL) {
        return *row == read->row && read->stage != STAGE_CHECK && !read->of_power;
    }
    return (*row)->get == read->message;
}

const struct property *reading_find_part(const struct device *device, const struct job_read *read,
                                         size_t property, const struct record *report,
                                         struct record *part)
{
    const struct property *row = NULL;

    if (!reading_serves(device, read, property, &row) || row == NULL) {
        return NULL;
    }
    if (read->stage != STAGE_SUMMARY) {
        *part = *report;
        return row;
    }
    /* No manual says what a summary's other bytes mean in standby. */
    if (row->summary_at > report->size ||
        (property != POWER_PROPERTY && !power_is_awake(&device->power))) {
        return NULL;
    }
    part->size = 1;
    part->at[0] = report->at[row->summary_at - 1];
    return row;
}

void reading_mark_done(struct device *device, size_t property, int64_t now_ms)
{
    if (polls_done(&device->polls, property, now_ms)) {
        variant_forget_failures(&device->variant);
    }
}

/* Not inlined, so that its request is not on a worker's stack while a report is decoded. */
__attribute__((noinline)) static void enforce_kept(struct device *device, size_t property,
                                                   bool lacks_signal, int64_t now_ms)
{
    const struct value value = device_value(device, property);
    struct request request;

    if ((property == POWER_PROPERTY || power_is_awake(&device->power)) &&
        !queue_has_set(&device->backlog.commands, &device->profile->properties[property]) &&
        kept_check(&device->kept, device->aliases, property, &value, lacks_signal, now_ms,
                   &request)) {
        backlog_add(&device->backlog, &request, now_ms);
    }
}

void reading_store(struct device *device, size_t property, const struct value *value, bool assumed)
{
    const struct property *row = &device->profile->properties[property];
    const struct value old = device_value(device, property);
    const bool was_assumed = property_set_has(&device->reporter.state.assumed, property);
    const bool changed = value->known && !value_equal(row, &old, value);

    (assumed ? reporter_assume : reporter_store)(&device->reporter, property, value);
    if (property == POWER_PROPERTY && (changed || (was_assumed && value->known))) {
        switching_follow(device, old.known, assumed);
    } else if (changed && old.known) {
        if (row->is_mode) {
            polls_retry_failed(&device->polls);
        }
        if (strcmp(row->name, "input") == 0) {
            polls_check_health(&device->polls);
        }
    }
}

/* Some displays report a fault as they switch off, so a new one is read again after power. */
static bool waits_for_power(struct device *device, size_t property, const struct value *value,
                            int64_t now_ms)
{
    const struct property *row = &device->profile->properties[property];

    if (property_set_has(&device->suspected, property)) {
        property_set_remove(&device->suspected, property);
        return false;
    }
    const struct value old = device_value(device, property);

    if (value_equal(row, &old, value) || !value_is_problem(row, value) ||
        value_is_problem(row, &old)) {
        return false;
    }
    property_set_add(&device->suspected, property);
    power_doubted(&device->power, now_ms);
    polls_follow_up(&device->polls, property);
    return true;
}

/* A code that the manual lacks, first seen after a write that got no read of its own, is what the
 * display calls that value. */
static void note_code(struct device *device, size_t property, const struct property *row,
                      const struct value *value)
{
    if (value_is_listed(row, value)) {
        property_set_add(&device->listed, property);
        return;
    }
    const struct attribution *write = attribution_explaining(
        device->reporter.state.attributions, device->profile, property, value, false);

    if (property_set_has(&device->listed, property) && write != NULL &&
        write->property == &device->profile->properties[property]) {
        alias_note(&device->aliases, write->property, &write->target, value);
    }
    property_set_remove(&device->listed, property);
}

/* Returns whether the row is power, and is changing. */
static bool handle_row(struct device *device, const struct job_read *read, size_t property,
                       const struct property *row, const struct record *report, int64_t now_ms)
{
    const enum power_phase phase =
        property == POWER_PROPERTY ? field_phase(row, report) : PHASE_STEADY;
    struct value value = {0};

    field_read(row, report, &value);
    polls_mark_present(&device->polls, property, value.known, now_ms);
    if (waits_for_power(device, property, &value, now_ms)) {
        return false;
    }
    if (property_is_identity(row)) {
        const struct value old = device_value(device, property);

        polls_compare_identity(&device->polls, property,
                               value.known && value_equal(row, &old, &value));
    }
    if (row->type == TYPE_ENUM && value.known) {
        note_code(device, property, row, &value);
    }
    reading_store(device, property, &value, false);
    reading_mark_done(device, property, now_ms);
    if (read->is_poll) {
        enforce_kept(device, property, phase == PHASE_NO_SIGNAL, now_ms);
    }
    return phase == PHASE_CHANGING;
}

bool reading_handle_report(struct device *device, const struct job_read *read,
                           const struct record *report, int64_t now_ms)
{
    bool changing = false;

    variant_learn(&device->variant, device->display, read->message, report);
    for (size_t i = 0; i < device->profile->property_count; i++) {
        struct record part;
        const struct property *row = reading_find_part(device, read, i, report, &part);

        if (row != NULL) {
            changing |= handle_row(device, read, i, row, &part, now_ms);
        }
    }
    return changing;
}

static void note_variant(const struct device *device, const struct property *property)
{
    const char *cause = variant_usual_failure(&device->variant, device->profile, property);

    if (cause != NULL) {
        reporter_note(&device->reporter, LOG_LEVEL_INFO,
                      "%s, so rows that need it, such as %s, are left alone", cause,
                      property->name);
        return;
    }
    reporter_note(&device->reporter, LOG_LEVEL_WARNING,
                  "it lacks %s and the like, or their codes are not laid out as in the manual's "
                  "table, so they are left alone",
                  property->name);
}

void reading_drop_unsupported(struct device *device, int64_t now_ms)
{
    static const struct value unknown;
    const struct property *property = device->job.request.property;
    const size_t index = property_index(device->profile, property);

    if (!device->noted_variant) {
        note_variant(device, property);
    }
    device->noted_variant = true;
    reporter_store(&device->reporter, index, &unknown);
    reading_mark_done(device, index, now_ms);
}
