#ifndef SIM_FRAMINGS_PJLINK_LOGIN_H
#define SIM_FRAMINGS_PJLINK_LOGIN_H

#include "sim/framing.h"

/* A framing's `greet` and `log_in`. */
void sim_pjlink_greet(const struct sim_display *display, struct sim_buffer *greeting);
size_t sim_pjlink_log_in(const struct sim_display *display, const uint8_t *line, size_t size,
                         struct sim_buffer *reply);

#endif
