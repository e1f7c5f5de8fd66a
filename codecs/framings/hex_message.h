/*
 * The messages of iiyama's extended commands and of NEC's external control, which differ only in
 * the header before them:
 *
 *   type length(2) STX message ETX bcc CR
 *
 * length counts STX through ETX, and like the message it is hex pairs. bcc is the XOR from the
 * header's second byte through ETX. It can be any byte, so only length ends a frame.
 *
 * A parameter is read with type C and written with E; the replies, D and F, hold
 *
 *   result page opcode kind maximum(2) value(2)
 *
 * Everything else is a command of type A, whose reply B has a form of its own. A raw message is
 * its type and then hex pairs, such as "C 00 10".
 */
#ifndef CODECS_FRAMINGS_HEX_MESSAGE_H
#define CODECS_FRAMINGS_HEX_MESSAGE_H

#include "codecs/framings/wire.h"

enum {
    SOH = 0x01,
    STX = 0x02,
    ETX = 0x03,
};

struct hex_message {
    uint8_t type;
    const uint8_t *text; /* between STX and ETX */
    size_t size;
    uint8_t bcc;
    bool bcc_is_right;
};

/* Reads power. */
extern const struct message hex_message_probe;

/* Completes a frame behind its header. Returns its size, or 0 if the query does not fit. */
size_t hex_message_finish(struct wire *wire, const struct query *query);

/* Takes the message out of a frame whose type stands at bytes[at_type]. VERDICT_OK says only that
 * the frame has the right shape. */
enum verdict hex_message_unwrap(const uint8_t *bytes, size_t size, size_t at_type,
                                struct reply *reply, struct hex_message *body);

/* Judges a message from the display that was asked. The NULL message is a parse error. */
enum verdict hex_message_judge(const struct query *query, struct hex_message body,
                               struct reply *reply);

#endif
