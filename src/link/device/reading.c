/* What one display's answers to reads, and its silences, tell of it. */
#include "link/device/device.h"

#include "codecs/values/field.h"

static void note_offline(struct device *device)
{
    const unsigned id = device->display->id;

    if (device->noted_offline || device->presence.is != PRESENCE_OFFLINE) {
        return;
    }
    device->noted_offline = true;
    if (device->other_id != 0) {
        device_note(device, LOG_LEVEL_WARNING,
                    "offline: ID %u was asked, but ID %u answered; check the monitor ID", id,
                    device->other_id);
    } else if (profile_of(device)->max_id > 0) {
        device_note(device, LOG_LEVEL_WARNING,
                    "offline: no answer from ID %u; check the monitor ID, the cable, the baud rate "
                    "and whether it answers in standby",
                    id);
    } else {
        device_note(device, LOG_LEVEL_WARNING,
                    "offline: no answer; check the cable, the baud rate and whether it answers in "
                    "standby");
    }
}

bool device_doubts(const struct device *device, const struct exchange *exchange)
{
    const struct job *job = &device->job;

    if (exchange->outcome != OUTCOME_OK || exchange->codec->has_checksum || job->row == NULL ||
        job->command != job->row->get || job->failed_reads >= device->display->retries) {
        return false;
    }
    const struct value *stored =
        &device->state.values[property_index(profile_of(device), job->request.property)];
    struct value value = *stored;

    field_read(job->row, &exchange->reply.data, &value);
    return !value_is_listed(job->row, &value) && !value_equal(job->row, &value, stored);
}

/* Whether the job's read is for this property too: as its report, or (row is NULL) its check. */
static bool serves(const struct device *device, const struct job *job, size_t property,
                   const struct property **row)
{
    const struct command *check = NULL;

    *row = variant_row(&device->variant, profile_of(device),
                       &profile_of(device)->properties[property], &check);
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

    if ((property == POWER_PROPERTY || device_is_awake(device)) &&
        !queue_has_set(&device->queue, &profile_of(device)->properties[property]) &&
        kept_check(&device->kept, property, &device->state.values[property], now_ms, &request)) {
        device_submit(device, &request, now_ms);
    }
}

void device_take_report(struct device *device, const struct job *job,
                        const struct exchange *exchange, int64_t now_ms)
{
    static const struct record empty;
    const bool refused = exchange->outcome == OUTCOME_REFUSED;
    const struct record *report = refused ? &empty : &exchange->reply.data;
    bool noted = false;

    variant_learn(&device->variant, device->display, job->command, report);
    for (size_t i = 0; i < profile_of(device)->property_count; i++) {
        const struct property *row = NULL;
        struct value value = {0};

        if (!serves(device, job, i, &row) || row == NULL) {
            continue;
        }
        field_read(row, report, &value);
        value.known = value.known && !refused;
        device_store(device, i, &value);
        if (polls_set_refused(&device->polls, i, refused, now_ms) && refused && !noted) {
            device_note(device, LOG_LEVEL_WARNING,
                        "refuses to report %s; it will be asked again at each full poll",
                        row->name);
            noted = true;
        }
        mark_read(device, i, now_ms);
        if (job->is_poll) {
            enforce_kept(device, i, now_ms);
        }
    }
    if (job->command == power_of(device)->get) {
        presence_power_read(&device->presence, device_is_awake(device), now_ms);
        device->checked_serial = device->asked_serial;
    }
}

static void skip_served(struct device *device, const struct job *job, int64_t now_ms)
{
    for (size_t i = 0; i < profile_of(device)->property_count; i++) {
        const struct property *row = NULL;

        if (serves(device, job, i, &row)) {
            device->sweep_has_gap |= property_set_has(&device->polls.passes[PASS_SWEEP].unread, i);
            mark_read(device, i, now_ms);
        }
    }
}

void device_take_failed_read(struct device *device, const struct job *job,
                             const struct exchange *exchange, int64_t now_ms)
{
    /* A parse error with no status is "not ready", which says nothing of the property. */
    const bool is_refusal = job->stage != STAGE_CHECK && (exchange->reply.code != NO_CODE ||
                                                          job->command == power_of(device)->get);

    if (exchange_was_answered(exchange) && is_refusal) {
        device_take_report(device, job, exchange, now_ms);
    } else if (exchange_was_answered(exchange)) {
        skip_served(device, job, now_ms);
    } else if (job->command == power_of(device)->get) {
        device_missed(device, device->asked_serial, now_ms);
        note_offline(device);
    } else {
        /* It may have gone into standby by itself. */
        presence_doubt(&device->presence, now_ms);
        if (!presence_is_booting(&device->presence, now_ms)) {
            skip_served(device, job, now_ms);
        }
    }
}

void device_drop_unsupported(struct device *device, int64_t now_ms)
{
    static const struct value unknown;
    const struct property *property = device->job.request.property;
    const size_t index = property_index(profile_of(device), property);

    if (!device->noted_variant) {
        device_note(device, LOG_LEVEL_WARNING,
                    "its codes are not laid out as in the manual's table, so %s and the like are "
                    "left alone",
                    property->name);
    }
    device->noted_variant = true;
    device_store(device, index, &unknown);
    mark_read(device, index, now_ms);
}
