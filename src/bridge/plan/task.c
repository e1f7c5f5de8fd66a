#include "bridge/plan/task.h"

#include "base/clock.h"
#include "base/text.h"
#include "codecs/words.h"

struct task_terms task_for_goal(const struct display_settings *display, const struct goal *goal,
                                enum origin origin)
{
    const struct property *row = goal->property;
    struct intent intent;
    const bool is_on =
        row->type == TYPE_SWITCH
            ? value_parse(row, goal->value, &intent) == VALUE_OK && value_is_on(row, &intent.value)
            : !words_equal(goal->value, "off");

    return (struct task_terms){
        .property = row->name,
        .value = goal->value,
        .order = order_of_setting(row->meaning, is_on),
        .origin = origin,
        .is_action = row->type == TYPE_ACTION,
        .can_be_read = property_access(row, display->broadcast) & ACCESS_READ,
        .give_up_ms = CLOCK_NEVER,
        .patience_ms = SCENE_PATIENCE_MS,
    };
}

bool task_request(const struct task *task, bool is_read, const struct display_settings *display,
                  struct request *request, struct result *refusal)
{
    const struct task_terms *terms = &task->terms;

    request->kind = is_read ? REQUEST_GET : REQUEST_SET;
    request->origin = terms->origin;
    request->id.kind = REQUEST_ID_TEXT;
    text_copy(request->id.text, sizeof(request->id.text),
              terms->origin == ORIGIN_HOURS ? "hours" : "scene");
    return request_address(request, display, terms->property, refusal) &&
           (is_read || request_parse(request, display,
                                     terms->value[0] != '\0' ? terms->value : "\"\"", refusal));
}

enum reach task_reach(const struct display_settings *display, const struct display_state *state,
                      enum reach before)
{
    if (state->presence != PRESENCE_ONLINE) {
        return state->presence == PRESENCE_OFFLINE ? REACH_NONE : before;
    }
    if (state->phase == DISPLAY_ON || display->broadcast) {
        return REACH_AWAKE;
    }
    const bool is_off = state->phase == DISPLAY_STANDBY || state->phase == DISPLAY_STOPPING;

    return is_off || before == REACH_NONE ? REACH_STANDBY : before;
}

/* A display that is on, and twice takes ON without showing it, will not tell its power. */
static bool is_unseen_opening(const struct task *task, const struct result *result,
                              const struct display_state *state)
{
    return task->terms.origin == ORIGIN_HOURS && task->terms.order == ORDER_POWER_ON &&
           task->terms.can_be_read && !result->verified &&
           !(task->failures > 0 && state->phase == DISPLAY_ON);
}

/* Some displays are silent in standby, and must not go off when someone next switches them on. */
static bool was_seen_off(const struct display_settings *display, const struct display_state *state)
{
    return values_show_standby(display->profile, state->values) &&
           !property_set_has(&state->remembered, POWER_PROPERTY);
}

static bool has_value(const struct display_settings *display, const struct display_state *state,
                      const char *property)
{
    const struct property *row = profile_property(display->profile, property);

    return row != NULL && state->values[property_index(display->profile, row)].known;
}

static bool is_futile(const struct task *task, const struct result *result)
{
    if (task->terms.is_action && !result->is_of_get && result->attempts > 0 &&
        (result->status == STATUS_TIMEOUT || result->reason == REASON_STOPPING)) {
        return true; /* a key may have been pressed */
    }
    /* Some protocols have one word for "not now" and "never". A read tells them apart. */
    if (result->reason == REASON_UNSUPPORTED) {
        return result->is_of_get || !task->terms.can_be_read;
    }
    return result->took_other ||
           (result->status == STATUS_NACK && result->reason < REASON_OVER_LIMIT);
}

enum progress task_progress(const struct task *task, const struct result *result,
                            const struct display_settings *display,
                            const struct display_state *state)
{
    if (task == NULL) {
        return PROGRESS_FUTILE;
    }
    if (result_is_ok(result)) {
        return !result->is_of_get && is_unseen_opening(task, result, state) ? PROGRESS_UNSEEN
                                                                            : PROGRESS_DONE;
    }
    if (is_futile(task, result)) {
        return PROGRESS_FUTILE;
    }
    if (result->reason == REASON_STOPPING) {
        return PROGRESS_INTERRUPTED;
    }
    if (result->reason == REASON_STANDBY) {
        return PROGRESS_STANDBY;
    }
    if (result->reason == REASON_UNSUPPORTED) {
        return has_value(display, state, result->property_name) ? PROGRESS_REFUSED
                                                                : PROGRESS_DISOWNED;
    }
    if (result->reason != REASON_OFFLINE && state->presence == PRESENCE_ONLINE) {
        return PROGRESS_REFUSED;
    }
    return task->terms.order == ORDER_POWER_OFF && !result->is_of_get &&
                   was_seen_off(display, state)
               ? PROGRESS_FUTILE
               : PROGRESS_AWAY;
}
