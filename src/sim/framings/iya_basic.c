/*
 * iiyama's basic commands, section 4.1 of its manual.
 *
 *   "1048" function data CR
 *
 * An operation is answered by its echo, a read by its echo with data, and a bad command not at all.
 */
#include "sim/framing.h"

#include <stdlib.h>
#include <string.h>

#define ADDRESS "1048"

enum {
    ADDRESS_SIZE = sizeof ADDRESS - 1,
    ADDRESS_NUMBER = 1048,
    MAX_FRAME = 16,
    NUMBER_DIGITS = 3,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (memcmp(bytes, ADDRESS, size < ADDRESS_SIZE ? size : ADDRESS_SIZE) != 0) {
        return SIM_STRAY_BYTE;
    }
    const uint8_t *end = memchr(bytes, '\r', size < MAX_FRAME ? size : MAX_FRAME);
    if (end == NULL) {
        return size < MAX_FRAME ? SIM_INCOMPLETE : SIM_STRAY_BYTE;
    }
    *frame_size = (size_t)(end - bytes) + 1;
    return SIM_FRAME;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)frame;
    return display->id;
}

static bool parse_data(const struct sim_setting *setting, const char *data, int *number)
{
    const size_t size = strlen(data);

    if (setting->type == SIM_NUMBER) {
        return size == NUMBER_DIGITS && strspn(data, "0123456789") == size &&
               sim_parse_int(data, 0, 999, number);
    }
    if (setting->options == NULL) {
        return size == 0;
    }
    if (size == 0 || size > 2) {
        return false;
    }
    *number = size == 1 ? (uint8_t)data[0] : (uint8_t)data[0] << 8 | (uint8_t)data[1];
    return sim_option_by_code(setting, *number) != NULL;
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const size_t size = request->size - ADDRESS_SIZE - 1;
    char text[MAX_FRAME] = "";

    memcpy(text, request->frame + ADDRESS_SIZE, size);
    if (strlen(text) != size) {
        sim_reject_malformed(request, "NUL in a command");
        return;
    }
    if (strcmp(text, "!") == 0 || strcmp(text, "\"") == 0) {
        sim_request_rows(request, true, SIM_POWER, 1);
        request->values[0] = sim_display_power(display, text[0] == '!');
        return;
    }
    for (int row = 0; (size_t)row < display->model->setting_count; row++) {
        const struct sim_setting *setting = &display->model->settings[row];
        const char *function = setting->set_text;
        int number = 0;

        if (setting->get_text != NULL && strcmp(text, setting->get_text) == 0) {
            sim_request_rows(request, false, row, 1);
            return;
        }
        if (function != NULL && strncmp(text, function, strlen(function)) == 0 &&
            parse_data(setting, text + strlen(function), &number)) {
            sim_request_rows(request, true, row, 1);
            request->values[0].number = number;
            return;
        }
    }
    sim_reject_undefined(request, SIM_REFUSED, "undefined command");
}

static void put_data(struct sim_buffer *reply, const struct sim_setting *setting, int number)
{
    if (setting->type == SIM_CHOICE) {
        if (number > UINT8_MAX) {
            sim_put_byte(reply, number >> 8);
        }
        sim_put_byte(reply, number);
    } else if (setting->min < 0) {
        /* The manual's hex for "+25" has a space after the sign. */
        sim_put_text(reply, "%c%3d", number < 0 ? '-' : '+', abs(number));
    } else {
        sim_put_text(reply, "%03d", number);
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    if (request->status != SIM_DONE) {
        return;
    }
    /* With no ID in the protocol, a wrong one shows as another address. */
    sim_put_text(reply, "%d", ADDRESS_NUMBER + answer.id - display->id);
    sim_put(reply, request->frame + ADDRESS_SIZE, request->size - ADDRESS_SIZE - 1);
    if (!request->is_write) {
        const int row = request->first_row;
        struct sim_buffer data = {0};

        put_data(&data, &display->model->settings[row], display->states[row].value.number);
        sim_cut(&data, answer.data_limit);
        sim_put(reply, data.bytes, data.size);
    }
    sim_put_byte(reply, '\r');
}

const struct sim_framing sim_iya_basic = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 10,
    .check_from_end = 1,
};
