#include "bridge/plan/saved.h"

#include "base/memory.h"
#include "codecs/words.h"

#include <stdlib.h>
#include <string.h>

static void set_text(char **text, const char *value)
{
    char *copy = memory_copy_optional(value);

    free(*text);
    *text = copy;
}

static void set_value(char **text, const struct property *property, const struct value *value)
{
    char shown[VALUE_TEXT_SIZE];

    if (value->known) {
        value_format(property, value, shown);
    }
    set_text(text, value->known ? shown : NULL);
}

static bool is_same(const char *a, const char *b)
{
    return a != NULL && b != NULL && strcmp(a, b) == 0;
}

static bool is_power(const struct saved_value *entry)
{
    return strcmp(entry->property, "power") == 0;
}

static struct saved_value *find(const struct saved *saved, const char *property)
{
    for (size_t i = 0; i < saved->count; i++) {
        if (strcmp(saved->values[i].property, property) == 0) {
            return &saved->values[i];
        }
    }
    return NULL;
}

static struct saved_value *find_or_add(struct saved *saved, const char *property)
{
    if (find(saved, property) == NULL) {
        saved->values = memory_resize(saved->values, saved->count + 1, sizeof(*saved->values));
        saved->values[saved->count++] =
            (struct saved_value){.property = memory_copy_text(property)};
    }
    return find(saved, property);
}

static void forget(struct saved *saved, struct saved_value *entry)
{
    free(entry->property);
    free(entry->was);
    free(entry->wanted);
    free(entry->got);
    saved->count--;
    memmove(entry, entry + 1, (size_t)(saved->values + saved->count - entry) * sizeof(*entry));
}

void saved_sweep(struct saved *saved, const struct errand *errand)
{
    for (size_t i = saved->count; i > 0; i--) {
        const struct task *task = errand_find(errand, saved->values[i - 1].property);

        if (saved->values[i - 1].is_going_back &&
            (task == NULL || task->terms.origin != ORIGIN_HOLD)) {
            forget(saved, &saved->values[i - 1]);
        }
    }
}

/* Takes back the scene's own task. A write that is under way leaves the value open. */
static void withdraw(struct saved_value *entry, struct errand *errand)
{
    const struct task *task = errand_find(errand, entry->property);

    if (task != NULL && task->terms.origin == ORIGIN_HOLD) {
        if (task->awaits_write) {
            entry->is_touched = entry->is_firm = true;
            set_text(&entry->got, NULL);
        }
        errand_drop(errand, entry->property);
    }
}

/* Only the result of the write that is under way can tell what a silent display's power was. */
static bool awaits_verdict(const struct saved_value *entry, const struct errand *errand)
{
    const struct task *task = errand_find(errand, entry->property);

    return is_power(entry) && entry->was == NULL && task != NULL &&
           task->terms.origin == ORIGIN_HOLD && task->awaits_write;
}

static void send_back(struct saved_value *entry, const struct saved_scope *scope)
{
    const struct goal goal = {profile_property(scope->display->profile, entry->property),
                              entry->was};

    if (entry->is_going_back || awaits_verdict(entry, scope->errand)) {
        return;
    }
    withdraw(entry, scope->errand);
    entry->is_going_back = true;
    set_text(&entry->wanted, NULL);
    if (goal.property == NULL || goal.value == NULL || !entry->is_touched ||
        entry->claim == CLAIM_TAKEN || is_same(entry->was, entry->got)) {
        return;
    }
    struct task_terms terms = task_for_goal(scope->display, &goal, ORIGIN_HOLD);

    /* A read tells whether someone has changed it. Power could only be back where it was. */
    terms.reads_first = terms.can_be_read && entry->got != NULL && !is_power(entry);
    terms.expects = terms.reads_first ? entry->got : NULL;
    errand_add(scope->errand, &terms, scope->display->name);
}

void saved_release(struct saved *saved, const struct saved_scope *scope, bool with_power)
{
    for (size_t i = saved->count; i > 0; i--) {
        struct saved_value *entry = &saved->values[i - 1];

        if (is_power(entry) && !with_power) {
            withdraw(entry, scope->errand);
            forget(saved, entry);
        }
    }
    for (size_t i = 0; i < saved->count; i++) {
        send_back(&saved->values[i], scope);
    }
}

/* A key cannot be taken back, and a clock must not be. */
static bool can_go_back(const struct property *property)
{
    return property->type != TYPE_ACTION && strcmp(property->name, "clock") != 0;
}

static bool is_left_out(const struct saved_value *entry, const struct goal *goal,
                        const struct errand *errand, enum saved_writes writes)
{
    if (entry == NULL || writes == WRITE_ALL) {
        return writes != WRITE_ALL && !can_go_back(goal->property);
    }
    if (writes == WRITE_CHANGED) {
        return is_same(entry->wanted, goal->value);
    }
    return entry->claim == CLAIM_TAKEN || errand_find(errand, entry->property) != NULL;
}

static void hold_goal(struct saved *saved, const struct saved_scope *scope, const struct goal *goal)
{
    const struct property *row = goal->property;
    const size_t index = property_index(scope->display->profile, row);
    struct task_terms terms = task_for_goal(scope->display, goal, ORIGIN_HOLD);
    struct saved_value *entry = find(saved, row->name);

    if (entry != NULL && entry->claim == CLAIM_TAKEN) {
        forget(saved, entry);
    }
    if (can_go_back(row)) {
        entry = find_or_add(saved, row->name);
        withdraw(entry, scope->errand);
        /* Until the read comes. No write may rest on a value from before a restart. */
        if (!entry->is_firm && !property_set_has(&scope->state->remembered, index)) {
            set_value(&entry->was, row, &scope->state->values[index]);
        }
        set_text(&entry->wanted, goal->value);
        entry->is_going_back = false;
        entry->claim = CLAIM_NONE;
        terms.reads_first = terms.can_be_read && !entry->is_firm;
    }
    errand_add(scope->errand, &terms, scope->display->name);
}

static bool is_among(const struct goals *goals, const char *property)
{
    for (size_t i = 0; i < goals->count; i++) {
        if (strcmp(goals->at[i].property->name, property) == 0) {
            return true;
        }
    }
    return false;
}

void saved_hold(struct saved *saved, const struct saved_scope *scope, const struct goals *goals,
                enum saved_writes writes)
{
    for (size_t i = 0; i < saved->count; i++) {
        struct saved_value *entry = &saved->values[i];

        if (is_among(goals, entry->property)) {
            continue;
        }
        if (!is_power(entry)) {
            send_back(entry, scope);
        } else if (entry->is_going_back) {
            withdraw(entry, scope->errand);
            entry->is_going_back = false;
        }
    }
    for (size_t i = 0; i < goals->count; i++) {
        struct saved_value *entry = find(saved, goals->at[i].property->name);

        if (!is_left_out(entry, &goals->at[i], scope->errand, writes)) {
            hold_goal(saved, scope, &goals->at[i]);
        } else if (entry != NULL) {
            set_text(&entry->wanted, goals->at[i].value);
        }
    }
}

static void note_write(struct saved_value *entry, const struct result *result)
{
    const bool is_ok = result_is_ok(result);

    if (!is_ok && result->attempts == 0) {
        return;
    }
    /* A display that was silent has no value to save. If it had to be switched, that tells. */
    if (is_power(entry) && entry->was == NULL && result->status == STATUS_ACK &&
        result->property->get != NULL) {
        const bool is_on = value_is_on(result->property, &result->value);

        set_text(&entry->was, is_on == (result->attempts == 0) ? "ON" : "OFF");
    }
    entry->is_firm |= is_ok || entry->was != NULL;
    entry->is_touched |= is_ok || entry->was == NULL || entry->wanted == NULL ||
                         !words_equal(entry->was, entry->wanted);
    set_value(&entry->got, result->property, is_ok ? &result->value : &(struct value){0});
}

void saved_note_result(struct saved *saved, const struct result *result)
{
    struct saved_value *entry = find(saved, result->property_name);

    if (entry == NULL || entry->is_going_back) {
        return;
    }
    if (result->origin == ORIGIN_COMMAND) {
        /* A script's ON for a display that is on must not keep it on after the hold. */
        const bool was_needless = is_power(entry) && result->attempts == 0;

        if (entry->claim == CLAIM_ASKED && result_is_ok(result) && !result->is_of_get &&
            !was_needless) {
            entry->claim = CLAIM_TAKEN;
        }
    } else if (!result->is_of_get) {
        note_write(entry, result);
    } else if (!entry->is_firm && result_is_ok(result) && result->value.known) {
        set_value(&entry->was, result->property, &result->value);
        entry->is_firm = true;
    }
}

void saved_note_command(struct saved *saved, struct errand *errand, const char *property)
{
    struct saved_value *entry = find(saved, property);

    if (entry != NULL) {
        withdraw(entry, errand);
        entry->claim = entry->claim == CLAIM_NONE ? CLAIM_ASKED : entry->claim;
    }
}

void saved_recall(struct saved *saved, const struct property *property,
                  const struct saved_record *record)
{
    struct intent intent;

    if (!can_go_back(property) ||
        (record->was != NULL && value_parse(property, record->was, &intent) == VALUE_OK &&
         intent_is_relative(&intent))) {
        return;
    }
    struct saved_value *entry = find_or_add(saved, property->name);

    set_text(&entry->was, record->was);
    set_text(&entry->got, record->got);
    /* The bridge may have ended between a write and the state that would tell of it. */
    entry->is_firm = entry->is_touched = record->is_firm || record->was != NULL;
    entry->claim = record->is_taken ? CLAIM_TAKEN : CLAIM_NONE;
}

void saved_free(struct saved *saved)
{
    while (saved->count > 0) {
        forget(saved, &saved->values[saved->count - 1]);
    }
    free(saved->values);
}
