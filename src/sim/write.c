#include "sim/write.h"

#include <assert.h>
#include <string.h>

/* iiyama-extended has a code of its own for a forced power off; it is listed last. */
static void force_off(struct sim_display *display)
{
    const struct sim_option *last = sim_row(display, SIM_POWER)->options;

    while (last[1].name != NULL) {
        last++;
    }
    display->states[SIM_POWER].value.number = last->code;
}

static void reset(struct sim_display *display, const struct sim_setting *action)
{
    for (int row = SIM_POWER + 1; row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);

        if (setting->type != SIM_ACTION && setting->effect != SIM_MOVES_ID &&
            sim_is_writable(setting) &&
            (action->effect == SIM_RESETS_ALL || setting->menu == action->menu)) {
            display->states[row].value = sim_display_initial(display, row);
        }
    }
}

static void step_volume(struct sim_display *display, int step)
{
    const int row = sim_display_find(display, "volume");

    if (row != SIM_NO_ROW) {
        struct sim_state *volume = &display->states[row];
        const int next = volume->value.number + step;

        if (next >= 0 && next <= volume->max) {
            volume->value.number = next;
        }
    }
}

static void toggle_mute(struct sim_display *display)
{
    sim_display_put(display, "mute", sim_display_holds(display, "mute", "ON") ? "OFF" : "ON");
}

static void press_key(struct sim_display *display, const struct sim_setting *keys, int code)
{
    const struct sim_option *key = sim_option_by_code(keys, code);

    assert(key - keys->options < SIM_MAX_KEYS);
    display->key_presses[key - keys->options]++;
    if (strcmp(key->name, "volume_up") == 0) {
        step_volume(display, 1);
    } else if (strcmp(key->name, "volume_down") == 0) {
        step_volume(display, -1);
    } else if (strcmp(key->name, "mute") == 0) {
        toggle_mute(display);
    }
}

static void run_action(struct sim_display *display, const struct sim_setting *action, int code)
{
    if (action->options != NULL) {
        press_key(display, action, code);
    } else if (action->effect == SIM_SWITCHES_OFF || action->effect == SIM_CUTS_POWER) {
        force_off(display);
        display->power_cut = action->effect == SIM_CUTS_POWER;
    } else if (action->effect == SIM_RESETS_MENU || action->effect == SIM_RESETS_ALL) {
        reset(display, action);
    } else if (action->effect == SIM_RESTARTS) {
        sim_display_boot(display);
    }
}

static void tell_observer(struct sim_display *display, int row, const struct sim_value *value,
                          bool changed)
{
    const struct sim_setting *setting = sim_row(display, row);
    const struct sim_wire *wire = display->wire;
    char shown[SIM_SHOWN_SIZE];

    if (wire->observer != NULL && !setting->is_selector) {
        sim_value_show(setting, value, shown);
        wire->observer(wire->observer_context,
                       &(struct sim_write){.display = display,
                                           .name = setting->name,
                                           .text = shown,
                                           .changed = changed,
                                           .at_ms = wire->now_us / SIM_US_PER_MS});
    }
}

void sim_display_write(struct sim_display *display, int row, const struct sim_value *value)
{
    const struct sim_setting *setting = sim_row(display, row);
    const bool is_action = setting->type == SIM_ACTION;
    const bool changed = is_action || !sim_value_equal(&display->states[row].value, value);

    display->states[row].writes++;
    if (is_action) {
        run_action(display, setting, value->number);
    } else {
        sim_display_store(display, row, value);
    }
    if (display->traits.switching_ms > 0 && changed && sim_row_is(display, row, "input")) {
        display->deaf_until_us =
            display->wire->now_us + display->traits.switching_ms * SIM_US_PER_MS;
    }
    if (display->model->written != NULL) {
        display->model->written(display, row, changed);
    }
    tell_observer(display, row, value, changed);
}
