#include "sim/framings/hex_message.h"

#include <string.h>

/* Places are counted from the end of the head. */
enum {
    STX = 0x02,
    ETX = 0x03,
    TYPE_AT = 1,
    LENGTH_AT = 2,
    STX_AT = 4,
    TRAILER_SIZE = 2,
};

enum sim_scan sim_hex_scan(const uint8_t *bytes, size_t size, size_t head_size, size_t *frame_size)
{
    if (size < head_size + STX_AT) {
        return SIM_INCOMPLETE;
    }
    const int length = sim_hex_value(bytes + head_size + LENGTH_AT, 2);
    if (length < 2) {
        return SIM_STRAY_BYTE;
    }
    *frame_size = head_size + STX_AT + (size_t)length + TRAILER_SIZE;
    return size < *frame_size ? SIM_INCOMPLETE : SIM_FRAME;
}

const char *sim_hex_read(const struct sim_request *request, size_t head_size,
                         struct sim_hex_message *message)
{
    const uint8_t *body = request->frame + head_size;
    const uint8_t *text = body + STX_AT + 1;
    const uint8_t *trailer = request->frame + request->size - TRAILER_SIZE;
    const size_t size = (size_t)(trailer - 1 - text);

    *message = (struct sim_hex_message){.type = body[TYPE_AT]};
    memcpy(message->text, text, size);
    if (body[0] != '0' || body[STX_AT] != STX || trailer[-1] != ETX || trailer[1] != '\r' ||
        strlen(message->text) != size) {
        return "wrong fixed byte";
    }
    return sim_xor(request->frame + 1, request->size - 2) == 0 ? NULL : "wrong check code";
}

void sim_hex_put(struct sim_buffer *reply, int type, const struct sim_buffer *text)
{
    sim_put_text(reply, "%c%02zX%c", type, text->size + 2, STX);
    sim_put(reply, text->bytes, text->size);
    sim_put_byte(reply, ETX);
    sim_put_byte(reply, sim_xor(reply->bytes + 1, reply->size - 1));
    sim_put_byte(reply, '\r');
}

void sim_hex_parse(const struct sim_display *display, const struct sim_hex_message *message,
                   struct sim_request *request)
{
    if (message->type == SIM_HEX_COMMAND) {
        sim_hex_parse_command(display, message->text, request);
    } else if (message->type == SIM_HEX_GET || message->type == SIM_HEX_SET) {
        sim_hex_parse_parameter(display, message->text, message->type == SIM_HEX_SET, request);
    } else {
        sim_reject_malformed(request, "undefined message type");
    }
}

void sim_hex_answer(const struct sim_display *display, const struct sim_hex_message *message,
                    const struct sim_request *request, struct sim_buffer *answer)
{
    if (message->type == SIM_HEX_COMMAND) {
        sim_hex_answer_command(display, message->text, request, answer);
    } else {
        sim_hex_answer_parameter(display, message->text, request, answer);
    }
}
