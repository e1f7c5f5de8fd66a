/* What follows for one display from an exchange, and from the end of a job. */
#include "link/scheduler/peer.h"

#include "base/clock.h"

enum {
    LONGEST_LATENESS_MS = 1500
};

static void came_online(struct peer *peer, int64_t now_ms)
{
    if (peer->noted_offline) {
        peer_note(peer, LOG_LEVEL_INFO, "answers again");
    }
    peer->noted_offline = false;
    peer->other_id = 0;

    /* It may be another display by now. */
    peer->variant = (struct variant){0};
    peer->first_read = READ_NOTHING;
    plan_restart(&peer->plan, now_ms);
}

static void note_presence(struct peer *peer, const struct exchange *exchange, int64_t now_ms)
{
    struct presence_track *presence = &peer->presence;

    if (exchange->outcome == OUTCOME_SILENT) {
        presence->silent = true;
        peer->owes_reply = true;
        peer->other_id = exchange->other_id != 0 ? exchange->other_id : peer->other_id;
    }
    if (!exchange_was_answered(exchange)) {
        return;
    }
    if (presence->is != PRESENCE_ONLINE) {
        came_online(peer, now_ms);
    }
    presence_answered(presence);
    if (!exchange->query.command->in_standby) {
        presence_end_boot(presence);
    }
    peer->state.stats.seen = true;
    peer->state.stats.last_seen_ms = now_ms;
    peer->state.stats.reply_ms = now_ms - exchange->sent_ms;
}

static void expect_power(struct peer *peer, bool on, int64_t now_ms)
{
    if (peer->display->broadcast) {
        return;
    }
    presence_doubt(&peer->presence, now_ms);
    peer->checked_serial = 0;
    if (on) {
        presence_begin_boot(&peer->presence, now_ms);
    } else {
        presence_end_boot(&peer->presence);
    }
}

static void read_again(struct peer *peer, const struct property *property, int64_t now_ms)
{
    const struct profile *profile = profile_of(peer);

    plan_read_back(&peer->plan, property_index(profile, property));
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const struct property *affected = profile_property(profile, *name);

        plan_read_back(&peer->plan, property_index(profile, affected));
        peer->state.values[property_index(profile, affected)].has_maximum = false;
        if (affected == power_of(peer)) {
            expect_power(peer, false, now_ms);
        }
    }
    if (property->affects_all) {
        presence_doubt(&peer->presence, now_ms);
        plan_restart(&peer->plan, now_ms);
    }
}

static void end_write(struct peer *peer, const struct result *result, int64_t now_ms)
{
    const struct job *job = &peer->job;
    const struct property *property = job->request.property;
    const size_t index = property_index(profile_of(peer), property);
    const bool decided_by_read =
        job->may_have_applied && job->command != property->set && result->status != STATUS_TIMEOUT;

    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        peer_store(peer, index, &result->value);
    }
    if (result_is_ok(result) && !job->request.keeps) {
        keeper_adopt(&peer->keeper, index, &result->value);
    }
    if (job->may_have_applied && !decided_by_read) {
        read_again(peer, property, now_ms);
    }
    if (result->status == STATUS_TIMEOUT && peer->presence.is != PRESENCE_OFFLINE) {
        presence_doubt(&peer->presence, now_ms);
    }
    if (result->reason == REASON_NOT_APPLIED && property == power_of(peer)) {
        presence_end_boot(&peer->presence);
    }
}

static void count_full_read(struct peer *peer)
{
    const bool awake = peer_is_awake(peer);
    const unsigned reached = awake ? READ_ALL : READ_IN_STANDBY;

    if (peer->presence.is == PRESENCE_ONLINE && peer->first_read < reached &&
        plan_has_read_all(&peer->plan, awake)) {
        peer->first_read = reached;
        peer->state.full_reads++;
        peer->changed = true;
    }
}

void peer_end_job(struct peer *peer, struct result *result, int64_t now_ms)
{
    const struct job *job = &peer->job;

    if (job->row == NULL && result->reason == REASON_UNSUPPORTED) {
        peer_drop_unsupported(peer, now_ms);
    } else if (job->request.kind == REQUEST_SET) {
        end_write(peer, result, now_ms);
    }
    count_full_read(peer);
    peer_report(peer, job->is_poll ? NULL : &job->request, job->is_poll ? NULL : result, now_ms);
}

/* A settle time holds whatever came back: an unanswered write may have been carried out. */
int64_t peer_settled_ms(const struct peer *peer, const struct exchange *exchange, int64_t end_ms)
{
    const struct command *command = exchange->query.command;
    const int64_t settle_ms =
        command == power_of(peer)->set ? peer->display->power_settle_ms : command->settle_ms;

    if (settle_ms == 0) {
        return end_ms;
    }
    return (exchange->expects_reply ? end_ms : later(end_ms, exchange->on_wire_until_ms)) +
           settle_ms;
}

/* Replies carry no sequence number. A late one does no harm to a retry, but before anything else
 * is asked it gets time to arrive and be discarded; so does the retry's own. */
static void hold_for_late_reply(struct peer *peer, const struct exchange *exchange, int64_t now_ms)
{
    const int64_t lateness_ms = earlier(peer->display->timeout_ms, LONGEST_LATENESS_MS);
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    if ((silent || peer->job.repeats) && presence_is_booting(&peer->presence, now_ms)) {
        peer->hold_until_ms = later(peer->hold_until_ms, now_ms + BOOT_PROBE_MS);
    }
    if (peer->owes_reply && !peer->job.repeats) {
        peer->owes_reply = false;
        peer->hold_until_ms = later(peer->hold_until_ms, now_ms + (silent ? 1 : 2) * lateness_ms);
    }
}

int64_t peer_conclude(struct peer *peer, struct exchange *exchange, int64_t now_ms)
{
    struct job *job = &peer->job;
    const struct job asked = *job;
    const bool heard = exchange->outcome != OUTCOME_UNHEARD;
    const int64_t settled_ms = heard ? peer_settled_ms(peer, exchange, now_ms) : now_ms;
    struct result result;

    if (peer_doubts(peer, exchange)) {
        exchange->outcome = OUTCOME_DOUBTFUL;
    }
    if (job->command == power_of(peer)->set && heard && exchange->outcome != OUTCOME_REFUSED) {
        expect_power(peer, job_writes_power(job, profile_of(peer), true), now_ms);
    }
    peer->checked_serial = 0;
    peer->hold_until_ms = later(peer->hold_until_ms, settled_ms);
    note_presence(peer, exchange, now_ms);

    const bool refused =
        exchange->outcome == OUTCOME_REFUSED && !exchange_was_parse_error(exchange);
    if (job->stage != STAGE_WRITE &&
        (refused || (exchange->outcome == OUTCOME_OK && job->stage != STAGE_SELECT))) {
        peer_take_report(peer, job, exchange, now_ms);
    }
    const struct job_view view = peer_view(peer, now_ms);
    const bool ended = job_step(job, exchange, &view, &result);

    if (job->gave_up) {
        peer_take_failed_read(peer, &asked, exchange, now_ms);
    }
    peer->state.stats.retries += job->retries;
    hold_for_late_reply(peer, exchange, now_ms);
    if (ended) {
        peer_end_job(peer, &result, now_ms);
    } else {
        peer_report(peer, NULL, NULL, now_ms);
    }
    return settled_ms;
}

static void withdraw_keep(struct peer *peer, const struct property *property)
{
    for (struct queued *entry = peer->queue.head; entry != NULL; entry = entry->next) {
        if (entry->request.keeps && entry->request.property == property) {
            queue_take(&peer->queue, entry);
            return;
        }
    }
}

void peer_overhear(struct peer *peer, const struct property *property, const struct value *value,
                   int64_t now_ms)
{
    const struct property *own = profile_property(profile_of(peer), property->name);

    /* What a poll has found so far may no longer hold. */
    if (peer->job.is_poll) {
        peer->job.stage = STAGE_NONE;
    }
    /* Another model on the chain may know the code by another name, or the value by another. */
    if (own != property) {
        plan_restart(&peer->plan, now_ms);
    } else if (property->type != TYPE_ACTION) {
        keeper_adopt(&peer->keeper, property_index(profile_of(peer), own), value);
        withdraw_keep(peer, own);
    }
    if (own == NULL) {
        return;
    }
    if (own == property && own->get == NULL && own->type != TYPE_ACTION && peer_is_awake(peer)) {
        peer_store(peer, property_index(profile_of(peer), own), value);
        peer_report(peer, NULL, NULL, now_ms);
    }
    if (own == power_of(peer)) {
        expect_power(peer, value_is_on(property, value), now_ms);
        peer->hold_until_ms = later(peer->hold_until_ms, now_ms + peer->display->power_settle_ms);
    }
    read_again(peer, own, now_ms);
}
