/* Reports that are believed only when the next one is the same. */
#include "link/device/inside.h"

#include "codecs/profiles/catalogue.h"
#include "codecs/values/field.h"

#include <string.h>

enum {
    DOUBTS_MAX = 3,  /* then a report is believed, though no two were alike */
    WARY_MS = 30000, /* after a silence, a checksum does not show that a report is of now */
};

/* Not inlined, to keep its query off the stack of every other report. */
__attribute__((noinline)) static bool fits_other_read(const struct exchange *exchange,
                                                      const struct message *read)
{
    struct query query = exchange->query;
    struct reply reply;

    query.message = read;
    return codec_scan(exchange->display->profile->codec, &query, exchange->input,
                      exchange->input_size, &reply)
               .verdict != VERDICT_INCOMPLETE;
}

static bool may_be_late(const struct device *device, const struct exchange *exchange,
                        int64_t now_ms)
{
    return now_ms < device->unsure_until_ms &&
           (device->unanswered == NULL || fits_other_read(exchange, device->unanswered));
}

static bool is_unlikely(const struct device *device, size_t property, const struct property *row,
                        const struct value *value, bool is_checked, bool is_suspect)
{
    const struct job *job = &device->job;
    const struct value stored = device_value(device, property);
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
    if (!value->known || (property_is_identity(row) && stored.known) || is_suspect) {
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

bool doubt_report(const struct device *device, const struct exchange *exchange, int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct job_read read = job_present_read(job);
    const struct record *report = &exchange->reply.data;
    const bool is_checked = device->profile->codec->has_checksum && !exchange->reply.unchecked &&
                            (device->silence_ms == 0 || now_ms > device->silence_ms + WARY_MS);
    const bool is_confirmed = job->doubts > 0 && job->doubted.size == report->size &&
                              memcmp(job->doubted.at, report->at, report->size) == 0;

    if (exchange->outcome != OUTCOME_OK || job->stage == STAGE_WRITE ||
        job->stage == STAGE_SELECT || is_confirmed || job->doubts >= DOUBTS_MAX) {
        return false;
    }
    /* Of two reports that differ, either may be the wrong one. And in some protocols a very late
     * acknowledgement looks like a report of the value. */
    if (job->doubts > 0 || shortens_write(job, report) ||
        (job->stage == STAGE_VERIFY && job->misses_reply)) {
        return true;
    }
    const bool is_suspect = may_be_late(device, exchange, now_ms);

    for (size_t i = 0; i < device->profile->property_count; i++) {
        struct record part;
        const struct property *row = reading_find_part(device, &read, i, report, &part);

        if (row != NULL) {
            struct value value = {0};

            field_read(row, &part, &value);
            if (is_unlikely(device, i, row, &value, is_checked, is_suspect)) {
                return true;
            }
        }
    }
    return false;
}
