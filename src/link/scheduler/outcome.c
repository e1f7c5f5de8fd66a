/* What follows for one display from an exchange, and from the end of a job. */
#include "link/scheduler/member.h"

#include "codecs/field.h"

enum {
    LONGEST_LATENESS_MS = 1500
};

static const struct profile *profile_of(const struct member *member)
{
    return member->display->profile;
}

static const struct property *power_of(const struct member *member)
{
    return &profile_of(member)->properties[POWER_PROPERTY];
}

static void came_online(struct member *member, int64_t now_ms)
{
    if (member->noted_offline) {
        member_note(member, LOG_LEVEL_INFO, "answers again");
    }
    member->noted_offline = false;
    member->other_id = 0;

    /* It may be another display by now. */
    member->variant = (struct variant){0};
    member->first_read = READ_NOTHING;
    plan_restart(&member->plan, now_ms);
}

static void note_offline(struct member *member)
{
    const unsigned id = member->display->id;

    if (member->noted_offline || member->presence.is != PRESENCE_OFFLINE) {
        return;
    }
    member->noted_offline = true;
    if (member->other_id != 0) {
        member_note(member, LOG_LEVEL_WARNING,
                    "offline: ID %u was asked, but ID %u answered; check the monitor ID", id,
                    member->other_id);
    } else if (profile_of(member)->max_id > 0) {
        member_note(member, LOG_LEVEL_WARNING,
                    "offline: no answer from ID %u; check the monitor ID, the cable, the baud rate "
                    "and whether it answers in standby",
                    id);
    } else {
        member_note(member, LOG_LEVEL_WARNING,
                    "offline: no answer; check the cable, the baud rate and whether it answers in "
                    "standby");
    }
}

static void note_presence(struct member *member, const struct exchange *exchange, int64_t now_ms)
{
    struct presence_track *presence = &member->presence;

    if (exchange->outcome == OUTCOME_SILENT) {
        presence->silent = true;
        member->owes_reply = true;
        member->other_id = exchange->other_id != 0 ? exchange->other_id : member->other_id;
    }
    if (!exchange_was_answered(exchange)) {
        return;
    }
    if (presence->is != PRESENCE_ONLINE) {
        came_online(member, now_ms);
    }
    presence_answered(presence);
    if (!exchange->query.command->in_standby) {
        presence_end_boot(presence);
    }
    member->state.stats.seen = true;
    member->state.stats.last_seen_ms = now_ms;
    member->state.stats.reply_ms = now_ms - exchange->sent_ms;
}

/* Without a checksum, a value that the manual rules out is believed only when it stays. */
static bool is_doubtful(const struct member *member, const struct exchange *exchange)
{
    const struct job *job = &member->job;

    if (exchange->outcome != OUTCOME_OK || exchange->codec->has_checksum ||
        job->command != job->row->get || job->failed_reads >= member->display->retries) {
        return false;
    }
    const struct value *stored =
        &member->state.values[property_index(profile_of(member), job->request.property)];
    struct value value = *stored;

    field_read(job->row, &exchange->reply.data, &value);
    return !value_is_listed(job->row, &value) && !value_equal(job->row, &value, stored);
}

/* Whether the job's read is for this property too: as its report, or (row is NULL) its check. */
static bool serves(const struct member *member, const struct job *job, size_t property,
                   const struct property **row)
{
    const struct command *check = NULL;

    *row = variant_row(&member->variant, profile_of(member),
                       &profile_of(member)->properties[property], &check);
    if (*row == NULL) {
        return check == job->command;
    }
    if ((*row)->select != NULL) {
        return *row == job->row && job->stage != STAGE_CHECK && job->stage != STAGE_EXPLAIN;
    }
    return (*row)->get == job->command;
}

static void mark_read(struct member *member, size_t property, int64_t now_ms)
{
    if (plan_done(&member->plan, property, now_ms)) {
        variant_forget_failures(&member->variant);
    }
}

static void enforce_kept(struct member *member, size_t property, int64_t now_ms)
{
    struct request request;

    if ((property == POWER_PROPERTY || member_is_awake(member)) &&
        !queue_has_set(&member->queue, &profile_of(member)->properties[property]) &&
        keeper_check(&member->keeper, property, &member->state.values[property], now_ms,
                     &request)) {
        member_submit(member, &request, now_ms);
    }
}

/* A refusal is taken as an empty report, which makes its values unknown. */
static void take_report(struct member *member, const struct job *job,
                        const struct exchange *exchange, int64_t now_ms)
{
    static const struct record empty;
    const bool refused = exchange->outcome == OUTCOME_REFUSED;
    const struct record *report = refused ? &empty : &exchange->reply.data;
    bool noted = false;

    variant_learn(&member->variant, member->display, job->command, report);
    for (size_t i = 0; i < profile_of(member)->property_count; i++) {
        const struct property *row = NULL;
        struct value value = {0};

        if (!serves(member, job, i, &row) || row == NULL) {
            continue;
        }
        field_read(row, report, &value);
        value.known = value.known && !refused;
        member_store(member, i, &value);
        if (plan_set_refused(&member->plan, i, refused, now_ms) && refused && !noted) {
            member_note(member, LOG_LEVEL_WARNING,
                        "refuses to report %s; it will be asked again at each full poll",
                        row->name);
            noted = true;
        }
        mark_read(member, i, now_ms);
        if (job->is_poll) {
            enforce_kept(member, i, now_ms);
        }
    }
    if (job->command == power_of(member)->get) {
        presence_power_read(&member->presence, member_is_awake(member), now_ms);
        member->checked_serial = member->asked_serial;
    }
}

static void skip_served(struct member *member, const struct job *job, int64_t now_ms)
{
    for (size_t i = 0; i < profile_of(member)->property_count; i++) {
        const struct property *row = NULL;

        if (serves(member, job, i, &row)) {
            member->sweep_has_gap |= property_set_has(&member->plan.passes[PASS_SWEEP].unread, i);
            mark_read(member, i, now_ms);
        }
    }
}

/* job is as it was during the exchange. */
static void take_failed_read(struct member *member, const struct job *job,
                             const struct exchange *exchange, int64_t now_ms)
{
    if (exchange_was_answered(exchange) && job->stage != STAGE_CHECK) {
        take_report(member, job, exchange, now_ms);
    } else if (exchange_was_answered(exchange)) {
        skip_served(member, job, now_ms);
    } else if (job->command == power_of(member)->get) {
        presence_unreachable(&member->presence, now_ms);
        member->checked_serial = member->asked_serial;
        note_offline(member);
    } else {
        /* It may have gone into standby by itself. */
        presence_doubt(&member->presence, now_ms);
        if (!presence_is_booting(&member->presence, now_ms)) {
            skip_served(member, job, now_ms);
        }
    }
}

static void expect_power(struct member *member, bool on, int64_t now_ms)
{
    if (member->display->broadcast) {
        return;
    }
    presence_doubt(&member->presence, now_ms);
    if (on) {
        presence_begin_boot(&member->presence, now_ms);
    } else {
        presence_end_boot(&member->presence);
    }
}

static void read_again(struct member *member, const struct property *property, int64_t now_ms)
{
    const struct profile *profile = profile_of(member);

    plan_read_back(&member->plan, property_index(profile, property));
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const struct property *affected = profile_property(profile, *name);

        plan_read_back(&member->plan, property_index(profile, affected));
        if (affected == power_of(member)) {
            expect_power(member, false, now_ms);
        }
    }
    if (property->affects_all) {
        presence_doubt(&member->presence, now_ms);
        plan_restart(&member->plan, now_ms);
    }
}

static void end_write(struct member *member, const struct result *result, int64_t now_ms)
{
    const struct job *job = &member->job;
    const struct property *property = job->request.property;
    const size_t index = property_index(profile_of(member), property);
    const bool decided_by_read =
        job->may_have_applied && job->command != property->set && result->status != STATUS_TIMEOUT;

    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        member_store(member, index, &result->value);
        keeper_adopt(&member->keeper, index, &result->value);
    }
    if (job->may_have_applied && !decided_by_read) {
        read_again(member, property, now_ms);
    }
    if (result->status == STATUS_TIMEOUT && member->presence.is != PRESENCE_OFFLINE) {
        presence_doubt(&member->presence, now_ms);
    }
    if (result->reason == REASON_NOT_APPLIED && property == power_of(member)) {
        presence_end_boot(&member->presence);
    }
}

static void drop_unsupported(struct member *member, int64_t now_ms)
{
    static const struct value unknown;
    const struct property *property = member->job.request.property;
    const size_t index = property_index(profile_of(member), property);

    if (!member->noted_variant) {
        member_note(member, LOG_LEVEL_WARNING,
                    "its codes are not laid out as in the manual's table, so %s and the like are "
                    "left alone",
                    property->name);
    }
    member->noted_variant = true;
    member_store(member, index, &unknown);
    mark_read(member, index, now_ms);
}

static void count_full_read(struct member *member)
{
    const bool awake = member_is_awake(member);
    const unsigned reached = awake ? READ_ALL : READ_IN_STANDBY;

    if (member->presence.is == PRESENCE_ONLINE && member->first_read < reached &&
        plan_has_read_all(&member->plan, awake)) {
        member->first_read = reached;
        member->state.full_reads++;
        member->changed = true;
    }
}

void member_end_job(struct member *member, struct result *result, int64_t now_ms)
{
    const struct job *job = &member->job;

    if (job->row == NULL && result->reason == REASON_UNSUPPORTED) {
        drop_unsupported(member, now_ms);
    } else if (job->request.kind == REQUEST_SET) {
        end_write(member, result, now_ms);
    }
    count_full_read(member);
    member_report(member, job->is_poll ? NULL : &job->request, job->is_poll ? NULL : result,
                  now_ms);
}

/* A settle time holds whatever came back: an unanswered write may have been carried out. */
int64_t member_settled_ms(const struct member *member, const struct exchange *exchange,
                          int64_t end_ms)
{
    const struct command *command = exchange->query.command;
    const int64_t settle_ms =
        command == power_of(member)->set ? member->display->power_settle_ms : command->settle_ms;

    if (settle_ms == 0) {
        return end_ms;
    }
    return (exchange->expects_reply ? end_ms : later(end_ms, exchange->on_wire_until_ms)) +
           settle_ms;
}

/* Replies carry no sequence number. A late one does no harm to a retry, but before anything else
 * is asked it gets time to arrive and be discarded; so does the retry's own. */
static void hold_for_late_reply(struct member *member, const struct exchange *exchange,
                                int64_t now_ms)
{
    const int64_t lateness_ms = earlier(member->display->timeout_ms, LONGEST_LATENESS_MS);
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    if (silent && presence_is_booting(&member->presence, now_ms)) {
        member->hold_until_ms = later(member->hold_until_ms, now_ms + BOOT_PROBE_MS);
    }
    if (member->owes_reply && !member->job.repeats) {
        member->owes_reply = false;
        member->hold_until_ms =
            later(member->hold_until_ms, now_ms + (silent ? 1 : 2) * lateness_ms);
    }
}

int64_t member_conclude(struct member *member, struct exchange *exchange, int64_t now_ms)
{
    struct job *job = &member->job;
    const struct job asked = *job;
    const bool heard = exchange->outcome != OUTCOME_UNHEARD;
    const int64_t settled_ms = heard ? member_settled_ms(member, exchange, now_ms) : now_ms;
    struct result result;

    if (is_doubtful(member, exchange)) {
        exchange->outcome = OUTCOME_DOUBTFUL;
    }
    if (job->command == power_of(member)->set && heard && exchange->outcome != OUTCOME_REFUSED) {
        expect_power(member, job_writes_power(job, profile_of(member), true), now_ms);
    }
    member->checked_serial = 0;
    member->hold_until_ms = later(member->hold_until_ms, settled_ms);
    note_presence(member, exchange, now_ms);

    const bool refused =
        exchange->outcome == OUTCOME_REFUSED && !exchange_was_parse_error(exchange);
    if (job->stage != STAGE_WRITE &&
        (refused || (exchange->outcome == OUTCOME_OK && job->stage != STAGE_SELECT))) {
        take_report(member, job, exchange, now_ms);
    }
    const struct job_view view = member_view(member, now_ms);
    const bool ended = job_step(job, exchange, &view, &result);

    if (job->gave_up) {
        take_failed_read(member, &asked, exchange, now_ms);
    }
    member->state.stats.retries += job->retries;
    hold_for_late_reply(member, exchange, now_ms);
    if (ended) {
        member_end_job(member, &result, now_ms);
    } else {
        member_report(member, NULL, NULL, now_ms);
    }
    return settled_ms;
}

void member_overhear(struct member *member, const struct property *property,
                     const struct value *value, int64_t now_ms)
{
    const struct property *own = profile_property(profile_of(member), property->name);

    /* Another model on the chain may know the code by another name, or the value by another. */
    if (own != property) {
        plan_restart(&member->plan, now_ms);
    } else if (property->type != TYPE_ACTION) {
        keeper_adopt(&member->keeper, property_index(profile_of(member), own), value);
    }
    if (own == NULL) {
        return;
    }
    if (own == property && own->get == NULL && own->type != TYPE_ACTION &&
        member_is_awake(member)) {
        member_store(member, property_index(profile_of(member), own), value);
        member_report(member, NULL, NULL, now_ms);
    }
    if (own == power_of(member)) {
        expect_power(member, value_is_on(property, value), now_ms);
    }
    read_again(member, own, now_ms);
}
