/*
 * The hooks of a model that takes time to start or stop. Its row power_state has the options off,
 * on, warming and cooling. Warming counts as on, and cooling as off.
 */
#ifndef SIM_MODELS_WARMING_H
#define SIM_MODELS_WARMING_H

#include "sim/models/rows.h"

/* For a protocol that cannot report it. */
#define UNREPORTED_POWER_STATE   \
    CHOICE("power_state", "on"), \
        .options = OPTIONS(IS("off", 0), IS("on", 1), IS("warming", 2), IS("cooling", 3))

/* Meanwhile it takes no write, and no read that standby would refuse. */
void sim_warming_admit(const struct sim_display *display, struct sim_request *request);
void sim_warming_changed(struct sim_display *display, int row);

/* Only a controller's command takes time, so that a test can start from any state. */
void sim_warming_written(struct sim_display *display, int row, bool is_change);
void sim_warming_ended(struct sim_display *display);

#endif
