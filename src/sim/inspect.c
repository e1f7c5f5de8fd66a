/* What a test or the control channel may ask of a display, or change at it, by name. */
#include "sim/history.h"

#include <string.h>

const char *sim_profile(const struct sim_display *display)
{
    return display->model->profile;
}

int sim_id(const struct sim_display *display)
{
    return display->id;
}

struct sim_traits *sim_traits(struct sim_display *display)
{
    return &display->traits;
}

void sim_make_quick(struct sim_display *display)
{
    struct sim_traits *traits = &display->traits;

    traits->switching_ms = traits->mute_lock_ms = traits->busy_ms = 0;
    traits->warm_ms = traits->cool_ms = traits->work_ms = 0;
    display->wire->line.gap_ms = 0;
    display->wire->line.waive_waits = true;
}

const char *sim_get(struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, name);

    if (row == SIM_NO_ROW || sim_row(display, row)->type == SIM_ACTION) {
        return NULL;
    }
    struct sim_state *state = &display->states[row];
    sim_value_show(sim_row(display, row), &state->value, state->shown);
    return state->shown;
}

bool sim_set(struct sim_display *display, const char *name, const char *text)
{
    const int row = sim_display_find(display, name);
    struct sim_value value;

    if (row == SIM_NO_ROW || !sim_value_parse(sim_row(display, row), text, &value)) {
        return false;
    }
    if (sim_row(display, row)->is_selector) {
        return false;
    }
    sim_display_store(display, row, &value);
    sim_notice_changes(display, SIM_BY_HAND);
    sim_announce_changes(display);
    return true;
}

bool sim_set_max(struct sim_display *display, const char *name, int max)
{
    const int row = sim_display_find(display, name);

    if (row == SIM_NO_ROW ||
        (sim_row(display, row)->type != SIM_NUMBER && sim_row(display, row)->type != SIM_CHOICE) ||
        sim_row(display, row)->is_selector || max < 0 || max > UINT16_MAX) {
        return false;
    }
    struct sim_state *state = &display->states[row];
    state->max = max;
    if (sim_row(display, row)->type == SIM_NUMBER && state->value.number > max) {
        state->value.number = max;
        sim_notice_changes(display, SIM_BY_HAND);
    }
    return true;
}

bool sim_lack(struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, name);

    if (row == SIM_NO_ROW) {
        return false;
    }
    display->states[row].lacking = true;
    return true;
}

bool sim_lacks(const struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, name);

    return row == SIM_NO_ROW || sim_display_lacks(display, row);
}

const char *sim_setting_name(const struct sim_display *display, size_t index)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);

        if (setting->type != SIM_ACTION && !setting->is_selector && index-- == 0) {
            return setting->name;
        }
    }
    return NULL;
}

static long key_presses(const struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, "key");
    const struct sim_setting *keys = row == SIM_NO_ROW ? NULL : sim_row(display, row);
    const struct sim_option *key = keys == NULL ? NULL : sim_option_by_name(keys, name);

    return key == NULL ? -1 : display->key_presses[key - keys->options];
}

long sim_writes(const struct sim_display *display, const char *name)
{
    if (strncmp(name, "key/", strlen("key/")) == 0) {
        return key_presses(display, name + strlen("key/"));
    }
    const int row = sim_display_find(display, name);
    return row == SIM_NO_ROW ? -1 : display->states[row].writes;
}

long sim_reads(const struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, name);

    return row == SIM_NO_ROW ? -1 : display->states[row].reads;
}

unsigned long sim_requests(const struct sim_display *display)
{
    return display->requests;
}
