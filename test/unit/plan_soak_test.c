/*
 * Seeded weeks of one display's hours and scenes, with scheduler and simulator on the fake clock.
 * Every hour something happens at ten past: a scene, a person, a reload, a restart or a step of the
 * clock. Faults, outages and crashes meet it and the edges. A model that knows only the documented
 * rules then says what the display must show before the hour is out. A failure names its seed.
 *
 * PLAN_SOAK_SEEDS sets how many runs there are; PLAN_SOAK_SEED repeats one, and prints its events.
 */
#include "base/array.h"
#include "support/room.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    HOURS = 14 * 24,
    MINUTE_S = 60,
    HOUR_S = 3600,
    OPENS = 8,
    DIMS = 15,
    CLOSES = 18,
};

enum {
    POWER,
    INPUT,
    VOLUME,
    SETTINGS,
};

static const char *const names[SETTINGS] = {"power", "input", "volume"};

/* They differ in framing, in what they tell in standby, and in how long they take to start. */
static const char *const profile_names[] = {"samsung-mdc", "lg-signage",   "nec",
                                            "agneovo-qm",  "philips-sicp", "agneovo-ifp"};

static const struct scene {
    const char *name;
    const char *values[SETTINGS];
    int hold_minutes; /* -1 for true */
} scenes[] = {
    {"alarm", {"ON", "hdmi2", "20"}, -1}, {"late", {"ON", NULL, NULL}, 150},
    {"quiet", {NULL, NULL, "1"}, 90},     {"show", {"ON", "hdmi2", NULL}, 0},
    {"dim", {NULL, NULL, "5"}, 0},
};

#define SITE                                                                                   \
    "[scene alarm]\nset = power: ON, input: hdmi2, volume: 20\nhold = true\n"                  \
    "[scene late]\nset = power: ON\nhold = 150m\n[scene quiet]\nset = volume: 1\nhold = 90m\n" \
    "[scene show]\nset = power: ON, input: hdmi2\n[scene dim]\nset = volume: 5\n"              \
    "[hours h]\nopen = mon-sat 08:00-18:00\nat_open = input: hdmi1, volume: 10\n"              \
    "at = 15:00 dim\n" ROOM_DISPLAY_OF("%s") "hours = h\nwatch = input, volume\n"

/* A value is NULL where the rules leave it open. The next check then takes the display's. */
struct model {
    const char *has[SETTINGS];
    const struct scene *hold;
    int64_t hold_ends_s;
    struct {
        bool exists;
        bool is_taken;
        const char *was;
        const char *got;
    } saved[SETTINGS];
    bool edge_has_passed; /* while the hours rested, or the bridge was down */
    bool cue_has_passed;
};

struct soak {
    int seed;
    uint64_t random;
    const char *config;
    struct room *room;
    struct model model;
    int64_t hour_s; /* the wall time at which the present hour began */
    unsigned commands;
    unsigned checks;
};

static int pick(struct soak *soak, int count)
{
    soak->random = soak->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((soak->random >> 33) % (uint64_t)count);
}

static void note(const struct soak *soak, const char *what, const char *detail)
{
    if (soak->room->prints) {
        printf("%s [%s] %s %s\n", utc_text(room_wall_s(soak->room)), room_shows(soak->room), what,
               detail);
    }
}

static bool is(const char *value, const char *text)
{
    return value != NULL && text != NULL && strcmp(value, text) == 0;
}

static int hour_of(int64_t utc_s)
{
    return (int)(utc_s / HOUR_S % 24);
}

static bool is_open(int64_t utc_s)
{
    const bool is_sunday = utc_s / 86400 % 7 == 3;

    return !is_sunday && hour_of(utc_s) >= OPENS && hour_of(utc_s) < CLOSES;
}

static void model_dim(struct model *model)
{
    /* In standby it waits half an hour for someone to switch on. */
    model->has[VOLUME] = is(model->has[POWER], "ON") ? "5" : NULL;
}

static void model_follow_hours(struct model *model, int64_t utc_s)
{
    if (model->edge_has_passed && is_open(utc_s)) {
        model->has[POWER] = "ON";
        model->has[INPUT] = "hdmi1";
        model->has[VOLUME] = "10";
    } else if (model->edge_has_passed) {
        model->has[POWER] = "OFF";
    }
    if ((model->edge_has_passed || model->cue_has_passed) && is_open(utc_s) &&
        hour_of(utc_s) >= DIMS) {
        model_dim(model);
    }
    model->edge_has_passed = model->cue_has_passed = false;
}

static void model_go_back(struct model *model, size_t i)
{
    if (model->saved[i].exists && !model->saved[i].is_taken &&
        is(model->has[i], model->saved[i].got)) {
        model->has[i] = model->saved[i].was;
    }
    model->saved[i].exists = false;
}

static void model_end_hold(struct model *model, int64_t utc_s)
{
    for (size_t i = 0; i < SETTINGS; i++) {
        model_go_back(model, i);
    }
    model->hold = NULL;
    model_follow_hours(model, utc_s);
}

static void model_set_scene(struct model *model, const struct scene *scene, int64_t utc_s)
{
    const bool holds = scene->hold_minutes != 0;

    for (size_t i = 0; i < SETTINGS; i++) {
        if (i != POWER && (scene->values[i] == NULL || !holds)) {
            model_go_back(model, i);
        }
    }
    if (!holds && model->hold != NULL) {
        model->saved[POWER].exists = false;
        model->edge_has_passed &= is_open(utc_s);
        model->cue_has_passed = false;
        model_follow_hours(model, utc_s - utc_s % 86400 + (is_open(utc_s) ? OPENS * HOUR_S : 0));
    }
    for (size_t i = 0; i < SETTINGS; i++) {
        if (scene->values[i] == NULL) {
            continue;
        }
        if (holds && (!model->saved[i].exists || model->saved[i].is_taken)) {
            model->saved[i].was = model->has[i];
        }
        model->saved[i].exists = holds;
        model->saved[i].is_taken = false;
        model->saved[i].got = model->has[i] = scene->values[i];
    }
    model->hold = holds ? scene : NULL;
    model->hold_ends_s =
        scene->hold_minutes > 0 ? utc_s + (int64_t)scene->hold_minutes * MINUTE_S : INT64_MAX;
}

/* After a restart or an outage. */
static void model_write_hold(struct model *model)
{
    for (size_t i = 0; model->hold != NULL && i < SETTINGS; i++) {
        if (model->hold->values[i] != NULL && !model->saved[i].is_taken) {
            const bool can_land = i == POWER || is(model->has[POWER], "ON") ||
                                  is(model->has[i], model->hold->values[i]);

            model->has[i] = can_land ? model->hold->values[i] : NULL;
        }
    }
}

static void model_pass_hour(struct model *model, int64_t hour_s)
{
    model->edge_has_passed |= is_open(hour_s) != is_open(hour_s - 1);
    model->cue_has_passed |= is_open(hour_s) && hour_of(hour_s) == DIMS;
}

static void run_to(struct soak *soak, int minute)
{
    const int64_t left_s = soak->hour_s + (int64_t)minute * MINUTE_S - room_wall_s(soak->room);

    room_run_for(soak->room, left_s > 0 ? left_s * 1000 : 0);
}

static void add_fault(struct soak *soak)
{
    static const enum sim_fault_kind kinds[] = {SIM_REFUSE, SIM_IGNORE_WRITE, SIM_LOSE_REQUEST,
                                                SIM_LOSE_REPLY, SIM_APPLY_LATE};
    const int kind = pick(soak, ARRAY_SIZE(kinds));
    const struct sim_fault fault = {kinds[kind], 1 + pick(soak, 2),
                                    .property = names[pick(soak, SETTINGS)], .access = SIM_WRITES};

    note(soak, textf("fault %d, %d times, on", kinds[kind], fault.times), fault.property);
    sim_add_fault(soak->room->sim, fault);
}

static void crash(struct soak *soak, int64_t down_ms)
{
    note(soak, "crash", "");
    room_kill(soak->room);
    room_run_for(soak->room, down_ms);
    room_revive(soak->room);
}

static void unplug(struct soak *soak)
{
    note(soak, "unplug", "");
    soak->room->rig->unplugged = true;
}

static void set_scene(struct soak *soak)
{
    struct model *model = &soak->model;
    const struct scene *scene = pick(soak, 3) > 0 ? &scenes[pick(soak, ARRAY_SIZE(scenes))] : NULL;
    const int trouble = pick(soak, 5);

    if (scene != NULL && scene->values[POWER] == NULL && !is(model->has[POWER], "ON")) {
        return;
    }
    if (trouble == 0) {
        unplug(soak);
    } else if (trouble == 1) {
        add_fault(soak);
    }
    note(soak, "scene", scene != NULL ? scene->name : NO_SCENE);
    room_ask_scene(soak->room, scene != NULL ? scene->name : NO_SCENE);
    soak->commands++;
    if (scene != NULL) {
        model_set_scene(model, scene, room_wall_s(soak->room));
    } else if (model->hold != NULL) {
        model_end_hold(model, room_wall_s(soak->room));
    }
    if (trouble == 2 && model->hold != NULL) {
        room_run_for(soak->room, pick(soak, 2) ? pick(soak, 2000) : pick(soak, 30000));
        soak->commands -= soak->room->plan.answer != NULL;
        crash(soak, 60000);
    }
}

static void be_a_person(struct soak *soak)
{
    static const char *const values[SETTINGS][2] = {{"ON", "OFF"}, {"hdmi1", "hdmi2"}, {"3", "20"}};
    struct model *model = &soak->model;
    const int i = is(model->has[POWER], "ON") ? pick(soak, SETTINGS) : POWER;
    const char *value = values[i][pick(soak, 2)];

    if (pick(soak, 2)) {
        note(soak, "command", value);
        room_command(soak->room, names[i], value);
        /* Power that is as requested is not written, so the person has changed nothing. */
        model->saved[i].is_taken |= i != POWER || !is(model->has[i], value);
    } else {
        note(soak, "remote", value);
        sim_set(soak->room->sim, names[i], value);
    }
    model->has[i] = value;
}

static void step_clock(struct soak *soak)
{
    struct model *model = &soak->model;
    const int hours = pick(soak, 2) ? 1 + pick(soak, 30) : -1 - pick(soak, 12);

    for (int i = 1; i <= hours; i++) {
        model_pass_hour(model, soak->hour_s + (int64_t)i * HOUR_S);
    }
    soak->hour_s += (int64_t)hours * HOUR_S;
    note(soak, "clock", textf("%+d h", hours));
    soak->room->wall_offset_ms += (int64_t)hours * HOUR_S * 1000;
    if (hours > 0) {
        model_follow_hours(model, soak->hour_s);
    } else {
        /* What it does now depends on which edges it has done; the later ones must all come. */
        memset(model->has, 0, sizeof(model->has));
    }
}

/* Returns at ten past a later hour. */
static void stay_down(struct soak *soak)
{
    struct model *model = &soak->model;

    note(soak, "down", "");
    room_kill(soak->room);
    for (int hours = 1 + pick(soak, 16); hours > 0; hours--) {
        soak->hour_s += HOUR_S;
        model_pass_hour(model, soak->hour_s);
    }
    run_to(soak, 10);
    note(soak, "up", "");
    room_revive(soak->room);
    if (model->hold == NULL) {
        model->edge_has_passed &= is_open(soak->hour_s) || is_open(soak->hour_s - 1);
        model_follow_hours(model, soak->hour_s);
    } else if (model->hold_ends_s < room_wall_s(soak->room)) {
        model_end_hold(model, soak->hour_s);
    }
    model_write_hold(model);
}

static void act(struct soak *soak)
{
    const int what = pick(soak, 20);

    if (what < 5) {
        set_scene(soak);
    } else if (what < 9) {
        be_a_person(soak);
    } else if (what == 9) {
        note(soak, "reload", "");
        room_reload(soak->room, soak->config);
    } else if (what == 10) {
        crash(soak, 1000);
        model_write_hold(&soak->model);
    } else if (what == 11 && soak->model.hold == NULL) {
        step_clock(soak);
    } else if (what == 12 && pick(soak, 2)) {
        stay_down(soak);
    }
}

static void heal(struct soak *soak)
{
    if (soak->room->rig->unplugged) {
        soak->room->rig->unplugged = false;
        model_write_hold(&soak->model);
    }
    sim_clear_faults(soak->room->sim);
}

/* In standby only power shows; the rest may wait until it is on. */
static void check(struct soak *soak)
{
    const bool is_on = is(room_has(soak->room, "power"), "ON");

    for (size_t i = 0; i < (is_on ? SETTINGS : 1); i++) {
        const char *has = room_has(soak->room, names[i]);

        if (soak->model.has[i] == NULL) {
            soak->model.has[i] = textf("%s", has);
        } else if (is(has, soak->model.has[i])) {
            soak->checks++;
        } else {
            ck_abort_msg("PLAN_SOAK_SEED=%d: at %s, %s is %s and not %s", soak->seed,
                         utc_text(room_wall_s(soak->room)), names[i], has, soak->model.has[i]);
        }
    }
}

static void pass_hour(struct soak *soak)
{
    struct model *model = &soak->model;
    const int trouble = pick(soak, 6);

    soak->hour_s += HOUR_S;
    model_pass_hour(model, soak->hour_s);
    const bool is_eventful = model->edge_has_passed || model->cue_has_passed;

    if (model->hold == NULL && is_eventful) {
        if (trouble == 0) {
            unplug(soak);
        } else if (trouble < 3) {
            add_fault(soak);
        } else if (trouble == 3) {
            run_to(soak, 0);
            room_run_for(soak->room, pick(soak, 20000));
            crash(soak, 30000);
        }
        model_follow_hours(model, soak->hour_s);
    }
    run_to(soak, 3);
    soak->room->rig->unplugged = false;
    run_to(soak, 10);
    heal(soak);
    act(soak);
    run_to(soak, 20);
    heal(soak);
    if (model->hold != NULL && model->hold_ends_s < soak->hour_s + HOUR_S) {
        model_end_hold(model, soak->hour_s);
    }
    run_to(soak, 55);
    check(soak);
}

static int number_from_environment(const char *name, int otherwise)
{
    const char *text = getenv(name);

    return text != NULL ? (int)strtol(text, NULL, 10) : otherwise;
}

START_TEST(every_display_that_can_be_reached_ends_as_expected)
{
    struct soak soak = {
        .seed = _i,
        .random = (uint64_t)_i,
        .config = textf(SITE, profile_names[(size_t)_i % ARRAY_SIZE(profile_names)]),
        .model.has[POWER] = "OFF",
        .hour_s = utc_of("2027-01-04 02:00"),
    };

    soak.room = room_start(soak.config, "2027-01-04 02:55");
    soak.room->prints = getenv("PLAN_SOAK_SEED") != NULL;
    for (int hour = 0; hour < HOURS; hour++) {
        pass_hour(&soak);
    }
    ck_assert_uint_eq(soak.room->answers, soak.commands);
    ck_assert_uint_gt(soak.checks, HOURS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("plan soak");
    const int seed = number_from_environment("PLAN_SOAK_SEED", -1);
    const int seeds = number_from_environment("PLAN_SOAK_SEEDS", ARRAY_SIZE(profile_names));

    tcase_add_loop_test(e2e_case(suite, "soak"), every_display_that_can_be_reached_ends_as_expected,
                        seed >= 0 ? seed : 0, seed >= 0 ? seed + 1 : seeds);
    return suite;
}
