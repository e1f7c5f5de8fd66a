/*
 * Seeded runs of scheduler and simulator on the fake clock: random commands meet loss, corruption,
 * late and doubled replies, standby and disconnects. Some runs have a broadcast address, a kept
 * input, a port that shuts in standby until Wake-on-LAN, or displays that lack a third of their
 * rows. In every second run the displays also mislead: they ignore writes, apply them late, round,
 * clamp or recode them, refuse or cut short a report, and answer very late. Results and events are
 * judged by what the displays truly had. A failure names its seed.
 *
 * SOAK_COMMANDS sets how many commands there are in all; SOAK_SEED repeats one run.
 */
#include "base/array.h"
#include "base/clock.h"
#include "support/each_profile.h"
#include "support/truth.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    COMMANDS_A_RUN = 500,
    DEFAULT_COMMANDS = 60000,
    CHAIN_MAX = 3,
    UNANSWERED_MAX = 10,
    TEXT_SIZE = 80,
    LATE_MS = 900, /* of a write that is applied late */
    RECENT_MS = 60000,
    CLAMP = 20,
    TARGETS_MAX = 8,
    APPLY_MS = 3000,
};

#define RECODED "hdmi2" /* the input that a misleading display reports under an unlisted code */

struct sent {
    size_t display;
    const struct property *property;
    bool is_set;
    bool ended;
};

struct target {
    int32_t number;
    int64_t until_ms; /* it may be credited until shortly after a write was verified */
};

/* What has lately happened to one property of one display. */
struct trail {
    int64_t set_ms; /* the last result of a set */
    int64_t hand_ms;
    int32_t by_hand;
    bool has_lost_write;
    bool is_verified;
    bool was_refused;
    int64_t event_ms;
    struct target targets[TARGETS_MAX];
    size_t target_count;
};

struct soak {
    int seed;
    uint64_t random;
    struct rig *rig;
    size_t length; /* of the chain; a broadcast address comes after it */
    bool misleads;
    bool answers_very_late; /* so that a refusal can pass for that of a write which was taken */
    int64_t next_slip_ms;
    bool is_healed;                       /* which changes what a recoded input reads as */
    struct sent sent[COMMANDS_A_RUN + 1]; /* by ticket */
    unsigned pending[CHAIN_MAX + 1][PROPERTY_MAX];
    long writes_before[CHAIN_MAX][PROPERTY_MAX];
    struct trail trails[CHAIN_MAX + 1][PROPERTY_MAX];
    unsigned outages_before_off[CHAIN_MAX + 1]; /* one that is unverified; or UINT_MAX */

    /* What a display has held since the last result for that property, as "|a|b|". */
    char held[CHAIN_MAX][PROPERTY_MAX][4 * TEXT_SIZE];

    char kept_input[TEXT_SIZE]; /* of the first display; empty if it keeps none */
    bool seems_off[CHAIN_MAX + 1];
    unsigned ended;
    unsigned successes;
    unsigned verified;
};

#define expect(soak, condition, format, ...)                                  \
    do {                                                                      \
        if (!(condition)) {                                                   \
            ck_abort_msg("SOAK_SEED=%d: " format, (soak)->seed, __VA_ARGS__); \
        }                                                                     \
    } while (0)

static int pick(struct soak *soak, size_t count)
{
    soak->random = soak->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((soak->random >> 33) % count);
}

static size_t index_of(const struct soak *soak, size_t display, const struct property *property)
{
    return property_index(soak->rig->displays[display].profile, property);
}

/* Keeps the newest, if there are too many. */
static void remember_held(struct soak *soak, size_t display, const struct property *property)
{
    char *held = soak->held[display][index_of(soak, display, property)];
    const size_t used = strlen(held) < (size_t)3 * TEXT_SIZE ? strlen(held) : 0;

    snprintf(held + used, TEXT_SIZE, "|%s|", rig_held(soak->rig, display, property->name));
}

static bool is_kept(const struct soak *soak, size_t display, const struct property *property)
{
    return display == 0 && soak->kept_input[0] != '\0' && strcmp(property->name, "input") == 0;
}

static bool is_asked_for(const struct soak *soak, size_t display, const struct property *property)
{
    const size_t index = index_of(soak, display, property);

    return soak->pending[display][index] > 0 || soak->pending[soak->length][index] > 0 ||
           is_kept(soak, display, property);
}

/* A write may land late, and one of a record undoes a change by hand just before it. */
static bool may_be_written(const struct soak *soak, size_t display, const struct property *property)
{
    const size_t index = index_of(soak, display, property);
    const struct trail *trail = &soak->trails[display][index];
    const int64_t recent_ms = soak->rig->now_ms - RECENT_MS;

    return is_asked_for(soak, display, property) ||
           (soak->misleads &&
            later(trail->set_ms, soak->trails[soak->length][index].set_ms) > recent_ms) ||
           (property->set->record_size > 0 && trail->hand_ms > recent_ms);
}

static bool was_target(const struct trail *trail, const struct event *event)
{
    const int32_t reach = event->property->type == TYPE_NUMBER ? property_step(event->property) : 0;

    for (size_t i = 0; i < TARGETS_MAX; i++) {
        if (event->wall_ms <= trail->targets[i].until_ms &&
            abs(trail->targets[i].number - event->after.number) <= reach) {
            return true;
        }
    }
    return false;
}

static void leave_trail(struct soak *soak, const struct rig_result *entry)
{
    const struct result *result = &entry->result;
    struct trail *trail =
        &soak->trails[entry->display][index_of(soak, entry->display, result->property)];

    trail->set_ms = entry->at_ms;
    trail->is_verified = result->verified;
    trail->was_refused = !result->verified &&
                         (trail->was_refused || (result->attempts > 0 && !result_is_ok(result) &&
                                                 result->status != STATUS_TIMEOUT &&
                                                 result->reason != REASON_NOT_APPLIED));
    trail->has_lost_write =
        !result->verified && (trail->has_lost_write || result->status == STATUS_TIMEOUT);
    soak->verified += result->verified;
    if (index_of(soak, entry->display, result->property) == POWER_PROPERTY) {
        unsigned *outages = &soak->outages_before_off[entry->display];
        const unsigned before = soak->rig->times_offline[entry->display] -
                                (soak->rig->presences[entry->display] == PRESENCE_OFFLINE);

        if (result->verified) {
            *outages = UINT_MAX;
        } else if (result->attempts > 0 && result_is_ok(result) &&
                   !value_is_on(result->property, &result->value) && before < *outages) {
            *outages = before;
        }
    }
    if (result->attempts > 0) {
        trail->targets[trail->target_count++ % TARGETS_MAX] =
            (struct target){result->value.number, CLOCK_NEVER};
    }
    for (size_t i = 0; result->verified && i < TARGETS_MAX; i++) {
        trail->targets[i].until_ms = earlier(trail->targets[i].until_ms, entry->at_ms + APPLY_MS);
    }
}

/* A Samsung's smaller wall takes the position along. */
static bool is_last_tile(const struct soak *soak, const struct sim_write *write)
{
    const struct profile *profile = soak->rig->displays[sim_id(write->display) - 1].profile;

    return profile->codec == &codec_mdc && strcmp(write->name, "tiling_position") == 0 &&
           strtol(write->text, NULL, 10) ==
               strtol(sim_get(write->display, "tiling_h_monitors"), NULL, 10) *
                   strtol(sim_get(write->display, "tiling_v_monitors"), NULL, 10);
}

static void on_write(void *context, const struct sim_write *write)
{
    struct soak *soak = context;
    const size_t display = (size_t)sim_id(write->display) - 1;
    const struct property *property =
        profile_property(soak->rig->displays[display].profile, write->name);

    if (strstr(write->name, "sensor") != NULL || (property == NULL && !write->changed)) {
        return;
    }
    expect(soak,
           !write->changed || (property != NULL && may_be_written(soak, display, property)) ||
               is_last_tile(soak, write),
           "%s was changed to %s unasked", write->name, write->text);
    if (property != NULL && property->type != TYPE_ACTION) {
        remember_held(soak, display, property);
    }
}

static void check_set_result(struct soak *soak, size_t display, const struct result *result)
{
    const struct property *property = result->property;
    const size_t index = index_of(soak, display, property);
    const long total = sim_writes(soak->rig->sims[display], property->name);
    const long writes = total - soak->writes_before[display][index];
    char value[TEXT_SIZE];

    if (result->attempts == 0 && result->status != STATUS_ACK) {
        return;
    }
    soak->writes_before[display][index] = total;
    expect(soak, !property->set->once || writes <= 1 || soak->answers_very_late, "%s ran %ld times",
           property->name, writes);
    if (soak->misleads) {
        return; /* then only a verified ACK promises anything */
    }
    if (!result->verified && property->set->form != NULL) {
        return; /* noise can hide a line's refusal, and leave the prompt that acknowledges */
    }
    if (result->status == STATUS_ACK && property->type == TYPE_ACTION) {
        expect(soak, writes == 1, "ACK, but %s did not run", property->name);
    } else if (result->status == STATUS_ACK) {
        remember_held(soak, display, property);
        snprintf(value, sizeof(value), "|%s|", rig_text(property, &result->value));
        expect(soak, strstr(soak->held[display][index], value) != NULL,
               "ACK for %s = %s, but the display held %s", property->name, value,
               soak->held[display][index]);
    }
    /* Steps that were added up into one write each have a result. */
    if (soak->pending[display][index] == 0 || property->type != TYPE_NUMBER) {
        soak->held[display][index][0] = '\0';
    }
}

static bool is_side_effect(const struct profile *profile, const struct property *property)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        const char *const *name = profile->properties[i].affects;

        for (; name != NULL && *name != NULL; name++) {
            if (strcmp(*name, property->name) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool is_recoded(const struct property *property, const struct value *value)
{
    return strcmp(property->name, "input") == 0 && !value_is_listed(property, value);
}

/* Whether a written value may rightly be taken for somebody else's. */
static bool may_be_bent(const struct soak *soak, size_t display, const struct event *event)
{
    const struct property *property = event->property;
    const struct trail *trail = &soak->trails[display][index_of(soak, display, property)];

    if (is_recoded(property, &event->after)) {
        return trail->has_lost_write || is_asked_for(soak, display, property);
    }
    /* A value that the display has already is verified, though the write has yet to land. */
    if (trail->is_verified &&
        sim_change_at(soak->rig->sims[display], property->name, event->wall_ms)->at_ms >
            trail->set_ms) {
        return true;
    }
    if (soak->answers_very_late && (is_asked_for(soak, display, property) ||
                                    (trail->was_refused && was_target(trail, event)))) {
        return true;
    }
    /* A value is rounded too when it is written back, as with the rest of its record. */
    return strcmp(property->name, profile_sample(soak->rig->displays[display].profile).name) == 0 &&
           (event->after.number == CLAMP || abs(event->after.number - trail->by_hand) == 1 ||
            (property->set->record_size > 0 && trail->hand_ms > event->wall_ms - RECENT_MS));
}

static void on_event(void *context, size_t display, const struct event *event)
{
    struct soak *soak = context;
    const struct property *property = event->property;

    if (property == NULL || display == soak->length || soak->is_healed) {
        return;
    }
    const struct profile *profile = soak->rig->displays[display].profile;
    const size_t index = index_of(soak, display, property);
    struct trail *trail = &soak->trails[display][index];
    const struct event_context known = {
        .text = soak->misleads && is_recoded(property, &event->after)
                    ? RECODED
                    : rig_text(property, &event->after),
        .since_ms = trail->event_ms,
        .may_be_commanded = is_asked_for(soak, display, property) || was_target(trail, event) ||
                            was_target(&soak->trails[soak->length][index], event) ||
                            is_side_effect(profile, property),
        .may_be_bent = soak->misleads && may_be_bent(soak, display, event),
    };
    const char *lie = truth_of_event(soak->rig, display, event, &known);

    /* A display that falls silent after OFF is believed, though it may not have obeyed. */
    const bool is_unproven =
        index == POWER_PROPERTY &&
        (soak->rig->states[display]->presence == PRESENCE_OFFLINE ||
         soak->rig->times_offline[display] > soak->outages_before_off[display]);

    expect(soak, lie == NULL || is_unproven, "%s", lie);
    trail->event_ms = event->wall_ms;
}

/* Nobody can know what an unlisted code means that the display had before any write. */
static bool rests_on_unknown_code(const struct result *result)
{
    return result->reason == REASON_NOT_APPLIED && strstr(result->message, "unknown_") != NULL;
}

static void on_result(void *context, const struct rig_result *entry)
{
    struct soak *soak = context;
    const struct result *result = &entry->result;
    const unsigned long ticket = strtoul(result->id.text, NULL, 10);
    const bool broadcast = entry->display == soak->length;
    const bool done = result->status == STATUS_ACK || result->status == STATUS_SENT;
    struct sent *sent = &soak->sent[ticket];
    const char *lie =
        broadcast || rests_on_unknown_code(result) ? NULL : truth_of_result(soak->rig, entry);

    expect(soak, lie == NULL, "%s", lie);
    if (result->origin == ORIGIN_KEEP) {
        expect(soak, is_kept(soak, entry->display, result->property), "%s is not kept",
               result->property_name);
        return;
    }
    expect(soak,
           !sent->ended && sent->display == entry->display && sent->property == result->property,
           "command %lu got a result that is not its one", ticket);
    sent->ended = true;
    soak->ended++;
    soak->successes += done;
    soak->seems_off[entry->display] =
        result->reason == REASON_STANDBY || result->reason == REASON_OFFLINE;
    if (!sent->is_set) {
        return;
    }
    soak->pending[entry->display][index_of(soak, entry->display, result->property)]--;
    leave_trail(soak, entry);
    if (done && is_kept(soak, broadcast ? 0 : entry->display, result->property)) {
        snprintf(soak->kept_input, TEXT_SIZE, "%s", rig_text(result->property, &result->value));
    }
    if (!broadcast) {
        check_set_result(soak, entry->display, result);
    }
}

static void choose_value(struct soak *soak, const struct property *property, char text[TEXT_SIZE])
{
    size_t options = 0;

    while (property->options != NULL && property->options[options].name != NULL) {
        options++;
    }
    if (property->type == TYPE_NUMBER) {
        const int percent = pick(soak, 130);
        snprintf(text, TEXT_SIZE, percent <= 100 ? "%d%%" : percent % 2 ? "up" : "down", percent);
    } else if (property->type == TYPE_SCHEDULE) {
        snprintf(text, TEXT_SIZE, "on=%d:%d0 days=mon", pick(soak, 24), pick(soak, 6));
    } else if (property->type == TYPE_TEXT) {
        snprintf(text, TEXT_SIZE, "20%d-06-15T12:00", 10 + pick(soak, 80));
    } else if (property->type == TYPE_SWITCH) {
        static const char *const words[] = {"ON", "ON", "ON", "OFF", "toggle"};
        snprintf(text, TEXT_SIZE, "%s", words[pick(soak, ARRAY_SIZE(words))]);
    } else {
        snprintf(text, TEXT_SIZE, "%s",
                 options > 0 ? property->options[pick(soak, options)].name : "1");
    }
}

/* A NULL value is chosen at random. */
static void send_set(struct soak *soak, size_t display, const struct property *property,
                     const char *value)
{
    char text[TEXT_SIZE];

    soak->sent[soak->rig->last_ticket + 1] = (struct sent){display, property, true, false};
    soak->pending[display][index_of(soak, display, property)]++;
    choose_value(soak, property, text);
    rig_set(soak->rig, display, property->name, value != NULL ? value : text);
}

/* Set at random, it would leave the display in standby for most of a run. */
static bool bars_waking(const struct property *property)
{
    return strcmp(property->name, "remote_wake") == 0;
}

static void send_command(struct soak *soak, size_t display)
{
    const struct profile *profile = soak->rig->displays[display].profile;

    /* Half of them go to the first few properties, so that they meet in the queue. */
    const size_t index = (size_t)pick(soak, pick(soak, 2) ? 4 : profile->property_count);
    const struct property *property = pick(soak, 100) == 0 ? NULL : &profile->properties[index];

    if (soak->seems_off[display] && pick(soak, 2)) {
        soak->seems_off[display] = false;
        send_set(soak, display, profile_power(profile), "ON");
    } else if (property != NULL && property->set != NULL && !bars_waking(property) &&
               pick(soak, 10) > 0) {
        send_set(soak, display, property, NULL);
    } else {
        soak->sent[soak->rig->last_ticket + 1] = (struct sent){display, property, false, false};
        rig_get(soak->rig, display, property != NULL ? property->name : NULL);
    }
}

static void send_broadcast(struct soak *soak)
{
    const struct profile *profile = soak->rig->displays[0].profile;

    send_set(soak, soak->length, profile_property(profile, pick(soak, 2) ? "power" : "input"),
             NULL);
}

/* Then nothing can tell an echo from the answer, unless the display's own prompt marks it; nor a
 * damaged line from a sound one. */
static bool echo_acknowledges(const struct profile *profile)
{
    const struct query query = {profile_power(profile)->set, .id = 1, .data = {1, "1"}};
    uint8_t frame[FRAME_MAX];
    struct reply reply;

    return profile->raw != NULL &&
           codec_scan(profile->codec, &query, frame, profile->codec->encode(&query, frame), &reply)
                   .verdict == VERDICT_OK;
}

static void add_faults(struct soak *soak, size_t display)
{
    const struct display_settings *settings = &soak->rig->displays[display];
    const int timeout_ms = (int)settings->timeout_ms;
    const int rate = 1 + pick(soak, 60);

    /* A reply may be late by up to one more timeout, and its double must come within the gap. */
    const struct sim_fault faults[] = {
        {.kind = SIM_LOSE_REQUEST},
        {.kind = SIM_LOSE_REPLY},
        {.kind = SIM_PARSE_ERROR},
        {.kind = settings->profile->codec->has_checksum ? SIM_FLIP_BIT : SIM_CORRUPT_REPLY},
        {.kind = SIM_LATE_REPLY, .amount = timeout_ms / 2 + pick(soak, (size_t)timeout_ms * 5 / 4)},
        {.kind = SIM_DOUBLE_REPLY, .amount = pick(soak, 20)},
        {.kind = SIM_NOISE},
        {.kind = SIM_TRICKLE},
        {.kind = SIM_ECHO},
    };
    for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
        struct sim_fault fault = faults[i];

        if ((fault.kind == SIM_ECHO || fault.kind == SIM_NOISE ||
             fault.kind == SIM_CORRUPT_REPLY) &&
            echo_acknowledges(settings->profile)) {
            continue;
        }
        fault.per_mille = rate;
        sim_add_fault(soak->rig->sims[display], fault);
    }
}

static void add_habits(struct soak *soak, size_t display)
{
    const struct display_settings *settings = &soak->rig->displays[display];
    const char *sample = profile_sample(settings->profile).name;
    /* A record that landed late would take its other settings back. */
    const bool is_in_record = profile_property(settings->profile, sample)->set->record_size > 0;
    const int timeout_ms = (int)settings->timeout_ms;
    const struct sim_fault habits[] = {
        {SIM_IGNORE_WRITE, .per_mille = 10 + pick(soak, 200)},

        {SIM_LATE_REPLY, .per_mille = 10,
         .amount = timeout_ms * 2 + pick(soak, (size_t)timeout_ms * 2)},
        {SIM_APPLY_LATE, .property = pick(soak, 2) && !is_in_record ? sample : "input",
         .amount = 1 + pick(soak, LATE_MS)},
        {pick(soak, 2) ? SIM_ROUND : SIM_CLAMP, .property = sample},
        {SIM_OTHER_CODE, .property = "input", .value = RECODED},
    };

    for (size_t i = 0; i < ARRAY_SIZE(habits); i++) {
        struct sim_fault habit = habits[i];

        habit.amount = habit.kind == SIM_ROUND ? 2 : habit.kind == SIM_CLAMP ? CLAMP : habit.amount;
        /* A line that names neither code nor ID can be told only by when it comes. */
        const bool is_untellable = habit.kind == SIM_LATE_REPLY && settings->profile->raw != NULL &&
                                   settings->profile->replies_look_alike;
        if (pick(soak, 3) > 0 && !is_untellable) {
            soak->answers_very_late |= habit.kind == SIM_LATE_REPLY;
            sim_add_fault(soak->rig->sims[display], habit);
        }
    }
}

static void add_features(struct soak *soak)
{
    static char wake_host[] = "127.0.0.1";
    struct rig *rig = soak->rig;
    const struct profile *profile = rig->displays[0].profile;

    if (pick(soak, 2)) {
        snprintf(soak->kept_input, TEXT_SIZE, "%s", sim_get(rig->sims[0], "input"));
        rig_keep(rig, 0, "input", soak->kept_input);
    }
    if (soak->length == 1 && rig->link.kind == LINK_TCP && pick(soak, 2)) {
        rig->displays[0].wake.host = wake_host;
        rig->shut_in_standby = true;
        rig->wake_takes_ms = pick(soak, 8000);
    } else if (profile->has_broadcast && pick(soak, 2)) {
        rig_add(rig, profile->name, RIG_BROADCAST);
    }
}

static void set_up(struct soak *soak)
{
    const struct profile *profile = profiles[soak->seed % profile_count()];
    struct rig *rig = soak->rig = rig_new();

    rig->on_result = on_result;
    rig->on_event = on_event;
    memset(soak->outages_before_off, 0xFF, sizeof(soak->outages_before_off));
    soak->misleads = soak->seed / profile_count() % 2 == 1;
    rig->context = soak;
    rig->link.kind = pick(soak, 2) || profile_needs_tcp(profile) ? LINK_TCP : LINK_SERIAL;
    soak->length = profile->max_id > 0 ? 1 + (size_t)pick(soak, CHAIN_MAX) : 1;
    for (int id = 1; id <= (int)soak->length; id++) {
        struct sim_traits *traits = sim_traits(rig_add(rig, profile->name, id));

        traits->silent_in_standby = pick(soak, 5) == 0;
        traits->boot_ms = pick(soak, 3) == 0 ? pick(soak, 30000) : 0;
        traits->hex_text = profile->codec == &codec_iya && pick(soak, 2);
        traits->pc_mode = pick(soak, 2);
        traits->sparse = pick(soak, 3) == 0;
        traits->ignores_lacking = traits->sparse && pick(soak, 2);
        add_faults(soak, (size_t)id - 1);
        if (soak->misleads) {
            add_habits(soak, (size_t)id - 1);
        }
        sim_keep_history(rig->sims[id - 1]);
    }
    add_features(soak);
    sim_bus_seed(rig->bus, (uint64_t)soak->seed);
    sim_bus_observe(rig->bus, on_write, soak);
    rig_start(rig);
}

static void disturb(struct soak *soak, size_t display)
{
    const struct property *power =
        &soak->rig->displays[display].profile->properties[POWER_PROPERTY];
    const int event = pick(soak, 100);

    soak->rig->sends_fail = event == 99;
    sim_bus_advance_us(soak->rig->bus, soak->rig->now_ms * 1000);
    if (event == 0) {
        rig_hang_up(soak->rig);
    } else if (event == 1 || (soak->rig->unplugged && event < 30)) {
        soak->rig->unplugged = !soak->rig->unplugged;
    } else if (event < 10) {
        /* The silence that such a model needs can be kept only after a start that is seen. */
        if (soak->rig->displays[display].profile->settles_after_any_on && event != 2 &&
            (is_asked_for(soak, display, power) ||
             strcmp(rig_state(soak->rig, display, "power"), "OFF") != 0)) {
            return;
        }
        remember_held(soak, display, power);
        sim_set(soak->rig->sims[display], "power", event == 2 ? "OFF" : "ON");
    } else if (event < 14) {
        const struct profile *profile = soak->rig->displays[display].profile;
        const struct sample_setting sample = profile_sample(profile);
        const struct property *property = profile_property(profile, sample.name);
        struct trail *trail = &soak->trails[display][index_of(soak, display, property)];

        remember_held(soak, display, property);
        trail->hand_ms = soak->rig->now_ms;
        trail->by_hand = (int32_t)strtol(sample.values[event % 2], NULL, 10);
        sim_set(soak->rig->sims[display], sample.name, sample.values[event % 2]);
    } else if (event < 40 && soak->misleads && soak->rig->now_ms >= soak->next_slip_ms) {
        const bool refuses = event % 2 || echo_acknowledges(soak->rig->displays[display].profile);

        /* One at a time: what a display says twice in a row is believed. */
        sim_add_fault(soak->rig->sims[display],
                      (struct sim_fault){refuses ? SIM_REFUSE : SIM_SHORT_REPORT, .times = 1,
                                         .skip = pick(soak, 4), .amount = refuses ? 0 : 1});
        soak->next_slip_ms =
            soak->rig->now_ms + later(RECENT_MS, 20 * soak->rig->displays[0].timeout_ms);
    }
}

/* A sender that never waited for results would only fill the queue of a slow display. */
static void pause_sender(struct soak *soak)
{
    struct rig *rig = soak->rig;

    rig_run(rig, pick(soak, 3) == 0 ? 0 : pick(soak, (size_t)rig->displays[0].command_gap_ms * 30));
    for (int s = 0; s < 120 && rig->last_ticket - soak->ended > UNANSWERED_MAX; s++) {
        rig_run(rig, 1000);
    }
}

static void check_state(struct soak *soak, size_t display)
{
    const struct profile *profile = soak->rig->displays[display].profile;

    for (size_t i = 0; i < profile->property_count; i++) {
        const char *name = profile->properties[i].name;

        if (profile->properties[i].get != NULL) {
            expect(soak, rig_shows_truth(soak->rig, display, &profile->properties[i]),
                   "%s shows %s, but is %s", name, rig_state(soak->rig, display, name),
                   rig_held(soak->rig, display, name));
        }
    }
}

START_TEST(the_promises_hold_under_bad_luck)
{
    static struct soak soak;

    soak = (struct soak){.seed = _i, .random = (uint64_t)_i};
    set_up(&soak);

    struct rig *rig = soak.rig;
    const size_t length = soak.length;
    while (rig->last_ticket < COMMANDS_A_RUN) {
        if (rig->link.display_count > length && pick(&soak, 20) == 0) {
            send_broadcast(&soak);
        } else {
            send_command(&soak, (size_t)pick(&soak, length));
        }
        disturb(&soak, (size_t)pick(&soak, length));
        pause_sender(&soak);
    }

    rig_run(rig, 1800000);
    for (unsigned ticket = 1; ticket <= COMMANDS_A_RUN; ticket++) {
        expect(&soak, soak.sent[ticket].ended, "command %u has no result", ticket);
    }
    rig->unplugged = rig->sends_fail = false;
    soak.is_healed = true;
    for (size_t i = 0; i < length; i++) {
        sim_clear_faults(rig->sims[i]);
        sim_set(rig->sims[i], "power", "ON");
    }
    rig_run(rig, 1800000);
    for (size_t i = 0; i < length; i++) {
        check_state(&soak, i);
    }
    expect(&soak,
           soak.kept_input[0] == '\0' || strcmp(soak.kept_input, rig_held(rig, 0, "input")) == 0,
           "input is %s, not the kept %s", rig_held(rig, 0, "input"), soak.kept_input);
    const unsigned long excused =
        soak.answers_very_late ? sim_bus_offences_of(rig->bus, SIM_TOO_EARLY) : 0;
    expect(&soak, sim_bus_offences(rig->bus) == excused, "%s", sim_bus_last_offence(rig->bus));

    /* Where a long timeout is waited out twice, each fault lets several commands expire. */
    const bool is_slow =
        rig->displays[0].profile->replies_look_alike && rig->displays[0].timeout_ms >= 5000;
    const unsigned share = is_slow ? 7 : 4;
    expect(&soak, soak.successes > COMMANDS_A_RUN / share, "only %u commands succeeded",
           soak.successes);
    expect(&soak, soak.verified > COMMANDS_A_RUN / 20, "only %u writes were verified",
           soak.verified);
}
END_TEST

static int number_from_environment(const char *name, int fallback)
{
    const char *text = getenv(name);

    return text != NULL ? (int)strtol(text, NULL, 10) : fallback;
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("soak");
    const int seed = number_from_environment("SOAK_SEED", -1);
    const int runs = number_from_environment("SOAK_COMMANDS", DEFAULT_COMMANDS) / COMMANDS_A_RUN;

    tcase_add_loop_test(suite_case(suite, "soak"), the_promises_hold_under_bad_luck,
                        seed >= 0 ? seed : 0, seed >= 0 ? seed + 1 : runs);
    return suite;
}
