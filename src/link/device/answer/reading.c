/* What one display's reports tell of it. */
#include "link/device/inside.h"

#include "codecs/profiles/catalogue.h"
#include "codecs/values/field.h"

#include <string.h>

enum {
    DOUBTS_MAX = 3 /* then a report is believed, though no two were alike */
};

bool reading_serves(const struct device *device, const struct job_read *read, size_t property,
                    const struct property **row)
{
    const struct message *check = NULL;

    *row = variant_row(&device->variant, device->profile, &device->profile->properties[property],
                       &check);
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

/* The row for a property, with its part of the report; NULL if the report does not tell of it. */
static const struct property *find_part(const struct device *device, const struct job_read *read,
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

static bool is_unlikely(const struct device *device, size_t property, const struct property *row,
                        const struct value *value, bool is_checked, int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct value stored = value_store_get(device->reporter.state.store, property);
    const bool is_written = job->stage == STAGE_VERIFY && row == job->row;

    if (value_equal(row, value, &stored) ||
        (is_written && (!value->known || value_equal(row, value, &job->before)))) {
        return false;
    }
    /* Such a model may not be asked again for a while. */
    if (property == POWER_PROPERTY && device->profile->settles_after_any_on &&
        value_is_on(row, value)) {
        return false;
    }
    /* A report may have been cut short, or be the late answer to another read. */
    if (!value->known || (row->identity && stored.known) || now_ms < device->unsure_until_ms) {
        return true;
    }
    const bool is_news = stored.known || property_set_has(&device->polls.had_value, property) ||
                         !value_is_listed(row, value);

    /* A line that has lost a character is still a line, whatever command has gone before. */
    if (row->get->form != NULL) {
        return is_news && !(is_written && value_equal(row, value, &job->target));
    }
    /* Without a checksum, so may a bit have flipped. */
    return !is_checked && is_news &&
           attribution_explaining(device->reporter.state.attributions, device->profile, property,
                                  value, true) == NULL;
}

/* A record goes back as long as it came, so a short one must be what the display really has. */
static bool shortens_write(const struct job *job, const struct record *report)
{
    return job->stage == STAGE_READ && job->request.kind == REQUEST_SET &&
           report->size + job->row->set->filler.size < job->row->set->record_size;
}

bool reading_is_doubtful(const struct device *device, const struct exchange *exchange,
                         int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct job_read read = job_present_read(job);
    const struct record *report = &exchange->reply.data;
    const bool is_checked = device->profile->codec->has_checksum && !exchange->reply.unchecked;
    const bool is_confirmed = job->doubts > 0 && job->doubted.size == report->size &&
                              memcmp(job->doubted.at, report->at, report->size) == 0;

    if (exchange->outcome != OUTCOME_OK || job->stage == STAGE_WRITE ||
        job->stage == STAGE_SELECT || is_confirmed || job->doubts >= DOUBTS_MAX) {
        return false;
    }
    /* In some protocols a very late acknowledgement looks like a report of the value. */
    if (shortens_write(job, report) || (job->stage == STAGE_VERIFY && job->misses_reply)) {
        return true;
    }
    for (size_t i = 0; i < device->profile->property_count; i++) {
        struct record part;
        const struct property *row = find_part(device, &read, i, report, &part);

        if (row != NULL) {
            struct value value = {0};

            field_read(row, &part, &value);
            if (is_unlikely(device, i, row, &value, is_checked, now_ms)) {
                return true;
            }
        }
    }
    return false;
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
    const struct value value = value_store_get(device->reporter.state.store, property);
    struct request request;

    if ((property == POWER_PROPERTY || power_is_awake(&device->power)) &&
        !queue_has_set(&device->backlog.commands, &device->profile->properties[property]) &&
        kept_check(&device->kept, device->echoes, property, &value, lacks_signal, now_ms,
                   &request)) {
        backlog_add(&device->backlog, &request, now_ms);
    }
}

/* What a display is doing or measuring, unlike its settings and counters, ends with standby. */
static void forget_activity(struct device *device)
{
    static const struct value unknown;

    for (size_t i = 0; i < device->profile->property_count; i++) {
        const struct property *row = &device->profile->properties[i];
        const struct catalogue_entry *entry = catalogue_of(row);

        if (row->get != NULL && !row->get->in_standby &&
            (entry->use == USE_STATUS || entry->use == USE_FAULT ||
             (entry->use == USE_MEASUREMENT && !entry->counts_up))) {
            reporter_store(&device->reporter, i, &unknown);
            property_set_remove(&device->suspected, i);
            if (!property_set_has(&device->polls.ignored, i)) {
                polls_recheck(&device->polls, i);
            }
        }
    }
}

static const struct option_code *option_named(const struct property *row, const char *name)
{
    const struct option_code *option = row->options;

    while (option->name != NULL && strcmp(option->name, name) != 0) {
        option++;
    }
    return option->name != NULL ? option : NULL;
}

/* Until it is read, power_state has the word that goes with power, or else null. */
static void derive_power_state(struct device *device, bool on, bool is_changing)
{
    static const char *const words[2][3] = {{"cooling", "off", "standby"}, {"warming", "on"}};
    const struct property *row = profile_property(device->profile, "power_state");
    const struct option_code *option = NULL;

    if (row == NULL || row->type != TYPE_ENUM) {
        return;
    }
    for (size_t i = is_changing ? 0 : 1; i < 3 && words[on][i] != NULL && option == NULL; i++) {
        option = option_named(row, words[on][i]);
    }
    const struct value value = {.known = option != NULL, .number = option ? option->code : 0};

    reporter_assume(&device->reporter, property_index(device->profile, row), &value);
    polls_follow_up(&device->polls, property_index(device->profile, row));
}

static void follow_power(struct device *device, bool was_known, bool assumed)
{
    const bool on = power_is_awake(&device->power);

    if (on) {
        polls_retry_failed(&device->polls);
    } else {
        forget_activity(device);
    }
    if (was_known) {
        polls_check_health(&device->polls);
    }
    derive_power_state(device, on, assumed);
}

void reading_store(struct device *device, size_t property, const struct value *value, bool assumed)
{
    const struct property *row = &device->profile->properties[property];
    const struct value old = value_store_get(device->reporter.state.store, property);
    const bool was_assumed = property_set_has(&device->reporter.state.assumed, property);
    const bool changed = value->known && !value_equal(row, &old, value);

    (assumed ? reporter_assume : reporter_store)(&device->reporter, property, value);
    if (property == POWER_PROPERTY && (changed || (was_assumed && value->known))) {
        follow_power(device, old.known, assumed);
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
    const struct value old = value_store_get(device->reporter.state.store, property);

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
        echo_note(&device->echoes, write->property, &write->target, value);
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
    if (row->identity) {
        const struct value old = value_store_get(device->reporter.state.store, property);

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
        const struct property *row = find_part(device, read, i, report, &part);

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
