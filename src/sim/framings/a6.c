/*
 * AG Neovo VA, QM and IFP, and iiyama ProLite.
 *
 *   request  A6 id 00 00 00 length 01 command data.. xor
 *   reply    21 id 00 00    length 01 command data.. xor
 *
 * The length counts from the 01 through the checksum.
 */
#include "sim/framings/record.h"

enum {
    REQUEST_START = 0xA6,
    REPLY_START = 0x21,
    CONTROL = 0x01,
    LENGTH_AT = 5,
    COMMAND_AT = 7,
    DATA_AT = 8,
    MIN_LENGTH = 3,
    MAX_LENGTH = 39,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != REQUEST_START) {
        return SIM_STRAY_BYTE;
    }
    if (size <= LENGTH_AT) {
        return SIM_INCOMPLETE;
    }
    if (bytes[LENGTH_AT] < MIN_LENGTH || bytes[LENGTH_AT] > MAX_LENGTH) {
        return SIM_STRAY_BYTE;
    }
    *frame_size = LENGTH_AT + 1U + bytes[LENGTH_AT];
    return size < *frame_size ? SIM_INCOMPLETE : SIM_FRAME;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)display;
    return frame[1] == 0 ? SIM_BROADCAST : frame[1];
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const uint8_t *frame = request->frame;

    if (sim_xor(frame, request->size) != 0) {
        sim_reject_malformed(request, "wrong checksum");
    } else if (frame[2] != 0 || frame[3] != 0 || frame[4] != 0 || frame[LENGTH_AT + 1] != CONTROL) {
        sim_reject_malformed(request, "wrong header");
    } else {
        sim_record_parse(display, frame[COMMAND_AT],
                         (struct sim_data){frame + DATA_AT, request->size - DATA_AT - 1}, request);
    }
}

static void put_frame(struct sim_buffer *reply, int id, int command, const uint8_t *data,
                      size_t size)
{
    const uint8_t header[] = {REPLY_START, (uint8_t)id,     0, 0, (uint8_t)(MIN_LENGTH + size),
                              CONTROL,     (uint8_t)command};

    sim_put(reply, header, sizeof header);
    sim_put(reply, data, size);
    sim_put_byte(reply, sim_xor(header, sizeof header) ^ sim_xor(data, size));
}

static void put_status(struct sim_buffer *reply, int id, int command, int status)
{
    put_frame(reply, id, command, &(uint8_t){(uint8_t)status}, 1);
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const int command = request->frame[COMMAND_AT];

    if (request->status != SIM_DONE) {
        const enum sim_status status =
            request->status > SIM_NOT_PARSED ? SIM_REFUSED : request->status;

        put_status(reply, answer.id, SIM_STATUS_COMMAND,
                   request->refusal_code != 0 ? request->refusal_code : (int)status);
    } else if (request->is_write) {
        const bool with_code = display->model->acks_with_set_code && !display->traits.generic_ack;

        put_status(reply, answer.id, with_code ? command : SIM_STATUS_COMMAND, SIM_DONE);
    } else {
        struct sim_buffer data = {0};

        if (display->traits.status_before_report) {
            put_status(reply, answer.id, SIM_STATUS_COMMAND, SIM_DONE);
        }
        sim_record_report(&data, display, request);
        sim_cut(&data, answer.data_limit);
        put_frame(reply, answer.id, command, data.bytes, data.size);
    }
}

const struct sim_framing sim_a6 = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 100, /* the manuals give none */
    .check_from_end = 1,
};
