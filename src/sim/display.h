/* One display's state. */
#ifndef SIM_DISPLAY_H
#define SIM_DISPLAY_H

#include "sim/model.h"
#include "sim/value.h"
#include "sim/wire.h"

enum {
    SIM_POWER = 0, /* its row in every model */
    SIM_NO_ROW = -1,
    SIM_MAX_KEYS = 40,
};

/* One for each row of the model. */
struct sim_state {
    struct sim_value value;
    struct sim_value noticed; /* the last value that was looked at for changes */
    int max;
    bool unannounced;
    enum sim_author author; /* of the last change */
    bool lacking;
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
    bool read_off;         /* and knows it from a read */
    int64_t deaf_until_us; /* while it boots, or changes its input */
    int64_t busy_until_us; /* its model says with what; SIM_NEVER while it is not */
    int64_t wait_until_us;
    const char *wait_cause;

    struct sim_active_fault *faults;
    size_t fault_count;
    unsigned long faults_struck;

    struct sim_late_write *late_writes; /* in the order of their arrival */
    size_t late_write_count;
    struct sim_change *history; /* NULL unless it is kept */
    size_t history_count;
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

bool sim_display_lacks(const struct sim_display *display, int row);

/* How many rows from this one on travel together, and how many of them this unit has. */
int sim_record_size(const struct sim_display *display, int first);
int sim_record_present(const struct sim_display *display, int first);

/* A number or a choice as the wire has it. */
int sim_display_reported(const struct sim_display *display, int row);

bool sim_display_is_on(const struct sim_display *display);

/* Whether the controller has come through the display's own TCP port, and not its serial one. */
bool sim_display_is_on_lan(const struct sim_display *display);

/* The value that the power row has when on, or in standby. */
struct sim_value sim_display_power(const struct sim_display *display, bool on);
void sim_display_switch(struct sim_display *display, bool on);

/* What a row holds at first, and after a reset. */
struct sim_value sim_display_initial(const struct sim_display *display, int row);
void sim_display_boot(struct sim_display *display);

/* Changes a value without counting a write. */
void sim_display_store(struct sim_display *display, int row, const struct sim_value *value);

/* For a model's own rules. The name must exist; what `put` changes has no further effect. */
bool sim_row_is(const struct sim_display *display, int row, const char *name);
struct sim_value *sim_display_value(const struct sim_display *display, const char *name);
bool sim_display_holds(const struct sim_display *display, const char *name, const char *text);
void sim_display_put(struct sim_display *display, const char *name, const char *text);

void sim_display_be_busy(struct sim_display *display, int duration_ms);
bool sim_display_is_busy(const struct sim_display *display);

/* The wire's time has moved on. */
void sim_display_advance(struct sim_display *display);

#endif
