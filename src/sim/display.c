#include "sim/display.h"

#include "base/memory.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_writable(const struct sim_setting *setting)
{
    return setting->set != 0 || setting->set_text != NULL || setting->option_is_code;
}

/* Numbers and serials depend on the ID, so that a mix-up between neighbours shows. */
static struct sim_value initial_value(const struct sim_display *display, int row)
{
    const struct sim_setting *setting = sim_row(display, row);
    struct sim_value value;
    const bool understood = sim_value_parse(setting, setting->initial, &value);

    assert(understood);
    (void)understood;
    if (setting->type == SIM_NUMBER && is_writable(setting) && !setting->is_selector) {
        const int span = setting->max - setting->min + 1;

        value.number = setting->min + (value.number - setting->min + display->id - 1) % span;
    } else if (strcmp(setting->name, "serial") == 0) {
        snprintf(value.text, sizeof value.text, "%s%04d", setting->initial, display->id);
    }
    return value;
}

static int highest_value(const struct sim_setting *setting)
{
    int max = setting->max;

    for (const struct sim_option *o = setting->options; o != NULL && o->name != NULL; o++) {
        max = o->code > max ? o->code : max;
    }
    return max;
}

struct sim_display *sim_display_new(const struct sim_model *model, struct sim_wire *wire, int id)
{
    struct sim_display *display = memory_new(1, sizeof *display);

    display->model = model;
    display->wire = wire;
    display->id = id;
    display->deaf_until_us = INT64_MIN;
    display->wait_until_us = INT64_MIN;
    display->states = memory_new(model->setting_count, sizeof *display->states);
    for (int row = 0; row < sim_row_count(display); row++) {
        display->states[row].max = highest_value(sim_row(display, row));
        if (sim_row(display, row)->type != SIM_ACTION) {
            display->states[row].value = initial_value(display, row);
        }
    }
    return display;
}

void sim_display_free(struct sim_display *display)
{
    free(display->faults);
    free(display->states);
    free(display);
}

int sim_display_find(const struct sim_display *display, const char *name)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        if (strcmp(sim_row(display, row)->name, name) == 0) {
            return row;
        }
    }
    return SIM_NO_ROW;
}

struct sim_value sim_display_power(const struct sim_display *display, bool on)
{
    return (struct sim_value){.number = sim_row(display, SIM_POWER)->options[on ? 0 : 1].code};
}

bool sim_display_is_on(const struct sim_display *display)
{
    return display->states[SIM_POWER].value.number == sim_display_power(display, true).number;
}

void sim_display_store(struct sim_display *display, int row, const struct sim_value *value)
{
    const bool was_on = sim_display_is_on(display);

    display->states[row].value = *value;
    if (sim_row(display, row)->effect == SIM_MOVES_ID) {
        display->id = value->number;
    }
    if (!was_on && sim_display_is_on(display)) {
        display->power_cut = false;
        display->said_off = false;
        display->deaf_until_us = display->wire->now_us + display->traits.boot_ms * SIM_US_PER_MS;
    }
}

void sim_display_switch(struct sim_display *display, bool on)
{
    const struct sim_value value = sim_display_power(display, on);

    sim_display_store(display, SIM_POWER, &value);
}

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
            is_writable(setting) &&
            (action->effect == SIM_RESETS_ALL || setting->menu == action->menu)) {
            display->states[row].value = initial_value(display, row);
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
    const int row = sim_display_find(display, "mute");
    const struct sim_option *on_off = sim_row(display, row)->options;
    int *code = &display->states[row].value.number;

    *code = on_off[*code == on_off[0].code ? 1 : 0].code;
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
    tell_observer(display, row, value, changed);
}
