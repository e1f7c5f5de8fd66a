/* What a display had before a scene with a hold, and the tasks that put it there and back. Pure. */
#ifndef BRIDGE_PLAN_SAVED_H
#define BRIDGE_PLAN_SAVED_H

#include "bridge/plan/task.h"

/* All values are texts, as a command would give them, or NULL. */
struct saved_value {
    char *property;
    char *was;
    char *wanted;    /* by the scene that last set it */
    char *got;       /* what the scene's write left */
    bool is_firm;    /* was is from a fresh read, or it is too late for one */
    bool is_touched; /* a write may have changed it */
    bool is_going_back;
    enum {
        CLAIM_NONE,
        CLAIM_ASKED, /* a person has sent a command for it */
        CLAIM_TAKEN, /* and it has worked, so the setting is theirs */
    } claim;
};

/* Zeroed is empty. */
struct saved {
    struct saved_value *values;
    size_t count;
};

/* The display, and the errand that gets the tasks. */
struct saved_scope {
    const struct display_settings *display;
    const struct display_state *state;
    struct errand *errand;
};

enum saved_writes {
    WRITE_ALL,      /* the scene has been set */
    WRITE_CHANGED,  /* a reload may have changed it */
    WRITE_SETTINGS, /* the display may have lost it; actions and people's settings are left out */
};

/* Owes the goals. What an earlier scene changed and this one does not goes back, but for power. */
void saved_hold(struct saved *saved, const struct saved_scope *scope, const struct goals *goals,
                enum saved_writes writes);

/* The hold is over. Without with_power, the display stays on or off as it is. Call it again while
 * any value is left, since power may have to wait for a result. */
void saved_release(struct saved *saved, const struct saved_scope *scope, bool with_power);

/* For a task of ORIGIN_HOLD, and for a person's write. */
void saved_note_result(struct saved *saved, const struct result *result);
void saved_note_command(struct saved *saved, struct errand *errand, const char *property);

/* Forgets what has gone back, or no longer will. */
void saved_sweep(struct saved *saved, const struct errand *errand);

/* What outlasts a restart of an entry. */
struct saved_record {
    const char *was;
    const char *got;
    bool is_firm;
    bool is_taken;
};

void saved_recall(struct saved *saved, const struct property *property,
                  const struct saved_record *record);

void saved_free(struct saved *saved);

#endif
