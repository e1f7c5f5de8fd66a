/* What one display's reports tell of it. */
#include "link/device/inside.h"

#include "codecs/values/field.h"

bool reading_is_doubtful(const struct device *device, const struct exchange *exchange)
{
    const struct job *job = &device->job;
    const bool checked = device->profile->codec->has_checksum && !exchange->reply.unchecked;

    if (exchange->outcome != OUTCOME_OK || checked || job->row == NULL ||
        job->message != job->row->get || job->failed_reads >= device->display->retries) {
        return false;
    }
    const struct value stored = value_store_get(
        device->reporter.state.store, property_index(device->profile, job->request.property));
    struct value value = stored;

    field_read(job->row, &exchange->reply.data, &value);
    return !value_is_listed(job->row, &value) && !value_equal(job->row, &value, &stored);
}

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
        kept_check(&device->kept, property, &value, lacks_signal, now_ms, &request)) {
        backlog_add(&device->backlog, &request, now_ms);
    }
}

void reading_store(struct device *device, size_t property, const struct value *value)
{
    const struct property *row = &device->profile->properties[property];
    const struct value old = value_store_get(device->reporter.state.store, property);
    const bool opens_rows =
        property == POWER_PROPERTY ? value_is_on(row, value) : row->is_mode && old.known;

    if (opens_rows && value->known && !value_equal(row, &old, value)) {
        polls_retry_failed(&device->polls);
    }
    reporter_store(&device->reporter, property, value);
}

/* Returns whether the row is power, and is changing. */
static bool handle_row(struct device *device, const struct job_read *read, size_t property,
                       const struct property *row, const struct record *report, int64_t now_ms)
{
    const bool is_power = property == POWER_PROPERTY;
    const enum power_phase phase = is_power ? field_phase(row, report) : PHASE_STEADY;
    struct value value = {0};

    field_read(row, report, &value);
    const bool lags = is_power && power_lags(&device->power, &value, now_ms);

    polls_mark_present(&device->polls, property, now_ms);
    if (!lags) {
        reading_store(device, property, &value);
    }
    reading_mark_done(device, property, now_ms);
    if (read->is_poll) {
        enforce_kept(device, property, phase == PHASE_NO_SIGNAL, now_ms);
    }
    return lags || phase == PHASE_CHANGING;
}

bool reading_handle_report(struct device *device, const struct job_read *read,
                           const struct record *report, int64_t now_ms)
{
    bool changing = false;

    variant_learn(&device->variant, device->display, read->message, report);
    for (size_t i = 0; i < device->profile->property_count; i++) {
        const struct property *row = NULL;

        if (!reading_serves(device, read, i, &row) || row == NULL) {
            continue;
        }
        if (read->stage != STAGE_SUMMARY) {
            changing |= handle_row(device, read, i, row, report, now_ms);
        } else if (row->summary_at <= report->size &&
                   (i == POWER_PROPERTY || power_is_awake(&device->power))) {
            /* No manual says what the other bytes mean in standby. */
            const struct record own = {1, {report->at[row->summary_at - 1]}};
            changing |= handle_row(device, read, i, row, &own, now_ms);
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
