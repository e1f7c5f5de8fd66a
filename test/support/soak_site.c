/* The displays of one run, their faults and habits, and what befalls them and their link. */
#include "base/array.h"
#include "base/clock.h"
#include "support/each_profile.h"
#include "support/soak.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LATE_MS = 900 /* of a write that is applied late */
};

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
    const int rate = 1 + soak_pick(soak, 60);

    /* A reply may be late by up to one more timeout, and its double must come within the gap. */
    const struct sim_fault faults[] = {
        {.kind = SIM_LOSE_REQUEST},
        {.kind = SIM_LOSE_REPLY},
        {.kind = SIM_PARSE_ERROR},
        {.kind = settings->profile->codec->has_checksum ? SIM_FLIP_BIT : SIM_CORRUPT_REPLY},
        {.kind = SIM_LATE_REPLY,
         .amount = timeout_ms / 2 + soak_pick(soak, (size_t)timeout_ms * 5 / 4)},
        {.kind = SIM_DOUBLE_REPLY, .amount = soak_pick(soak, 20)},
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
        {SIM_IGNORE_WRITE, .per_mille = 10 + soak_pick(soak, 200)},

        {SIM_LATE_REPLY, .per_mille = 10,
         .amount = timeout_ms * 2 + soak_pick(soak, (size_t)timeout_ms * 2)},
        {SIM_APPLY_LATE, .property = soak_pick(soak, 2) && !is_in_record ? sample : "input",
         .amount = 1 + soak_pick(soak, LATE_MS)},
        {soak_pick(soak, 2) ? SIM_ROUND : SIM_CLAMP, .property = sample},
        {SIM_OTHER_CODE, .property = "input", .value = RECODED},
    };

    for (size_t i = 0; i < ARRAY_SIZE(habits); i++) {
        struct sim_fault habit = habits[i];

        habit.amount = habit.kind == SIM_ROUND ? 2 : habit.kind == SIM_CLAMP ? CLAMP : habit.amount;
        /* A line that names neither code nor ID can be told only by when it comes. */
        const bool is_untellable = habit.kind == SIM_LATE_REPLY && settings->profile->raw != NULL &&
                                   settings->profile->replies_look_alike;
        if (soak_pick(soak, 3) > 0 && !is_untellable) {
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

    if (soak_pick(soak, 2)) {
        snprintf(soak->kept_input, TEXT_SIZE, "%s", sim_get(rig->sims[0], "input"));
        rig_keep(rig, 0, "input", soak->kept_input);
    }
    if (soak->length == 1 && rig->link.kind == LINK_TCP && soak_pick(soak, 2)) {
        rig->displays[0].wake.host = wake_host;
        rig->shut_in_standby = true;
        rig->wake_takes_ms = soak_pick(soak, 8000);
    } else if (profile->has_broadcast && soak_pick(soak, 2)) {
        rig_add(rig, profile->name, RIG_BROADCAST);
    }
}

void soak_set_up(struct soak *soak)
{
    const struct profile *profile = profiles[soak->seed % profile_count()];
    struct rig *rig = soak->rig = rig_new();

    rig->on_result = soak_judge_result;
    rig->on_event = soak_judge_event;
    memset(soak->outages_before_off, 0xFF, sizeof(soak->outages_before_off));
    soak->misleads = soak->seed / profile_count() % 2 == 1;
    rig->context = soak;
    rig->link.kind = soak_pick(soak, 2) || profile_needs_tcp(profile) ? LINK_TCP : LINK_SERIAL;
    soak->length = profile->max_id > 0 ? 1 + (size_t)soak_pick(soak, CHAIN_MAX) : 1;
    for (int id = 1; id <= (int)soak->length; id++) {
        struct sim_traits *traits = sim_traits(rig_add(rig, profile->name, id));

        traits->silent_in_standby = soak_pick(soak, 5) == 0;
        traits->boot_ms = soak_pick(soak, 3) == 0 ? soak_pick(soak, 30000) : 0;
        traits->hex_text = profile->codec == &codec_iya && soak_pick(soak, 2);
        traits->pc_mode = soak_pick(soak, 2);
        traits->sparse = soak_pick(soak, 3) == 0;
        traits->ignores_lacking = traits->sparse && soak_pick(soak, 2);
        add_faults(soak, (size_t)id - 1);
        if (soak->misleads) {
            add_habits(soak, (size_t)id - 1);
        }
        sim_keep_history(rig->sims[id - 1]);
    }
    add_features(soak);
    sim_bus_seed(rig->bus, (uint64_t)soak->seed);
    sim_bus_observe(rig->bus, soak_judge_write, soak);
    rig_start(rig);
}

void soak_disturb(struct soak *soak, size_t display)
{
    const struct property *power =
        &soak->rig->displays[display].profile->properties[POWER_PROPERTY];
    const int event = soak_pick(soak, 100);

    soak->rig->sends_fail = event == 99;
    sim_bus_advance_us(soak->rig->bus, soak->rig->now_ms * 1000);
    if (event == 0) {
        rig_hang_up(soak->rig);
    } else if (event == 1 || (soak->rig->unplugged && event < 30)) {
        soak->rig->unplugged = !soak->rig->unplugged;
    } else if (event < 10) {
        /* The silence that such a model needs can be kept only after a start that is seen. */
        if (soak->rig->displays[display].profile->settles_after_any_on && event != 2 &&
            (soak_is_asked_for(soak, display, power) ||
             strcmp(rig_state(soak->rig, display, "power"), "OFF") != 0)) {
            return;
        }
        soak_remember_held(soak, display, power);
        sim_set(soak->rig->sims[display], "power", event == 2 ? "OFF" : "ON");
    } else if (event < 14) {
        const struct profile *profile = soak->rig->displays[display].profile;
        const struct sample_setting sample = profile_sample(profile);
        const struct property *property = profile_property(profile, sample.name);
        struct trail *trail = &soak->trails[display][soak_index_of(soak, display, property)];

        soak_remember_held(soak, display, property);
        trail->hand_ms = soak->rig->now_ms;
        trail->by_hand = (int32_t)strtol(sample.values[event % 2], NULL, 10);
        sim_set(soak->rig->sims[display], sample.name, sample.values[event % 2]);
    } else if (event < 40 && soak->misleads && soak->rig->now_ms >= soak->next_slip_ms) {
        const bool refuses = event % 2 || echo_acknowledges(soak->rig->displays[display].profile);
        const struct sim_fault slip = {refuses ? SIM_REFUSE : SIM_SHORT_REPORT, .times = 1,
                                       .skip = soak_pick(soak, 4), .amount = refuses ? 0 : 1};

        /* One at a time, also across an outage: what a display says twice in a row is believed. */
        if (refuses || !sim_has_fault(soak->rig->sims[display], SIM_SHORT_REPORT)) {
            sim_add_fault(soak->rig->sims[display], slip);
        }
        soak->next_slip_ms =
            soak->rig->now_ms + later(RECENT_MS, 20 * soak->rig->displays[0].timeout_ms);
    }
}
