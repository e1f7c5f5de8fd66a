/*
 * The messages of iiyama's extended commands and of NEC's external control, which differ only in
 * the frame around them:
 *
 *   type length(2) STX message ETX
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
};

/* False for a raw message of another form. */
bool hex_message_put(struct wire *wire, const struct query *query);

/* Judges a message from the display that was asked. The NULL message is a parse error. */
enum verdict hex_message_judge(const struct query *query, struct hex_message message,
                               struct reply *reply);

#endif
