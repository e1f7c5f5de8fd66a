/* What one display's answers to reads, and its silences, tell of it. */
#include "link/scheduler/peer.h"

#include "codecs/values/field.h"

static void note_offline(struct peer *peer)
{
    const unsigned id = peer->display->id;

    if (peer->noted_offline || peer->presence.is != PRESENCE_OFFLINE) {
        return;
    }
    peer->noted_offline = true;
    if (peer->other_id != 0) {
        peer_note(peer, LOG_LEVEL_WARNING,
                  "offline: ID %u was asked, but ID %u answered; check the monitor ID", id,
                  peer->other_id);
    } else if (profile_of(peer)->max_id > 0) {
        peer_note(peer, LOG_LEVEL_WARNING,
                  "offline: no answer from ID %u; check the monitor ID, the cable, the baud rate "
                  "and whether it answers in standby",
                  id);
    } else {
        peer_note(peer, LOG_LEVEL_WARNING,
                  "offline: no answer; check the cable, the baud rate and whether it answers in "
                  "standby");
    }
}

bool peer_doubts(const struct peer *peer, const struct exchange *exchange)
{
    const struct job *job = &peer->job;

    if (exchange->outcome != OUTCOME_OK || exchange->codec->has_checksum || job->row == NULL ||
        job->command != job->row->get || job->failed_reads >= peer->display->retries) {
        return false;
    }
    const struct value *stored =
        &peer->state.values[property_index(profile_of(peer), job->request.property)];
    struct value value = *stored;

    field_read(job->row, &exchange->reply.data, &value);
    return !value_is_listed(job->row, &value) && !value_equal(job->row, &value, stored);
}

/* Whether the job's read is for this property too: as its report, or (row is NULL) its check. */
static bool serves(const struct peer *peer, const struct job *job, size_t property,
                   const struct property **row)
{
    const struct command *check = NULL;

    *row = variant_row(&peer->variant, profile_of(peer), &profile_of(peer)->properties[property],
                       &check);
    if (*row == NULL) {
        return check == job->command;
    }
    if ((*row)->select != NULL) {
        return *row == job->row && job->stage != STAGE_CHECK && job->stage != STAGE_EXPLAIN;
    }
    return (*row)->get == job->command;
}

static void mark_read(struct peer *peer, size_t property, int64_t now_ms)
{
    if (plan_done(&peer->plan, property, now_ms)) {
        variant_forget_failures(&peer->variant);
    }
}

static void enforce_kept(struct peer *peer, size_t property, int64_t now_ms)
{
    struct request request;

    if ((property == POWER_PROPERTY || peer_is_awake(peer)) &&
        !queue_has_set(&peer->queue, &profile_of(peer)->properties[property]) &&
        keeper_check(&peer->keeper, property, &peer->state.values[property], now_ms, &request)) {
        peer_submit(peer, &request, now_ms);
    }
}

void peer_take_report(struct peer *peer, const struct job *job, const struct exchange *exchange,
                      int64_t now_ms)
{
    static const struct record empty;
    const bool refused = exchange->outcome == OUTCOME_REFUSED;
    const struct record *report = refused ? &empty : &exchange->reply.data;
    bool noted = false;

    variant_learn(&peer->variant, peer->display, job->command, report);
    for (size_t i = 0; i < profile_of(peer)->property_count; i++) {
        const struct property *row = NULL;
        struct value value = {0};

        if (!serves(peer, job, i, &row) || row == NULL) {
            continue;
        }
        field_read(row, report, &value);
        value.known = value.known && !refused;
        peer_store(peer, i, &value);
        if (plan_set_refused(&peer->plan, i, refused, now_ms) && refused && !noted) {
            peer_note(peer, LOG_LEVEL_WARNING,
                      "refuses to report %s; it will be asked again at each full poll", row->name);
            noted = true;
        }
        mark_read(peer, i, now_ms);
        if (job->is_poll) {
            enforce_kept(peer, i, now_ms);
        }
    }
    if (job->command == power_of(peer)->get) {
        presence_power_read(&peer->presence, peer_is_awake(peer), now_ms);
        peer->checked_serial = peer->asked_serial;
    }
}

static void skip_served(struct peer *peer, const struct job *job, int64_t now_ms)
{
    for (size_t i = 0; i < profile_of(peer)->property_count; i++) {
        const struct property *row = NULL;

        if (serves(peer, job, i, &row)) {
            peer->sweep_has_gap |= property_set_has(&peer->plan.passes[PASS_SWEEP].unread, i);
            mark_read(peer, i, now_ms);
        }
    }
}

void peer_take_failed_read(struct peer *peer, const struct job *job,
                           const struct exchange *exchange, int64_t now_ms)
{
    /* A parse error with no status is "not ready", which says nothing of the property. */
    const bool is_refusal = job->stage != STAGE_CHECK && (exchange->reply.code != NO_CODE ||
                                                          job->command == power_of(peer)->get);

    if (exchange_was_answered(exchange) && is_refusal) {
        peer_take_report(peer, job, exchange, now_ms);
    } else if (exchange_was_answered(exchange)) {
        skip_served(peer, job, now_ms);
    } else if (job->command == power_of(peer)->get) {
        peer_missed(peer, peer->asked_serial, now_ms);
        note_offline(peer);
    } else {
        /* It may have gone into standby by itself. */
        presence_doubt(&peer->presence, now_ms);
        if (!presence_is_booting(&peer->presence, now_ms)) {
            skip_served(peer, job, now_ms);
        }
    }
}

void peer_drop_unsupported(struct peer *peer, int64_t now_ms)
{
    static const struct value unknown;
    const struct property *property = peer->job.request.property;
    const size_t index = property_index(profile_of(peer), property);

    if (!peer->noted_variant) {
        peer_note(peer, LOG_LEVEL_WARNING,
                  "its codes are not laid out as in the manual's table, so %s and the like are "
                  "left alone",
                  property->name);
    }
    peer->noted_variant = true;
    peer_store(peer, index, &unknown);
    mark_read(peer, index, now_ms);
}
