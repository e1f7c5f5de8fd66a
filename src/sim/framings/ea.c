/*
 * AG Neovo VW-55H2.
 *
 *   EA length id type command value 0D      type: 73 set, 67 get, 20 report
 *
 * The manual knows no reply to a set, and none to a request that fails.
 */
#include "sim/framing.h"

enum {
    START = 0xEA,
    END = 0x0D,
    FRAME_SIZE = 7,
    BROADCAST_ID = 0xFD,
    TYPE_SET = 0x73,
    TYPE_GET = 0x67,
    TYPE_REPORT = 0x20,
    ID_AT = 2,
    TYPE_AT = 3,
    COMMAND_AT = 4,
    VALUE_AT = 5,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != START || (size > 1 && bytes[1] != FRAME_SIZE)) {
        return SIM_STRAY_BYTE;
    }
    if (size < FRAME_SIZE) {
        return SIM_INCOMPLETE;
    }
    *frame_size = FRAME_SIZE;
    return bytes[FRAME_SIZE - 1] == END ? SIM_FRAME : SIM_STRAY_BYTE;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)display;
    return frame[ID_AT] == BROADCAST_ID ? SIM_BROADCAST : frame[ID_AT];
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const int type = request->frame[TYPE_AT];
    const int command = request->frame[COMMAND_AT];
    const int value = request->frame[VALUE_AT];

    for (int row = 0; command != 0 && (size_t)row < display->model->setting_count; row++) {
        const struct sim_setting *setting = &display->model->settings[row];
        const bool is_option =
            setting->option_is_code && value == 0 && sim_option_by_code(setting, command) != NULL;

        if (type == TYPE_GET && setting->get == command && value == 0) {
            sim_request_rows(request, false, row, 1);
            return;
        }
        if (type == TYPE_SET && (setting->set == command || is_option)) {
            sim_request_rows(request, true, row, 1);
            request->values[0].number = is_option ? command : value;
            return;
        }
    }
    sim_reject_undefined(request, SIM_REFUSED, "undefined command");
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    if (request->status != SIM_DONE || request->is_write) {
        return;
    }
    const bool with_value = answer.data_limit > 0;
    const uint8_t header[] = {START, with_value ? FRAME_SIZE : FRAME_SIZE - 1, (uint8_t)answer.id,
                              TYPE_REPORT, request->frame[COMMAND_AT]};

    sim_put(reply, header, sizeof header);
    if (with_value) {
        sim_put_byte(reply, display->states[request->first_row].value.number);
    }
    sim_put_byte(reply, END);
}

const struct sim_framing sim_ea = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 100, /* the manual gives none */
    .check_from_end = 1,
};
