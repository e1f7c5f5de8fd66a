/*
 * What one display is owed by its hours and scenes. Pure: planner.c tells it the time and what
 * happens, and calls plan_advance() after each of the other functions.
 */
#ifndef BRIDGE_PLAN_PLAN_H
#define BRIDGE_PLAN_PLAN_H

#include "bridge/plan/edges.h"
#include "bridge/plan/saved.h"
#include "bridge/plan/stagger.h"

/* Zeroed is a display at the bridge's start. */
struct plan {
    const struct display_config *display; /* that it follows; only compared, and NULL at first */
    bool is_recalled;                     /* its retained state has been read, or there is none */
    struct edges edges;
    struct errand errand;
    struct turn turn;
    enum hours_phase phase; /* that the link was last told */

    char scene[NAME_SIZE]; /* empty for none */
    struct answer *answer; /* for a command that is under way, or NULL */

    bool is_held;
    bool is_resumed;   /* a scene from before a restart or a replacement awaits taking up */
    bool is_returning; /* the first round after a hold is under way */
    int64_t until_ms;  /* the wall time at which the hold ends, or CLOCK_NEVER */
    int64_t limit_ms;  /* the monotonic time at which it does, whatever the wall clock says */
    struct saved saved;
};

/* The plan's surroundings. The functions must not call back in. */
struct plan_moment {
    const struct display_config *display;
    const struct display_state *state;
    const struct calendar_position *position; /* NULL without hours */
    int64_t now_ms;
    int64_t wall_ms;
    bool awaits_broker; /* so the retained state may still come */
    struct turn *last_turn;

    void *context;
    /* False if the link has no worker to take them. */
    bool (*submit)(void *context, const struct request requests[], size_t count);
    void (*answer)(void *context, const struct result *result);
    void (*set_phase)(void *context, enum hours_phase phase);
};

/* Sends what is due. Returns when to call it again at the latest, or CLOCK_NEVER. */
int64_t plan_advance(struct plan *plan, const struct plan_moment *moment);

/* The same time, without doing anything. */
int64_t plan_due_ms(const struct plan *plan, int64_t now_ms, int64_t wall_ms);

/* False if plan_advance() would have nothing to do, now or later. */
bool plan_has_work(const struct plan *plan, const struct display_config *display);

/* Whether results and changes of the display's state are of no concern to it. */
bool plan_is_idle(const struct plan *plan);

/* The scene's name, or NO_SCENE. */
const char *plan_scene(const struct plan *plan);

/* By a scene that holds its power, or else by its hours. */
bool plan_expects_on(const struct plan *plan, const struct display_config *display);

/* What outlasts a restart, beside the saved values. */
struct plan_record {
    struct edge_mark done;
    const char *scene; /* or NULL */
    bool is_held;
    int64_t until_ms;
};

/* Once, and with a zeroed record if there is none. A broker may bring it long after the start. */
void plan_recall(struct plan *plan, const struct display_config *display,
                 const struct plan_record *record);

/* For a get of scene_property, or a set to one of the display's scenes or to NO_SCENE. */
void plan_ask_scene(struct plan *plan, const struct plan_moment *moment,
                    const struct request *request);

/* A person has sent a write, which settles what is owed for that property. */
void plan_note_command(struct plan *plan, const char *property);

/* A reload has put another display under its name, which lacks the scene that is set. */
void plan_note_replacement(struct plan *plan);

/* The display has left the config. */
void plan_abandon(struct plan *plan, const struct plan_moment *moment);

/* What a new worker is to assume, so that no kept setting acts before the plan has its say. */
enum hours_phase plan_first_phase(const struct plan *plan, const struct display_config *display);

void plan_free(struct plan *plan);

#endif
