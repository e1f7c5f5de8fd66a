/*
 * One display's plan, on a rig's scheduler and simulator, with a wall clock that is UTC and that a
 * test may step. It stands in for planner.c. Needs the harness.
 *
 *     struct room *room = room_start("[hours h]\nopen = 8-18\n" ROOM_DISPLAY, "2027-01-04 07:00");
 *     room_run(room, "2027-01-04 08:01");
 *     ck_assert_str_eq(room_has(room, "power"), "ON");
 */
#ifndef SUPPORT_ROOM_H
#define SUPPORT_ROOM_H

#include "bridge/plan/plan.h"
#include "support/calendars.h"
#include "support/rig.h"

/* Further keys of the display may follow. */
#define ROOM_DISPLAY_OF(profile)                                                            \
    "[display a]\nprofile = " profile "\nlink = tcp://localhost:5000\npoll_interval = 1m\n" \
    "full_poll_interval = 12h\n"
#define ROOM_DISPLAY ROOM_DISPLAY_OF("samsung-mdc")

struct room {
    struct rig *rig;
    struct sim_display *sim;
    struct config *config;
    struct plan plan;
    struct turn last_turn;
    struct calendar_position position;
    int64_t located_s;
    int64_t wall_offset_ms; /* from the rig's clock */
    bool is_down;
    bool prints; /* each result */

    char *state; /* what a broker retains of the plan, or NULL */
    uint64_t state_hash;
    struct result *news; /* results that the plan has yet to be told */
    size_t news_count;

    struct result answer; /* the last one to a scene's command */
    unsigned answers;
    unsigned writes; /* that the plan has sent */
};

/* The display is in standby. There is one room at a time. */
struct room *room_start(const char *config, const char *time);

void room_run(struct room *room, const char *until);
void room_run_for(struct room *room, int64_t duration_ms);
void room_step_clock(struct room *room, const char *to);
int64_t room_wall_s(const struct room *room);

/* The display's own keys must stay the same. */
void room_reload(struct room *room, const char *config);

/* The bridge ends without notice, and starts again. Time may be run in between. */
void room_kill(struct room *room);
void room_revive(struct room *room);

/* It starts without a broker, which comes later. */
void room_revive_alone(struct room *room);
void room_recall(struct room *room);

/* A person's commands. Only room_scene() waits, and returns the verdict, such as "ACK". */
void room_command(struct room *room, const char *property, const char *value);
void room_ask_scene(struct room *room, const char *name);
const char *room_scene(struct room *room, const char *name);

/* What the simulated display holds. */
const char *room_has(const struct room *room, const char *property);

/* Its power, input and volume, as "ON hdmi1 20". */
const char *room_shows(const struct room *room);

#endif
