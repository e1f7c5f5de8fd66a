#include "bridge/plan/errand.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool is_for(const struct task *task, const char *property)
{
    return strcmp(task->terms.property, property) == 0;
}

static bool is_power(const struct task *task)
{
    return task->terms.order == ORDER_POWER_ON || task->terms.order == ORDER_POWER_OFF;
}

static int order_of(const struct errand *errand, const struct task *task)
{
    const int moved = order_on_leaving_wall(task->terms.order);

    for (size_t i = 0; moved != task->terms.order && i < errand->count; i++) {
        if (errand->tasks[i].terms.order == ORDER_LEAVE_WALL &&
            errand->tasks[i].stage != TASK_ENDED) {
            return moved;
        }
    }
    return task->terms.order;
}

static bool can_be_tried(const struct errand *errand, const struct task *task)
{
    return task->stage == TASK_OWED && errand->reach >= task->needs;
}

static void set_expects(struct task *task, const char *value)
{
    free(task->expects);
    task->terms.expects = task->expects = memory_copy_optional(value);
}

static void task_free(struct task *task)
{
    free(task->property);
    free(task->value);
    free(task->expects);
}

/* An ended task stays while its result is to come, and a done one while any other is owed. */
static void sweep(struct errand *errand)
{
    bool owes_any = false;
    size_t kept = 0;

    for (size_t i = 0; i < errand->count; i++) {
        owes_any = owes_any || errand->tasks[i].stage == TASK_OWED;
    }
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];

        if (task->awaits_read || task->awaits_write || (owes_any && task->stage != TASK_ENDED)) {
            errand->tasks[kept++] = *task;
        } else {
            task_free(task);
        }
    }
    errand->count = kept;
    if (kept == 0) {
        free(errand->tasks);
        errand->tasks = NULL;
    }
}

void errand_hurry(struct errand *errand)
{
    errand->next_round_ms = errand->next_round_ms != 0 ? INT64_MIN : 0;
}

void errand_add(struct errand *errand, const struct task_terms *terms, const char *display)
{
    struct task task = {.terms = *terms, .patience_end_ms = CLOCK_NEVER};

    task.terms.property = task.property = memory_copy_text(terms->property);
    task.terms.value = task.value = memory_copy_optional(terms->value);
    set_expects(&task, terms->expects);
    if (!terms->is_action) {
        errand_drop(errand, terms->property);
    }
    errand->tasks = memory_resize(errand->tasks, errand->count + 1, sizeof(task));
    errand->tasks[errand->count++] = task;
    errand->waits = backoff_for_setting(display);
    errand_hurry(errand);
}

const struct task *errand_find(const struct errand *errand, const char *property)
{
    for (size_t i = 0; i < errand->count; i++) {
        if (errand->tasks[i].stage == TASK_OWED && is_for(&errand->tasks[i], property)) {
            return &errand->tasks[i];
        }
    }
    return NULL;
}

bool errand_owes(const struct errand *errand, enum origin origin)
{
    for (size_t i = 0; i < errand->count; i++) {
        if (errand->tasks[i].stage == TASK_OWED && errand->tasks[i].terms.origin == origin) {
            return true;
        }
    }
    return false;
}

void errand_drop(struct errand *errand, const char *property)
{
    for (size_t i = 0; i < errand->count; i++) {
        if (is_for(&errand->tasks[i], property)) {
            errand->tasks[i].stage = TASK_ENDED;
        }
    }
}

void errand_drop_all(struct errand *errand, enum origin origin)
{
    for (size_t i = 0; i < errand->count; i++) {
        if (errand->tasks[i].terms.origin == origin) {
            errand->tasks[i].stage = TASK_ENDED;
        }
    }
}

void errand_note_reach(struct errand *errand, enum reach reach)
{
    for (size_t i = 0; reach < errand->reach && i < errand->count; i++) {
        errand->tasks[i].patience_end_ms = CLOCK_NEVER;
        if (errand->tasks[i].learnt_expects) {
            set_expects(&errand->tasks[i], NULL);
        }
    }
    if (reach > errand->reach) {
        errand_hurry(errand);
    }
    errand->reach = reach;
}

static void begin_round(struct errand *errand)
{
    errand->next_round_ms = 0;
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];

        task->was_read = task->was_written = false;
        task->terms.reads_first |= task->terms.expects != NULL;
    }
}

static void give_up_late(struct errand *errand, int64_t now_ms)
{
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];

        if (task->stage == TASK_OWED && (task->failures > 0 || task->needs > REACH_NONE) &&
            !task->was_written && now_ms > earlier(task->terms.give_up_ms, task->patience_end_ms)) {
            task->stage = TASK_ENDED;
        }
    }
}

/* A display in standby would not take a setting's second try, so power OFF waits for that. */
static bool awaits_second_try(const struct errand *errand)
{
    for (size_t i = 0; i < errand->count; i++) {
        const struct task *task = &errand->tasks[i];

        if (can_be_tried(errand, task) && task->was_written && task->failures == 1) {
            return true;
        }
    }
    return false;
}

static bool wants_read(const struct task *task)
{
    return task->terms.reads_first && !task->was_read;
}

static bool is_next(const struct errand *errand, const struct task *task, int *order)
{
    if (!can_be_tried(errand, task)) {
        return false;
    }
    if (wants_read(task)) {
        *order = is_power(task) ? ORDER_POWER_READ : ORDER_READ;
        return true;
    }
    *order = order_of(errand, task);
    return !task->was_written && (*order != ORDER_POWER_OFF || !awaits_second_try(errand));
}

static bool find_next_order(const struct errand *errand, int *lowest)
{
    bool found = false;

    for (size_t i = 0; i < errand->count; i++) {
        int order = 0;

        if (is_next(errand, &errand->tasks[i], &order) && (!found || order < *lowest)) {
            *lowest = order;
            found = true;
        }
    }
    return found;
}

bool errand_is_busy(const struct errand *errand)
{
    for (size_t i = 0; i < errand->count; i++) {
        const struct task *task = &errand->tasks[i];

        if (task->stage == TASK_OWED && (task->awaits_read || task->awaits_write)) {
            return true;
        }
    }
    return false;
}

size_t errand_take(struct errand *errand, int64_t now_ms, task_sender *send, void *context)
{
    size_t taken = 0;
    int lowest = 0;

    if (errand_is_busy(errand)) {
        return 0;
    }
    if (errand->next_round_ms != 0 && now_ms >= errand->next_round_ms) {
        begin_round(errand);
    }
    give_up_late(errand, now_ms);
    sweep(errand);
    if (errand->next_round_ms != 0) {
        return 0;
    }
    if (!find_next_order(errand, &lowest)) {
        errand->next_round_ms = errand->count > 0 ? now_ms + backoff_take(&errand->waits) : 0;
        return 0;
    }
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];
        int order = 0;

        if (is_next(errand, task, &order) && order == lowest) {
            task->awaits_read = wants_read(task);
            task->awaits_write = !task->awaits_read;
            task->was_read |= task->awaits_read;
            task->was_written |= task->awaits_write;
            send(context, task, task->awaits_read);
            taken++;
        }
    }
    return taken;
}

int64_t errand_due_ms(const struct errand *errand)
{
    int64_t due_ms = CLOCK_NEVER;

    for (size_t i = 0; errand->next_round_ms != 0 && i < errand->count; i++) {
        const struct task *task = &errand->tasks[i];

        if (can_be_tried(errand, task)) {
            due_ms = earlier(due_ms, errand->next_round_ms);
        } else if (task->stage == TASK_OWED && task->terms.give_up_ms != CLOCK_NEVER) {
            due_ms = earlier(due_ms, later(errand->next_round_ms, task->terms.give_up_ms + 1));
        }
    }
    return due_ms;
}

/* Results for one property come in the order of their requests. */
static struct task *take_answered(struct errand *errand, const char *property, bool is_read)
{
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];
        bool *awaits = is_read ? &task->awaits_read : &task->awaits_write;

        if (*awaits && is_for(task, property)) {
            *awaits = false;
            return task->stage == TASK_OWED ? task : NULL;
        }
    }
    return NULL;
}

/* Only power ON may reach a display that does not answer, as by Wake-on-LAN. */
static void hold_back(struct errand *errand, enum reach needs)
{
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];

        if (task->terms.order != ORDER_POWER_ON && task->needs < needs) {
            task->needs = needs;
        }
    }
}

bool errand_note_read(struct errand *errand, const char *property, enum progress progress,
                      const char *value)
{
    struct task *task = take_answered(errand, property, true);

    if (task == NULL) {
        return false;
    }
    const bool is_refused = progress == PROGRESS_REFUSED || progress == PROGRESS_FUTILE;

    /* Without this read a value may be lost, so it gets a second try at once. */
    if (progress == PROGRESS_INTERRUPTED || (is_refused && !task->read_was_refused)) {
        task->read_was_refused |= is_refused;
        task->was_read = false;
        return true;
    }
    task->read_was_refused = false;
    if (progress <= PROGRESS_FUTILE && value == NULL && task->may_be_lacking) {
        task->stage = TASK_ENDED; /* the display lacks the row */
    }
    task->terms.reads_first = progress >= PROGRESS_STANDBY;
    if (progress == PROGRESS_AWAY) {
        hold_back(errand, REACH_STANDBY);
    }
    if (value != NULL && task->terms.expects != NULL && strcmp(value, task->terms.expects) != 0) {
        task->stage = TASK_ENDED;
    } else if (value != NULL && task->terms.expects == NULL && task->was_written) {
        set_expects(task, value);
        task->learnt_expects = true;
    }
    return true;
}

/* What was written while an input or a mode was still wrong has gone to that one. */
static void repeat_later_ones(struct errand *errand, int order)
{
    for (size_t i = 0; order > ORDER_READ && order < ORDER_PLAIN && i < errand->count; i++) {
        struct task *task = &errand->tasks[i];

        if (task->stage != TASK_ENDED && order_of(errand, task) > order && !task->terms.is_action &&
            !is_power(task)) {
            task->stage = TASK_OWED;
            task->was_written = task->terms.reads_first = false;
            set_expects(task, NULL);
        }
    }
}

static void note_refusal(struct task *task, int64_t now_ms)
{
    if (task->terms.patience_ms != CLOCK_NEVER) {
        task->patience_end_ms = earlier(task->patience_end_ms, now_ms + task->terms.patience_ms);
    }
    if (task->terms.can_be_read) {
        set_expects(task, NULL);
        task->terms.reads_first = true;
        task->was_read = false;
    }
}

bool errand_note_write(struct errand *errand, const char *property, enum progress progress,
                       int64_t now_ms)
{
    struct task *task = take_answered(errand, property, false);

    if (task == NULL) {
        return false;
    }
    switch (progress) {
    case PROGRESS_DONE:
        task->stage = TASK_DONE;
        if (task->failures > 0) {
            repeat_later_ones(errand, task->terms.order);
        }
        task->failures = 0;
        return true;
    case PROGRESS_FUTILE:
        task->stage = TASK_ENDED;
        return true;
    case PROGRESS_INTERRUPTED:
        task->was_written = false;
        return true;
    case PROGRESS_REFUSED:
    case PROGRESS_DISOWNED:
        task->may_be_lacking |= progress == PROGRESS_DISOWNED && !task->was_refused;
        task->was_refused = true;
        note_refusal(task, now_ms);
        break;
    case PROGRESS_STANDBY:
        task->patience_end_ms = CLOCK_NEVER;
        task->needs = is_power(task) ? REACH_NONE : REACH_AWAKE;
        break;
    case PROGRESS_AWAY:
        hold_back(errand, REACH_STANDBY);
        break;
    case PROGRESS_UNSEEN:
        break;
    }
    task->failures++;
    if (task->terms.order == ORDER_POWER_ON) {
        hold_back(errand, REACH_AWAKE);
    }
    return true;
}

void errand_end_unanswered(struct errand *errand)
{
    for (size_t i = 0; i < errand->count; i++) {
        struct task *task = &errand->tasks[i];

        if (task->awaits_read || task->awaits_write) {
            task->awaits_read = task->awaits_write = false;
            task->stage = TASK_ENDED;
        }
    }
}

void errand_free(struct errand *errand)
{
    for (size_t i = 0; i < errand->count; i++) {
        task_free(&errand->tasks[i]);
    }
    free(errand->tasks);
}
