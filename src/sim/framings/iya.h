/* The messages inside iiyama's extended frames: the text between STX and ETX. */
#ifndef SIM_FRAMINGS_IYA_H
#define SIM_FRAMINGS_IYA_H

#include "sim/framing.h"

/* Types C and E, sections 5.1 to 5.4 of the manual. */
void sim_iya_parse_parameter(const struct sim_display *display, const char *message, bool is_write,
                             struct sim_request *request);
void sim_iya_answer_parameter(const struct sim_display *display, const char *message,
                              const struct sim_request *request, struct sim_buffer *answer);

/* Type A, sections 5.5 to 12. A failure for which the manual has no reply appends nothing. */
void sim_iya_parse_command(const struct sim_display *display, const char *message,
                           struct sim_request *request);
void sim_iya_answer_command(const struct sim_display *display, const char *message,
                            const struct sim_request *request, struct sim_buffer *answer);

#endif
