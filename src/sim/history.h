/* Finds what has changed at a display, by whatever way, to record it and to announce it. */
#ifndef SIM_HISTORY_H
#define SIM_HISTORY_H

#include "sim/framing.h"

/* After a write was carried out. */
void sim_notice_write(struct sim_display *display, const struct sim_request *request);

/* After anything else that may have changed a setting. */
void sim_notice_changes(struct sim_display *display, enum sim_author author);

/* Posts what the protocol says unasked of those changes. For a write, that follows the reply. */
void sim_announce_changes(struct sim_display *display);

#endif
