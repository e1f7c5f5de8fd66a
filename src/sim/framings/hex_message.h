/* The messages between STX and ETX, which iiyama's extended frames share with NEC's. */
#ifndef SIM_FRAMINGS_HEX_MESSAGE_H
#define SIM_FRAMINGS_HEX_MESSAGE_H

#include "sim/framing.h"

/* Types C and E, sections 5.1 to 5.4 of iiyama's manual. */
void sim_hex_parse_parameter(const struct sim_display *display, const char *message, bool is_write,
                             struct sim_request *request);
void sim_hex_answer_parameter(const struct sim_display *display, const char *message,
                              const struct sim_request *request, struct sim_buffer *answer);

/* Type A, sections 5.5 to 12. A failure for which the manual has no reply appends nothing. */
void sim_hex_parse_command(const struct sim_display *display, const char *message,
                           struct sim_request *request);
void sim_hex_answer_command(const struct sim_display *display, const char *message,
                            const struct sim_request *request, struct sim_buffer *answer);

#endif
