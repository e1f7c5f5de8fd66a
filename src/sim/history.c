#include "sim/history.h"

#include "base/memory.h"

#include <string.h>

static void record(struct sim_display *display, int row, enum sim_author author)
{
    const struct sim_setting *setting = sim_row(display, row);

    if (setting->type == SIM_ACTION || setting->is_selector) {
        return;
    }
    display->history =
        memory_grow(display->history, display->history_count, sizeof *display->history);

    struct sim_change *change = &display->history[display->history_count++];
    change->name = setting->name;
    change->author = author;
    change->at_ms = display->wire->now_us / SIM_US_PER_MS;
    sim_value_show(setting, &display->states[row].value, change->text);
}

static void notice(struct sim_display *display, int row, enum sim_author author)
{
    struct sim_state *state = &display->states[row];

    if (sim_value_equal(&state->noticed, &state->value)) {
        return;
    }
    state->noticed = state->value;
    state->author = author;
    state->unannounced = true;
    if (display->history != NULL) {
        record(display, row, author);
    }
}

void sim_notice_changes(struct sim_display *display, enum sim_author author)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        notice(display, row, author);
    }
}

void sim_announce_changes(struct sim_display *display)
{
    const struct sim_framing *framing = display->model->framing;

    for (int row = 0; framing->announce != NULL && row < sim_row_count(display); row++) {
        struct sim_state *state = &display->states[row];

        if (state->unannounced && !display->traits.dead) {
            struct sim_buffer words = {0};

            framing->announce(display, row, state->author, &words);
            sim_outbox_add(&display->wire->outbox, &words,
                           (struct sim_delivery){.due_us = display->wire->now_us});
        }
        state->unannounced = false;
    }
}

void sim_notice_write(struct sim_display *display, const struct sim_request *request)
{
    for (int i = 0; i < request->row_count; i++) {
        notice(display, request->first_row + i, SIM_BY_WRITE);
    }
    sim_notice_changes(display, SIM_BY_SIDE_EFFECT);
}

void sim_keep_history(struct sim_display *display)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        record(display, row, SIM_BY_ITSELF);
    }
}

const struct sim_change *sim_history(const struct sim_display *display, size_t index)
{
    return index < display->history_count ? &display->history[index] : NULL;
}

const struct sim_change *sim_change_at(const struct sim_display *display, const char *name,
                                       int64_t at_ms)
{
    for (size_t i = display->history_count; i-- > 0;) {
        const struct sim_change *change = &display->history[i];

        if (change->at_ms <= at_ms && strcmp(change->name, name) == 0) {
            return change;
        }
    }
    return NULL;
}

bool sim_had(const struct sim_display *display, const char *name, const char *text, int64_t from_ms,
             int64_t to_ms)
{
    for (size_t i = display->history_count; i-- > 0;) {
        const struct sim_change *change = &display->history[i];

        if (change->at_ms > to_ms || strcmp(change->name, name) != 0) {
            continue;
        }
        if (strcmp(change->text, text) == 0) {
            return true;
        }
        if (change->at_ms < from_ms) {
            break;
        }
    }
    return false;
}
