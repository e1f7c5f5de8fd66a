/*
 * Brings one display to some settings, in order, until each is done. Openings, closings, scenes,
 * the end of a hold and `apply` are all errands. Pure: the caller sends what it is handed, and
 * reports what came of it.
 *
 * A round tries each task once, those of one order together. What failed is left for the next
 * round, which begins after a growing wait, or as soon as the display can be reached better.
 */
#ifndef BRIDGE_PLAN_ERRAND_H
#define BRIDGE_PLAN_ERRAND_H

#include "bridge/plan/order.h"
#include "link/backoff.h"
#include "link/result.h"

enum reach {
    REACH_NONE,
    REACH_STANDBY,
    REACH_AWAKE,
};

/* What came of a read or a write. From PROGRESS_STANDBY on, the display has not had it. */
enum progress {
    PROGRESS_DONE,
    PROGRESS_FUTILE,      /* another try would do no better */
    PROGRESS_REFUSED,     /* by a display that answers */
    PROGRESS_DISOWNED,    /* the same, as if it lacked the row, and it has shown no value for it */
    PROGRESS_UNSEEN,      /* acknowledged, but no read has shown it */
    PROGRESS_STANDBY,     /* it needs the display on */
    PROGRESS_AWAY,        /* the display does not answer */
    PROGRESS_INTERRUPTED, /* by the bridge itself, so it goes again at once */
};

/* What errand_add() is given. It copies the texts. */
struct task_terms {
    const char *property;
    const char *value;
    int order;
    enum origin origin;
    bool is_action;      /* it may stand several times, and is never repeated once it is done */
    bool can_be_read;    /* so that a retry can leave alone what a person has changed meanwhile */
    bool reads_first;    /* before any setting of the round but power ON is written */
    const char *expects; /* or NULL; it ends unwritten if that read shows something else */
    int64_t give_up_ms;  /* no retry begins later */
    int64_t patience_ms; /* nor after this long of refusals; CLOCK_NEVER for no limit */
};

struct task {
    struct task_terms terms;
    char *property; /* the copies at which its terms point */
    char *value;
    char *expects;
    enum {
        TASK_OWED,
        TASK_DONE,
        TASK_ENDED,
    } stage;
    enum reach needs;
    unsigned failures;       /* of its writes */
    int64_t patience_end_ms; /* CLOCK_NEVER unless it is being refused */
    bool was_refused;
    bool may_be_lacking; /* by its first refusal; it is, if no read shows a value */
    bool read_was_refused;
    bool learnt_expects; /* from a read after a refusal, so it lapses with the display's power */
    bool was_read;       /* in this round */
    bool was_written;
    bool awaits_read;
    bool awaits_write;
};

/* Zeroed has nothing to do. */
struct errand {
    struct task *tasks;
    size_t count;
    enum reach reach;
    int64_t next_round_ms; /* 0 during a round */
    struct backoff waits;
};

/* It replaces a task for the same property, and begins a round. display sets the waits' stretch. */
void errand_add(struct errand *errand, const struct task_terms *terms, const char *display);

/* The task that is still owed for a property, or NULL. */
const struct task *errand_find(const struct errand *errand, const char *property);
bool errand_owes(const struct errand *errand, enum origin origin);

void errand_drop(struct errand *errand, const char *property);
void errand_drop_all(struct errand *errand, enum origin origin);

void errand_note_reach(struct errand *errand, enum reach reach);

/* Must not change the errand. */
typedef void task_sender(void *context, const struct task *task, bool is_read);

/* Hands over what is to be sent now, and returns how many. Report each by one of the next two. */
size_t errand_take(struct errand *errand, int64_t now_ms, task_sender *send, void *context);

/* value is what the read showed, or NULL. Both return false if the task is no longer wanted. */
bool errand_note_read(struct errand *errand, const char *property, enum progress progress,
                      const char *value);
bool errand_note_write(struct errand *errand, const char *property, enum progress progress,
                       int64_t now_ms);

/* No result will come for what is still unanswered, as it was skipped. */
void errand_end_unanswered(struct errand *errand);

/* After errand_take(): whether the round goes on, and when it is next to be called. */
bool errand_is_busy(const struct errand *errand);
int64_t errand_due_ms(const struct errand *errand);

/* Begins the next round without its wait. */
void errand_hurry(struct errand *errand);

void errand_free(struct errand *errand);

#endif
