#include "sim/models/warming.h"

#include <string.h>

void sim_warming_admit(const struct sim_display *display, struct sim_request *request)
{
    if (sim_display_is_busy(display) &&
        (request->is_write ||
         sim_row(display, request->first_row)->standby != SIM_WORKS_IN_STANDBY)) {
        request->status = SIM_BUSY;
    }
}

static void follow(struct sim_display *display, const char *state)
{
    const bool warms = strcmp(state, "warming") == 0;
    const char *power = warms || strcmp(state, "on") == 0 ? "ON" : "OFF";

    sim_display_put(display, "power", power);
    if (sim_display_find(display, "lamp") != SIM_NO_ROW) {
        sim_display_put(display, "lamp", power);
    }
    display->busy_until_us = SIM_NEVER;
    if (warms || strcmp(state, "cooling") == 0) {
        sim_display_be_busy(display, warms ? display->traits.warm_ms : display->traits.cool_ms);
    }
}

static void enter(struct sim_display *display, const char *state)
{
    sim_display_put(display, "power_state", state);
    follow(display, state);
}

void sim_warming_ended(struct sim_display *display)
{
    enter(display, sim_display_is_on(display) ? "on" : "off");
}

void sim_warming_changed(struct sim_display *display, int row)
{
    const struct sim_option *state =
        sim_option_by_code(sim_row(display, row), display->states[row].value.number);

    if (row == SIM_POWER) {
        sim_warming_ended(display);
    } else if (sim_row_is(display, row, "power_state") && state != NULL) {
        follow(display, state->name);
    }
}

void sim_warming_written(struct sim_display *display, int row, bool is_change)
{
    if (row == SIM_POWER && is_change) {
        enter(display, sim_display_is_on(display) ? "warming" : "cooling");
    }
}
