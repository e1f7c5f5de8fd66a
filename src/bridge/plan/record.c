#include "bridge/plan/record.h"

#include "base/clock.h"
#include "base/text.h"
#include "mqtt/json_parser.h"

#include <string.h>

#define PLAN_KEY "plan"

static int64_t shown_until_ms(const struct plan *plan)
{
    return plan->is_held && plan->until_ms != CLOCK_NEVER ? plan->until_ms : 0;
}

static bool has_record(const struct plan *plan)
{
    return plan->edges.done.exists || plan->is_held || plan->scene[0] != '\0' ||
           plan->saved.count > 0;
}

static cJSON *render_saved(const struct saved *saved)
{
    cJSON *object = cJSON_CreateObject();

    for (size_t i = 0; i < saved->count; i++) {
        const struct saved_value *entry = &saved->values[i];
        cJSON *item = cJSON_AddObjectToObject(object, entry->property);

        json_add(item, "was", json_text(entry->was));
        json_add(item, "got", json_text(entry->got));
        json_add(item, "firm", cJSON_CreateBool(entry->is_firm));
        json_add(item, "taken", cJSON_CreateBool(entry->claim == CLAIM_TAKEN));
    }
    return object;
}

static cJSON *render_plan(const struct plan *plan)
{
    cJSON *object = cJSON_CreateObject();

    if (plan->edges.done.exists) {
        json_add(object, "done", json_time(plan->edges.done.utc_s * 1000, false));
        json_add(object, "open", cJSON_CreateBool(plan->edges.done.is_open));
    }
    if (plan->is_held) {
        json_add(object, "held", cJSON_CreateTrue());
    }
    if (plan->saved.count > 0) {
        json_add(object, "saved", render_saved(&plan->saved));
    }
    return object;
}

void record_add(cJSON *state, const struct plan *plan, const struct display_config *display)
{
    static const char *const powers[] = {[EXPECT_OFF] = "OFF", [EXPECT_ON] = "ON"};

    json_add(state, "expected_power", json_text(powers[plan->edges.expected]));
    json_add(state, "next_change", json_time(plan->edges.next_s * 1000, false));
    if (display->scene_count > 0) {
        json_add(state, SCENE_PROPERTY, json_text(plan_scene(plan)));
        json_add(state, "scene_until", json_time(shown_until_ms(plan), false));
    }
    if (has_record(plan)) {
        json_add(state, PLAN_KEY, render_plan(plan));
    }
}

static uint64_t hash_number(uint64_t hash, int64_t number)
{
    return text_hash(hash + (uint64_t)number, ",");
}

uint64_t record_hash(const struct plan *plan)
{
    const struct edges *edges = &plan->edges;
    uint64_t hash = text_hash(TEXT_HASH_START, plan->scene);

    if (!has_record(plan) && edges->expected == EXPECT_NOTHING) {
        return 0;
    }
    hash = hash_number(hash, edges->expected);
    hash = hash_number(hash, edges->next_s);
    hash = hash_number(hash, edges->done.utc_s * 2 + edges->done.is_open);
    hash = hash_number(hash, shown_until_ms(plan));
    for (size_t i = 0; i < plan->saved.count; i++) {
        const struct saved_value *entry = &plan->saved.values[i];

        hash = text_hash(hash, entry->was != NULL ? entry->was : "");
        hash = hash_number(hash, (entry->claim == CLAIM_TAKEN) * 2 + entry->is_firm);
        hash = text_hash(hash, entry->got != NULL ? entry->got : "");
    }
    return hash;
}

static void recall_saved(struct saved *saved, const struct profile *profile, const cJSON *object)
{
    for (const cJSON *item = cJSON_IsObject(object) ? object->child : NULL; item != NULL;
         item = item->next) {
        const struct property *row = profile_property(profile, item->string);
        const struct saved_record record = {
            .was = json_text_at(item, "was"),
            .got = json_text_at(item, "got"),
            .is_firm = cJSON_IsTrue(json_at(item, "firm")),
            .is_taken = cJSON_IsTrue(json_at(item, "taken")),
        };

        if (row != NULL) {
            saved_recall(saved, row, &record);
        }
    }
}

void record_recall(struct plan *plan, const struct display_config *display, const char *state)
{
    const bool may_have_one = state != NULL && strstr(state, "\"" PLAN_KEY "\"") != NULL;
    cJSON *object = may_have_one ? json_parse(state, strlen(state), NULL) : NULL;
    const cJSON *record = json_at(object, PLAN_KEY);
    const int64_t until_ms = json_time_at(object, "scene_until");
    const struct plan_record recalled = {
        .done = {cJSON_IsBool(json_at(record, "open")), cJSON_IsTrue(json_at(record, "open")),
                 json_time_at(record, "done") / 1000},
        .scene = json_text_at(object, SCENE_PROPERTY),
        .is_held = cJSON_IsTrue(json_at(record, "held")),
        .until_ms = until_ms != 0 ? until_ms : CLOCK_NEVER,
    };

    recall_saved(&plan->saved, display->settings->profile, json_at(record, "saved"));
    plan_recall(plan, display, &recalled);
    cJSON_Delete(object);
}
