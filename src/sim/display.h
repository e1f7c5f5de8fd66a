/* One display's state, and what a write does to it. */
#ifndef SIM_DISPLAY_H
#define SIM_DISPLAY_H

#include "sim/model.h"
#include "sim/value.h"
#include "sim/wire.h"

enum {
    SIM_POWER = 0, /* its row in every model */
    SIM_NO_ROW = -1,
    SIM_MAX_KEYS = 16,
};

/* One for each row of the model. */
struct sim_state {
    struct sim_value value;
    int max;
    long reads;
    long writes;
    unsigned short_reports; /* bit n: its record has been reported with only n bytes */
    char shown[SIM_SHOWN_SIZE];
};

struct sim_display {
    const struct sim_model *model;
    struct sim_wire *wire;
    int id;
    struct sim_traits traits;
    struct sim_state *states;
    long key_presses[SIM_MAX_KEYS];
    unsigned long requests;

    bool power_cut;
    bool said_off;         /* the controller knows that it is in standby */
    int64_t deaf_until_us; /* while it boots */
    int64_t wait_until_us;
    const char *wait_cause;

    struct sim_active_fault *faults;
    size_t fault_count;
    unsigned long faults_struck;
};

static inline const struct sim_setting *sim_row(const struct sim_display *display, int row)
{
    return &display->model->settings[row];
}

static inline int sim_row_count(const struct sim_display *display)
{
    return (int)display->model->setting_count;
}

struct sim_display *sim_display_new(const struct sim_model *model, struct sim_wire *wire, int id);
void sim_display_free(struct sim_display *display);

/* The row of that name, or SIM_NO_ROW. */
int sim_display_find(const struct sim_display *display, const char *name);

bool sim_display_is_on(const struct sim_display *display);

/* The value that the power row has when on, or in standby. */
struct sim_value sim_display_power(const struct sim_display *display, bool on);
void sim_display_switch(struct sim_display *display, bool on);

/* Changes a value without counting a write. */
void sim_display_store(struct sim_display *display, int row, const struct sim_value *value);

/* Carries out a controller's write of a value already checked. */
void sim_display_write(struct sim_display *display, int row, const struct sim_value *value);

#endif
