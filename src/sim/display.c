#include "sim/display.h"

#include "base/memory.h"
#include "sim/bus.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct sim_setting *setting_at(const struct sim_display *display, int row)
{
    return &display->model->settings[row];
}

static int row_count(const struct sim_display *display)
{
    return (int)display->model->setting_count;
}

static bool is_writable(const struct sim_setting *setting)
{
    return setting->set != 0 || setting->set_text != NULL || setting->option_is_code;
}

/* Numbers and serials depend on the ID, so that a mix-up between neighbours shows. */
static struct sim_value initial_value(const struct sim_display *display, int row)
{
    const struct sim_setting *setting = setting_at(display, row);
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

struct sim_display *sim_display_new(const struct sim_model *model, struct sim_bus *bus, int id)
{
    struct sim_display *display = memory_new(1, sizeof *display);

    display->model = model;
    display->bus = bus;
    display->id = id;
    display->deaf_until_us = INT64_MIN;
    display->wait_until_us = INT64_MIN;
    display->states = memory_new(model->setting_count, sizeof *display->states);
    for (int row = 0; row < row_count(display); row++) {
        display->states[row].max = highest_value(setting_at(display, row));
        if (setting_at(display, row)->type != SIM_ACTION) {
            display->states[row].value = initial_value(display, row);
        }
    }
    return display;
}

void sim_display_free(struct sim_display *display)
{
    sim_clear_faults(display);
    free(display->states);
    free(display);
}

int sim_display_find(const struct sim_display *display, const char *name)
{
    for (int row = 0; row < row_count(display); row++) {
        if (strcmp(setting_at(display, row)->name, name) == 0) {
            return row;
        }
    }
    return SIM_NO_ROW;
}

struct sim_value sim_display_power(const struct sim_display *display, bool on)
{
    return (struct sim_value){.number = setting_at(display, SIM_POWER)->options[on ? 0 : 1].code};
}

bool sim_display_is_on(const struct sim_display *display)
{
    return display->states[SIM_POWER].value.number == sim_display_power(display, true).number;
}

static void store(struct sim_display *display, int row, const struct sim_value *value)
{
    const bool was_on = sim_display_is_on(display);

    display->states[row].value = *value;
    if (setting_at(display, row)->effect == SIM_MOVES_ID) {
        display->id = value->number;
    }
    if (!was_on && sim_display_is_on(display)) {
        display->power_cut = false;
        display->said_off = false;
        display->deaf_until_us = display->bus->now_us + display->traits.boot_ms * SIM_US_PER_MS;
    }
}

void sim_display_switch(struct sim_display *display, bool on)
{
    const struct sim_value value = sim_display_power(display, on);

    store(display, SIM_POWER, &value);
}

/* iiyama-extended has a code of its own for a forced power off; it is listed last. */
static void force_off(struct sim_display *display)
{
    const struct sim_option *last = setting_at(display, SIM_POWER)->options;

    while (last[1].name != NULL) {
        last++;
    }
    display->states[SIM_POWER].value.number = last->code;
}

static void reset(struct sim_display *display, const struct sim_setting *action)
{
    for (int row = SIM_POWER + 1; row < row_count(display); row++) {
        const struct sim_setting *setting = setting_at(display, row);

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
        sim_set(display, "mute", strcmp(sim_get(display, "mute"), "ON") == 0 ? "OFF" : "ON");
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
    const struct sim_setting *setting = setting_at(display, row);
    const struct sim_bus *bus = display->bus;
    char shown[SIM_SHOWN_SIZE];

    if (bus->observer != NULL && !setting->is_selector) {
        sim_value_show(setting, value, shown);
        bus->observer(bus->observer_context,
                      &(struct sim_write){.display = display,
                                          .name = setting->name,
                                          .text = shown,
                                          .changed = changed,
                                          .at_ms = bus->now_us / SIM_US_PER_MS});
    }
}

void sim_display_write(struct sim_display *display, int row, const struct sim_value *value)
{
    const struct sim_setting *setting = setting_at(display, row);
    const bool is_action = setting->type == SIM_ACTION;
    const bool changed = is_action || !sim_value_equal(&display->states[row].value, value);

    display->states[row].writes++;
    if (is_action) {
        run_action(display, setting, value->number);
    } else {
        store(display, row, value);
    }
    tell_observer(display, row, value, changed);
}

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

const char *sim_get(struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, name);

    if (row == SIM_NO_ROW || setting_at(display, row)->type == SIM_ACTION) {
        return NULL;
    }
    struct sim_state *state = &display->states[row];
    sim_value_show(setting_at(display, row), &state->value, state->shown);
    return state->shown;
}

bool sim_set(struct sim_display *display, const char *name, const char *text)
{
    const int row = sim_display_find(display, name);
    struct sim_value value;

    if (row == SIM_NO_ROW || !sim_value_parse(setting_at(display, row), text, &value)) {
        return false;
    }
    if (setting_at(display, row)->is_selector) {
        return false;
    }
    store(display, row, &value);
    return true;
}

bool sim_set_max(struct sim_display *display, const char *name, int max)
{
    const int row = sim_display_find(display, name);

    if (row == SIM_NO_ROW || setting_at(display, row)->type != SIM_NUMBER ||
        setting_at(display, row)->is_selector || max < 0 || max > UINT16_MAX) {
        return false;
    }
    struct sim_state *state = &display->states[row];
    state->max = max;
    state->value.number = state->value.number > max ? max : state->value.number;
    return true;
}

const char *sim_setting_name(const struct sim_display *display, size_t index)
{
    for (int row = 0; row < row_count(display); row++) {
        const struct sim_setting *setting = setting_at(display, row);

        if (setting->type != SIM_ACTION && !setting->is_selector && index-- == 0) {
            return setting->name;
        }
    }
    return NULL;
}

static long key_presses(const struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, "key");
    const struct sim_setting *keys = row == SIM_NO_ROW ? NULL : setting_at(display, row);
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
