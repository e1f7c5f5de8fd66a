/* The one result of a command that sets a scene, gathered from those of its settings. Pure. */
#ifndef BRIDGE_PLAN_ANSWER_H
#define BRIDGE_PLAN_ANSWER_H

#include "bridge/plan/errand.h"
#include "link/request.h"

struct answer {
    struct result result; /* ACK, until something fails */
    int64_t arrived_ms;
    bool has_begun;                   /* the scene has been set */
    char failed[RESULT_MESSAGE_SIZE]; /* the settings' names */
};

/* The request's value is the scene's name. The caller frees the answer. */
struct answer *answer_new(const struct request *request);

/* For the result of one setting. */
void answer_note(struct answer *answer, const struct result *part);

/* The command ends in this way, whatever its settings have done. */
void answer_replace(struct answer *answer, enum status status, enum reason reason,
                    const char *message);

/* What the errand still owes has not worked either. */
struct result answer_finish(struct answer *answer, const struct errand *errand, int64_t now_ms);

#endif
