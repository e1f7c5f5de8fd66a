#include "support/script.h"

#include "base/array.h"
#include "base/clock.h"
#include "support/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct script only;

static void append(char *text, size_t capacity, const char *more)
{
    ck_assert_uint_lt(strlen(text) + strlen(more), capacity);
    memcpy(text + strlen(text), more, strlen(more) + 1);
}

static void on_update(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    struct script *script = context;

    (void)display;
    script->state = state;
    if (changed && state->inputs != NULL) {
        free(script->inputs);
        script->inputs = input_list_copy(state->inputs);
    }
    if (result != NULL) {
        script->result = *result;
        script->has_result = true;
    }
}

static void on_note(void *context, size_t display, enum log_level level, const char *text)
{
    struct script *script = context;

    (void)display;
    (void)level;
    append(script->notes, sizeof(script->notes), text);
    append(script->notes, sizeof(script->notes), "\n");
}

struct script *script_new(void)
{
    static char address[] = "tcp://projector:4352";

    if (only.scheduler != NULL) {
        scheduler_free(only.scheduler);
    }
    free(only.inputs);
    only = (struct script){
        .display = display_settings_default(profile_find("pjlink")),
        .link = {LINK_TCP, address, .baud = DEFAULT_BAUD, .persistent = true,
                 .displays = &only.display, .display_count = 1},
        .now_ms = 1000,
    };
    only.display.poll_interval_ms = only.display.full_poll_interval_ms = 0;
    script_answer(&only, "+", "PJLINK 0\r");
    script_answer(&only, "%1POWR ?", "%1POWR=1\r");
    script_answer(&only, "%1CLSS ?", "%1CLSS=2\r");
    return &only;
}

void script_answer(struct script *script, const char *request, const char *reply)
{
    ck_assert_uint_lt(script->rule_count, ARRAY_SIZE(script->rules));
    script->rules[script->rule_count].request = request;
    script->rules[script->rule_count++].reply = reply;
}

static void hear(struct script *script, const char *line)
{
    static char unknown[sizeof("%1POWR=ERR1\r")];
    const char *command = strchr(line, '%');

    append(script->sent, sizeof(script->sent), line);
    for (size_t i = script->rule_count; i-- > 0;) {
        if (strstr(line, script->rules[i].request) != NULL) {
            script->pending = script->rules[i].reply;
            return;
        }
    }
    if (command != NULL) {
        snprintf(unknown, sizeof(unknown), "%.6s=ERR1\r", command);
        script->pending = unknown;
    }
}

/* Byte by byte, which is the hardest way. */
static void deliver(struct script *script)
{
    const char *reply = script->pending;

    script->pending = NULL;
    script->now_ms += 5;
    for (; *reply != '\0' && strcmp(reply, HANG_UP) != 0; reply++) {
        scheduler_received(script->scheduler, (const uint8_t *)reply, 1, script->now_ms);
    }
    if (*reply != '\0') {
        script->is_open = false;
        scheduler_lost(script->scheduler, script->now_ms);
    }
}

static void start(struct script *script)
{
    const struct scheduler_listener listener = {script, on_update, on_note};

    if (script->scheduler == NULL) {
        script->scheduler = scheduler_new(&script->link, &listener, script->now_ms);
    }
}

static void step(struct script *script, int64_t end_ms)
{
    const struct action action = scheduler_next(script->scheduler, script->now_ms);
    char line[2 * FRAME_MAX];

    ck_assert(action.kind == ACTION_WAIT || script->is_open == (action.kind != ACTION_OPEN));
    if (action.kind == ACTION_OPEN) {
        script->is_open = true;
        scheduler_opened(script->scheduler, script->now_ms);
        hear(script, "+");
    } else if (action.kind == ACTION_CLOSE) {
        script->is_open = false;
        script->pending = NULL;
        append(script->sent, sizeof(script->sent), "-");
    } else if (action.kind == ACTION_SEND) {
        snprintf(line, sizeof(line), "%.*s", (int)action.size, (const char *)action.frame);
        hear(script, line);
    } else if (script->pending != NULL) {
        deliver(script);
    } else if (!script->has_result) {
        ck_assert_int_gt(action.until_ms, script->now_ms);
        script->now_ms = earlier(action.until_ms, end_ms);
    }
}

void script_run(struct script *script, int64_t duration_ms)
{
    start(script);
    for (const int64_t end_ms = script->now_ms + duration_ms; script->now_ms < end_ms;) {
        script->has_result = false;
        step(script, end_ms);
    }
}

void script_submit(struct script *script, const char *property, const char *value)
{
    struct request request = {.kind = value != NULL ? REQUEST_SET : REQUEST_GET,
                              .arrived_ms = script->now_ms};

    start(script);
    ck_assert(request_address(&request, &script->display, property, &script->result));
    ck_assert(value == NULL || request_parse(&request, &script->display, value, &script->result));
    script->has_result = false;
    scheduler_submit(script->scheduler, 0, &request, script->now_ms);
}

const char *script_do(struct script *script, const char *property, const char *value)
{
    script_submit(script, property, value);
    for (const int64_t end_ms = script->now_ms + 600000; !script->has_result;) {
        ck_assert_int_lt(script->now_ms, end_ms);
        step(script, end_ms);
    }
    return rig_verdict(&script->result);
}

const char *script_state(const struct script *script, const char *property)
{
    const struct profile *profile = script->display.profile;
    const struct property *row = profile_property(profile, property);
    const struct value value = value_store_get(script->state->store, property_index(profile, row));

    return rig_text(row, &value);
}
