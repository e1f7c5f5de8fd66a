/*
 * What iiyama's extended frames share with NEC's. After a head of their own, both go on with:
 *
 *   "0" type length(2) 02 message 03 BCC 0D      in a reply, the head ends where the type begins
 *
 * The length counts from the 02 through the 03; the BCC is the XOR of all after the first byte.
 */
#ifndef SIM_FRAMINGS_HEX_MESSAGE_H
#define SIM_FRAMINGS_HEX_MESSAGE_H

#include "sim/framing.h"

/* A reply has the next letter. */
enum {
    SIM_HEX_COMMAND = 'A',
    SIM_HEX_GET = 'C',
    SIM_HEX_SET = 'E',
};

struct sim_hex_message {
    int type;
    char text[256];
};

/* A framing's `scan`, for bytes whose head is sound so far. */
enum sim_scan sim_hex_scan(const uint8_t *bytes, size_t size, size_t head_size, size_t *frame_size);

/* NULL, or what is wrong with the frame. */
const char *sim_hex_read(const struct sim_request *request, size_t head_size,
                         struct sim_hex_message *message);

/* Completes a reply that has its head. */
void sim_hex_put(struct sim_buffer *reply, int type, const struct sim_buffer *text);

/* Both pick one of the two pairs below by the message's type. */
void sim_hex_parse(const struct sim_display *display, const struct sim_hex_message *message,
                   struct sim_request *request);
void sim_hex_answer(const struct sim_display *display, const struct sim_hex_message *message,
                    const struct sim_request *request, struct sim_buffer *answer);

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
