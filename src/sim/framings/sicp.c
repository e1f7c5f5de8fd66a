/*
 * Philips' SICP, from version 1.88 on.
 *
 *   request, report  size id group command data.. xor
 *   status           06   id group 00      status xor
 *
 * The size counts the whole frame, and there is no start byte.
 */
#include "sim/framings/record.h"

#include <string.h>

enum {
    ID_AT = 1,
    GROUP_AT = 2,
    COMMAND_AT = 3,
    DATA_AT = 4,
    MIN_SIZE = 5,
    MAX_SIZE = 41,
    OWN_GROUP = 1,

    ACK = 0x06,
    NACK = 0x15,
    NAV = 0x18,

    SET_TILING = 0x22,
    SET_VIDEO = 0x32,
    SET_VOLUME = 0x44,
    PRESS_KEY = 0xFE,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] < MIN_SIZE || bytes[0] > MAX_SIZE) {
        return SIM_STRAY_BYTE;
    }
    *frame_size = bytes[0];
    return size < *frame_size ? SIM_INCOMPLETE : SIM_FRAME;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)display;
    if (frame[GROUP_AT] != 0) {
        return frame[GROUP_AT] == OWN_GROUP ? SIM_BROADCAST : SIM_NOBODY;
    }
    return frame[ID_AT] == 0 ? SIM_BROADCAST : frame[ID_AT];
}

/* Versions are written as "2.10" or "V2.03". */
static bool is_at_least(const struct sim_display *display, const char *version)
{
    const char *own = sim_display_value(display, "protocol_version")->text;

    return strcmp(own + strspn(own, "Vv"), version) >= 0;
}

static bool means_keep(const struct sim_display *display, int command, int field, int value)
{
    if (command == SET_TILING) {
        return field > 0 && value == (field == 1 ? 0x02 : 0x00);
    }
    return (command == SET_VIDEO || command == SET_VOLUME) && value == 0xFF &&
           is_at_least(display, "2.09");
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const int command = request->frame[COMMAND_AT];

    if (sim_xor(request->frame, request->size) != 0) {
        sim_reject_malformed(request, "wrong checksum");
        return;
    }
    if (command == PRESS_KEY && !is_at_least(display, "2.10")) {
        sim_reject_undefined(request, SIM_REFUSED, "before 2.10, FE calibrates colours");
        return;
    }
    sim_record_parse(display, command,
                     (struct sim_data){request->frame + DATA_AT, request->size - MIN_SIZE},
                     request);
    for (int i = 0; request->is_write && i < request->row_count; i++) {
        if (means_keep(display, command, i, request->values[i].number)) {
            request->values[i] = display->states[request->first_row + i].value;
        }
    }
}

static int status_of(const struct sim_display *display, const struct sim_request *request)
{
    if (request->status == SIM_DONE) {
        return ACK;
    }
    if (request->refusal_code != 0) {
        return request->refusal_code;
    }
    if (display->traits.nack_for_lacking) {
        return request->status == SIM_LACKING && sim_display_is_on(display) ? NACK : NAV;
    }
    return request->status == SIM_NOT_PARSED ? NACK : NAV;
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const bool is_report = request->status == SIM_DONE && !request->is_write;
    struct sim_buffer data = {0};

    if (is_report) {
        sim_record_report(&data, display, request);
        sim_cut(&data, answer.data_limit);
    } else {
        sim_put_byte(&data, status_of(display, request));
    }
    const uint8_t header[] = {(uint8_t)(MIN_SIZE + data.size), (uint8_t)answer.id,
                              (uint8_t)display->traits.reply_group,
                              is_report ? request->frame[COMMAND_AT] : SIM_STATUS_COMMAND};
    sim_put(reply, header, sizeof header);
    sim_put(reply, data.bytes, data.size);
    sim_put_byte(reply, sim_xor(reply->bytes, reply->size));
}

const struct sim_framing sim_sicp = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 100, /* the manual gives none */
    .check_from_end = 1,
};
