#include "bridge/plan/answer.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct answer *answer_new(const struct request *request)
{
    struct answer *answer = memory_new(1, sizeof(*answer));

    result_init(&answer->result, request, STATUS_ACK);
    answer->result.value = request->intent.value;
    answer->result.verified = true;
    answer->arrived_ms = request->arrived_ms;
    return answer;
}

/* Each name has ", " before it. */
static void add_name(struct answer *answer, const char *name)
{
    const size_t size = strlen(name);
    const size_t used = strlen(answer->failed);

    for (const char *at = answer->failed; (at = strchr(at, ' ')) != NULL;) {
        if (strcspn(++at, ",") == size && strncmp(at, name, size) == 0) {
            return;
        }
    }
    snprintf(answer->failed + used, sizeof(answer->failed) - used, ", %s", name);
}

void answer_note(struct answer *answer, const struct result *part)
{
    struct result *result = &answer->result;

    result->attempts = part->attempts > result->attempts ? part->attempts : result->attempts;
    result->verified = result->verified && part->verified;
    if (result_is_ok(part)) {
        return;
    }
    if (result->status == STATUS_ACK) {
        result->status = part->status;
        result->reason = part->reason;
        result->code = part->code;
        text_copy(result->message, sizeof(result->message), part->message);
    }
    add_name(answer, part->property_name);
}

void answer_replace(struct answer *answer, enum status status, enum reason reason,
                    const char *message)
{
    answer->failed[0] = '\0';
    answer->result.status = status;
    answer->result.reason = reason;
    answer->result.code = NO_CODE;
    answer->result.verified = false;
    text_copy(answer->result.message, sizeof(answer->result.message), message);
}

struct result answer_finish(struct answer *answer, const struct errand *errand, int64_t now_ms)
{
    struct result result = answer->result;

    result.elapsed_ms = now_ms - answer->arrived_ms;
    if (answer->failed[0] == '\0') {
        return result;
    }
    for (size_t i = 0; i < errand->count; i++) {
        const struct task *task = &errand->tasks[i];

        if (task->stage == TASK_OWED && task->terms.origin != ORIGIN_HOURS) {
            add_name(answer, task->terms.property);
        }
    }
    char *message = memory_format("Not set: %s. %s", answer->failed + 2, answer->result.message);

    text_copy(result.message, sizeof(result.message), message);
    free(message);
    return result;
}
