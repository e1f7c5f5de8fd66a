#include "sim/display.h"

#include "base/memory.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Numbers and serials depend on the ID, so that a mix-up between neighbours shows. */
struct sim_value sim_display_initial(const struct sim_display *display, int row)
{
    const struct sim_setting *setting = sim_row(display, row);
    struct sim_value value;
    const bool understood = sim_value_parse(setting, setting->initial, &value);

    assert(understood);
    (void)understood;
    if (setting->type == SIM_NUMBER && sim_is_writable(setting) && !setting->is_selector) {
        const int step = setting->step == 0 ? 1 : setting->step;
        const int count = (setting->max - setting->min) / step + 1;
        const int place = (value.number - setting->min) / step + display->id - 1;

        value.number = setting->min + (place + count) % count * step;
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
    display->traits = model->traits;
    display->deaf_until_us = INT64_MIN;
    display->busy_until_us = SIM_NEVER;
    display->wait_until_us = INT64_MIN;
    display->states = memory_new(model->setting_count, sizeof *display->states);
    for (int row = 0; row < sim_row_count(display); row++) {
        display->states[row].max = highest_value(sim_row(display, row));
        if (sim_row(display, row)->type != SIM_ACTION) {
            display->states[row].value = sim_display_initial(display, row);
            display->states[row].noticed = display->states[row].value;
        }
    }
    return display;
}

void sim_display_free(struct sim_display *display)
{
    free(display->history);
    free(display->late_writes);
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

bool sim_row_is(const struct sim_display *display, int row, const char *name)
{
    return strcmp(sim_row(display, row)->name, name) == 0;
}

struct sim_value *sim_display_value(const struct sim_display *display, const char *name)
{
    const int row = sim_display_find(display, name);

    assert(row != SIM_NO_ROW);
    return &display->states[row].value;
}

static struct sim_value value_of(const struct sim_display *display, const char *name,
                                 const char *text)
{
    struct sim_value value;
    const bool understood =
        sim_value_parse(sim_row(display, sim_display_find(display, name)), text, &value);

    assert(understood);
    (void)understood;
    return value;
}

bool sim_display_holds(const struct sim_display *display, const char *name, const char *text)
{
    const struct sim_value value = value_of(display, name, text);

    return sim_value_equal(sim_display_value(display, name), &value);
}

void sim_display_put(struct sim_display *display, const char *name, const char *text)
{
    *sim_display_value(display, name) = value_of(display, name, text);
}

bool sim_display_lacks(const struct sim_display *display, int row)
{
    return display->states[row].lacking || (display->traits.sparse && sim_row(display, row)->rare);
}

static bool share_a_record(const struct sim_setting *a, const struct sim_setting *b)
{
    const bool same_text = a->get_text == NULL || b->get_text == NULL
                               ? a->get_text == b->get_text
                               : strcmp(a->get_text, b->get_text) == 0;

    return (a->get != 0 || a->set != 0 || a->get_text != NULL) && a->get == b->get &&
           a->set == b->set && same_text &&
           memcmp(a->get_tail.bytes, b->get_tail.bytes, sizeof a->get_tail.bytes) == 0 &&
           a->type != SIM_ACTION;
}

int sim_record_size(const struct sim_display *display, int first)
{
    int count = 1;

    while (first + count < sim_row_count(display) &&
           share_a_record(sim_row(display, first), sim_row(display, first + count))) {
        count++;
    }
    return count;
}

int sim_record_present(const struct sim_display *display, int first)
{
    const int size = sim_record_size(display, first);
    int count = 0;

    while (count < size && !sim_display_lacks(display, first + count)) {
        count++;
    }
    return count;
}

int sim_display_reported(const struct sim_display *display, int row)
{
    const struct sim_setting *setting = sim_row(display, row);
    const int number = display->states[row].value.number;
    const struct sim_option *option = sim_option_by_code(setting, number);

    if (display->traits.pc_mode && option != NULL && option->pc_code != 0) {
        return option->pc_code;
    }
    if (option != NULL && option->read_code != 0) {
        return option->read_code;
    }
    return setting->per_unit == 0 || number == SIM_NOT_AVAILABLE ? number
                                                                 : number * setting->per_unit;
}

void sim_display_be_busy(struct sim_display *display, int duration_ms)
{
    display->busy_until_us = display->wire->now_us + duration_ms * SIM_US_PER_MS;
    sim_display_advance(display);
}

bool sim_display_is_busy(const struct sim_display *display)
{
    return display->busy_until_us != SIM_NEVER;
}

void sim_display_advance(struct sim_display *display)
{
    if (display->wire->now_us >= display->busy_until_us) {
        display->busy_until_us = SIM_NEVER;
        if (display->model->busy_ended != NULL) {
            display->model->busy_ended(display);
        }
    }
}

struct sim_value sim_display_power(const struct sim_display *display, bool on)
{
    return (struct sim_value){.number = sim_row(display, SIM_POWER)->options[on ? 0 : 1].code};
}

bool sim_display_is_on(const struct sim_display *display)
{
    return display->states[SIM_POWER].value.number == sim_display_power(display, true).number;
}

bool sim_display_is_on_lan(const struct sim_display *display)
{
    return display->wire->session.is_open && !display->traits.gateway;
}

void sim_display_boot(struct sim_display *display)
{
    display->deaf_until_us = display->wire->now_us + display->traits.boot_ms * SIM_US_PER_MS;
    if (display->traits.on_ends_session && display->wire->session.is_open) {
        display->wire->session.login = SIM_SHUT_OUT;
    }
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
        sim_display_boot(display);
    }
    if (display->model->changed != NULL) {
        display->model->changed(display, row);
    }
}

void sim_display_switch(struct sim_display *display, bool on)
{
    const struct sim_value value = sim_display_power(display, on);

    sim_display_store(display, SIM_POWER, &value);
}
