/*
 * AG Neovo VA, QM and IFP.
 *
 *   request  A6 id 00 00 00 length 01 command data.. xor
 *   reply    21 id 00 00    length 01 command data.. xor
 *
 * The length counts from the 01 through the checksum.
 */
#include "sim/framing.h"

#include <string.h>

enum {
    REQUEST_START = 0xA6,
    REPLY_START = 0x21,
    CONTROL = 0x01,
    STATUS_COMMAND = 0x00,
    LENGTH_AT = 5,
    COMMAND_AT = 7,
    DATA_AT = 8,
    MIN_LENGTH = 3,
    MAX_LENGTH = 39,
    SCHEDULE_SIZE = 8,
};

struct data {
    const uint8_t *bytes;
    size_t size;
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

static bool equals(struct data data, const struct sim_bytes *fixed)
{
    return data.size == fixed->size && memcmp(data.bytes, fixed->bytes, data.size) == 0;
}

/* Neighbouring rows with the same codes travel together, one byte each. */
static int record_rows(const struct sim_model *model, int first)
{
    const struct sim_setting *record = &model->settings[first];
    int count = 1;

    while ((record->type == SIM_NUMBER || record->type == SIM_CHOICE) &&
           (size_t)first + (size_t)count < model->setting_count &&
           record[count].get == record->get && record[count].set == record->set) {
        count++;
    }
    return count;
}

static void parse_schedule(const struct sim_model *model, const uint8_t *data,
                           struct sim_schedule *schedule)
{
    const bool bit_0 = (data[6] & 1) != 0;

    *schedule = (struct sim_schedule){
        .enabled = data[0] & 0x0F,
        .on = {data[1], data[2]},
        .off = {data[3], data[4]},
        .input = data[5],
        .days = data[6] >> 1,
        .repeat = bit_0 == model->day_bit_0_is_weekly ? SIM_WEEKLY : SIM_ONCE,
        .tag = data[7],
    };
}

static void parse_fields(const struct sim_display *display, int row, struct data data,
                         struct sim_request *request)
{
    const struct sim_model *model = display->model;
    const struct sim_setting *setting = &model->settings[row];
    const bool bare_action = setting->type == SIM_ACTION && setting->options == NULL;
    const int rows = record_rows(model, row);
    size_t fields = bare_action ? 0 : (size_t)rows;

    /* A display that reports fewer fields than its manual has takes as many back. */
    if (data.size > 0 && data.size < fields && !model->needs_whole_records &&
        (display->states[row].short_reports >> data.size & 1U) != 0) {
        fields = data.size;
    }
    if (data.size != fields + setting->set_tail.size) {
        sim_reject_malformed(request, "wrong number of data bytes");
        return;
    }
    sim_request_rows(request, true, row, bare_action ? 1 : (int)fields);
    for (size_t i = 0; i < fields; i++) {
        request->values[i].number = data.bytes[i];
    }
    if (!equals((struct data){data.bytes + fields, data.size - fields}, &setting->set_tail)) {
        /* An example in the VA manual has a wrong filler too, so a setting is taken regardless. */
        sim_reject_undefined(request, bare_action ? SIM_REFUSED : SIM_DONE, "wrong fixed bytes");
    }
}

static void parse_command(const struct sim_display *display, struct sim_request *request)
{
    const struct sim_model *model = display->model;
    const int command = request->frame[COMMAND_AT];
    const struct data data = {request->frame + DATA_AT, request->size - DATA_AT - 1};
    bool known = false;

    for (int row = 0; command != STATUS_COMMAND && (size_t)row < model->setting_count; row++) {
        const struct sim_setting *setting = &model->settings[row];

        known = known || setting->get == command || setting->set == command;
        if (setting->get == command && equals(data, &setting->get_tail)) {
            sim_request_rows(request, false, row, record_rows(model, row));
            return;
        }
        if (setting->set == command && setting->type != SIM_SCHEDULE) {
            parse_fields(display, row, data, request);
            return;
        }
        if (setting->set == command && data.size == SCHEDULE_SIZE &&
            data.bytes[0] >> 4 == setting->get_tail.bytes[0]) {
            sim_request_rows(request, true, row, 1);
            parse_schedule(model, data.bytes, &request->values[0].schedule);
            return;
        }
    }
    sim_reject_undefined(request,
                         known && model->unlisted_is_parse_error ? SIM_NOT_PARSED : SIM_REFUSED,
                         known ? "undefined data" : "undefined command");
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const uint8_t *frame = request->frame;

    if (sim_xor(frame, request->size) != 0) {
        sim_reject_malformed(request, "wrong checksum");
    } else if (frame[2] != 0 || frame[3] != 0 || frame[4] != 0 || frame[LENGTH_AT + 1] != CONTROL) {
        sim_reject_malformed(request, "wrong header");
    } else {
        parse_command(display, request);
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

static void put_schedule(struct sim_buffer *data, const struct sim_model *model,
                         const struct sim_schedule *schedule)
{
    const bool bit_0 = (schedule->repeat != SIM_ONCE) == model->day_bit_0_is_weekly;
    const uint8_t bytes[SCHEDULE_SIZE] = {
        schedule->enabled,
        schedule->on.hour,
        schedule->on.minute,
        schedule->off.hour,
        schedule->off.minute,
        schedule->input,
        (uint8_t)(schedule->days << 1 | bit_0),
        schedule->tag,
    };

    sim_put(data, bytes, sizeof bytes);
}

static void put_report_data(struct sim_buffer *data, const struct sim_display *display,
                            const struct sim_request *request)
{
    const struct sim_setting *setting = &display->model->settings[request->first_row];
    const struct sim_state *states = &display->states[request->first_row];

    if (setting->type == SIM_TEXT) {
        sim_put_text(data, "%s", states->value.text);
    } else if (setting->type == SIM_SCHEDULE) {
        put_schedule(data, display->model, &states->value.schedule);
    } else {
        for (int i = 0; i < request->row_count; i++) {
            sim_put_byte(data, states[i].value.number);
        }
    }
    sim_put(data, setting->report_tail.bytes, setting->report_tail.size);
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const int command = request->frame[COMMAND_AT];

    if (request->status != SIM_DONE) {
        put_status(reply, answer.id, STATUS_COMMAND, request->status);
    } else if (request->is_write) {
        const bool with_code = display->model->acks_with_set_code && !display->traits.generic_ack;

        put_status(reply, answer.id, with_code ? command : STATUS_COMMAND, SIM_DONE);
    } else {
        struct sim_buffer data = {0};

        if (display->traits.status_before_report) {
            put_status(reply, answer.id, STATUS_COMMAND, SIM_DONE);
        }
        put_report_data(&data, display, request);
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
