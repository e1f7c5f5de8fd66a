/* What one display's answers to reads, and its silences, tell of it. */
#include "link/device/parts.h"

#include "codecs/values/field.h"

void device_note_offline(struct device *device)
{
    const unsigned id = device->display->id;
    char seen[OBSERVATION_TEXT_SIZE];

    if (device->noted_offline || !power_is_offline(&device->power)) {
        return;
    }
    device->noted_offline = true;
    if (device->other_id != NO_ID) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: ID %u was asked, but ID %d answered; check the monitor ID", id,
                    device->other_id);
    } else if (observation_describe(device->observation, seen)) {
        report_note(&device->report, LOG_LEVEL_WARNING, "offline: %s", seen);
    } else if (device->profile->codec->greets) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: the port is open, but silent; check that %s is on in its menu",
                    device->profile->codec->name);
    } else if (device->profile->max_id > 0) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: no answer from ID %u; check the monitor ID, the cable, the baud rate "
                    "and whether it answers in standby",
                    id);
    } else {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: no answer; check the cable, the baud rate and whether it answers in "
                    "standby");
    }
}

bool reading_is_doubtful(const struct device *device, const struct exchange *exchange)
{
    const struct job *job = &device->job;

    if (exchange->outcome != OUTCOME_OK || device->profile->codec->has_checksum ||
        job->row == NULL || job->command != job->row->get ||
        job->failed_reads >= device->display->retries) {
        return false;
    }
    const struct value *stored =
        &device->report.state.values[property_index(device->profile, job->request.property)];
    struct value value = *stored;

    field_read(job->row, &exchange->reply.data, &value);
    return !value_is_listed(job->row, &value) && !value_equal(job->row, &value, stored);
}

/* Whether the job's read is for this property too: as its report, or (row is NULL) its check. */
static bool serves(const struct device *device, const struct job *job, size_t property,
                   const struct property **row)
{
    const struct command *check = NULL;

    *row = variant_row(&device->variant, device->profile, &device->profile->properties[property],
                       &check);
    if (*row == NULL) {
        return check == job->command;
    }
    if ((*row)->select != NULL) {
        return *row == job->row && job->stage != STAGE_CHECK && job->stage != STAGE_EXPLAIN;
    }
    return (*row)->get == job->command;
}

static void mark_read(struct device *device, size_t property, int64_t now_ms)
{
    if (polls_done(&device->polls, property, now_ms)) {
        variant_forget_failures(&device->variant);
    }
}

static void enforce_kept(struct device *device, size_t property, int64_t now_ms)
{
    struct request request;

    if ((property == POWER_PROPERTY || power_is_awake(&device->power)) &&
        !queue_has_set(&device->backlog.commands, &device->profile->properties[property]) &&
        kept_check(&device->kept, property, &device->report.state.values[property], now_ms,
                   &request)) {
        backlog_add(&device->backlog, &request, now_ms);
    }
}

void reading_take(struct device *device, const struct job *job, const struct exchange *exchange,
                  int64_t now_ms)
{
    static const struct record empty;
    const bool refused = exchange->outcome == OUTCOME_REFUSED;
    const struct record *report = refused ? &empty : &exchange->reply.data;
    bool noted = false;

    variant_learn(&device->variant, device->display, job->command, report);
    for (size_t i = 0; i < device->profile->property_count; i++) {
        const struct property *row = NULL;
        struct value value = {0};

        if (!serves(device, job, i, &row) || row == NULL) {
            continue;
        }
        field_read(row, report, &value);
        value.known = value.known && !refused;
        report_store(&device->report, i, &value);
        if (polls_set_refused(&device->polls, i, refused, now_ms) && refused && !noted) {
            report_note(&device->report, LOG_LEVEL_WARNING,
                        "refuses to report %s; it will be asked again at each full poll",
                        row->name);
            noted = true;
        }
        mark_read(device, i, now_ms);
        if (job->request.origin == ORIGIN_POLL) {
            enforce_kept(device, i, now_ms);
        }
    }
    if (job->command == profile_power(device->profile)->get) {
        power_read(&device->power, now_ms);
    }
}

static void skip_served(struct device *device, const struct job *job, int64_t now_ms)
{
    for (size_t i = 0; i < device->profile->property_count; i++) {
        const struct property *row = NULL;

        if (serves(device, job, i, &row)) {
            polls_missed(&device->polls, i);
            mark_read(device, i, now_ms);
        }
    }
}

void reading_take_failure(struct device *device, const struct job *job,
                          const struct exchange *exchange, int64_t now_ms)
{
    /* A parse error with no status is "not ready", which says nothing of the property. */
    const bool is_refusal =
        job->stage != STAGE_CHECK &&
        (exchange->reply.code != NO_CODE || job->command == profile_power(device->profile)->get);

    if (exchange_was_answered(exchange) && is_refusal) {
        reading_take(device, job, exchange, now_ms);
    } else if (exchange_was_answered(exchange)) {
        skip_served(device, job, now_ms);
    } else if (job->command == profile_power(device->profile)->get) {
        power_unreachable(&device->power, now_ms);
        device_note_offline(device);
    } else {
        /* It may have gone into standby by itself. */
        power_doubted(&device->power, now_ms);
        if (!power_expects_silence(&device->power, now_ms)) {
            skip_served(device, job, now_ms);
        }
    }
}

void reading_drop_unsupported(struct device *device, int64_t now_ms)
{
    static const struct value unknown;
    const struct property *property = device->job.request.property;
    const size_t index = property_index(device->profile, property);

    if (!device->noted_variant) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "its codes are not laid out as in the manual's table, so %s and the like are "
                    "left alone",
                    property->name);
    }
    device->noted_variant = true;
    report_store(&device->report, index, &unknown);
    mark_read(device, index, now_ms);
}
