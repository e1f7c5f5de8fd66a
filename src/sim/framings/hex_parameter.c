/*
 *   get     page opcode
 *   set     page opcode value(4)
 *   answer  result page opcode kind max(4) value(4)
 */
#include "sim/framings/hex_message.h"

#include <string.h>

enum {
    CODE_DIGITS = 4,
    VALUE_DIGITS = 4,
    PAGE_2 = 0x02,
    SENSOR_SELECTOR = 0x0279,
    RUNNING_MINUTES = 17, /* beside the hours, which take the place of the maximum */
};

static int find_row(const struct sim_display *display, int code, bool is_write)
{
    for (int row = 0; code != 0 && (size_t)row < display->model->setting_count; row++) {
        const struct sim_setting *setting = &display->model->settings[row];

        if ((is_write ? setting->set : setting->get) == code) {
            const bool selected = row > 0 && setting[-1].is_selector;

            return selected ? row - 1 + display->states[row - 1].value.number : row;
        }
    }
    return SIM_NO_ROW;
}

/* Between the table's codes and an X4071's. pip_mode is one lower there, and French and German
 * change places. */
static int translate(const struct sim_display *display, int row, int code, bool to_wire)
{
    if (display->traits.x4071 && sim_row_is(display, row, "pip_mode")) {
        return to_wire ? code - 1 : code + 1;
    }
    const bool swapped = display->traits.x4071 && sim_row_is(display, row, "language");
    return swapped && (code == 2 || code == 3) ? 5 - code : code;
}

void sim_hex_parse_parameter(const struct sim_display *display, const char *message, bool is_write,
                             struct sim_request *request)
{
    const uint8_t *digits = (const uint8_t *)message;

    if (strlen(message) != (is_write ? CODE_DIGITS + VALUE_DIGITS : CODE_DIGITS)) {
        sim_reject_malformed(request, "wrong message length");
        return;
    }
    const int code = sim_hex_value(digits, CODE_DIGITS);
    const int value = is_write ? sim_hex_value(digits + CODE_DIGITS, VALUE_DIGITS) : 0;
    if (code < 0 || value < 0) {
        sim_reject_malformed(request, "not upper-case hex");
        return;
    }

    const bool shifted = display->traits.low_page_2 && code >> 8 == PAGE_2;
    const int row = find_row(display, shifted ? code + 1 : code, is_write);
    request->is_write = is_write;
    request->values[0].number = value;
    if (row == SIM_NO_ROW) {
        sim_reject_undefined(request, display->traits.x4071 ? SIM_NOT_PARSED : SIM_REFUSED,
                             "undefined operation code");
        return;
    }
    request->values[0].number = translate(display, row, value, false);
    if (display->traits.x4071 && (code == SENSOR_SELECTOR || sim_display_lacks(display, row))) {
        request->status = SIM_NOT_PARSED;
    }
    sim_request_rows(request, is_write, row, 1);
    if (shifted && is_write && !display->model->settings[row].is_selector) {
        /* It lands on whatever has that code here, as it would on a real display. */
        sim_reject_undefined(request, SIM_DONE, "page 02 write to a display with other codes");
    }
}

/* A selector's maximum is the number of sensors that this unit has. */
static int choices_of(const struct sim_display *display, int selector)
{
    return sim_record_present(display, selector + 1);
}

void sim_hex_answer_parameter(const struct sim_display *display, const char *message,
                              const struct sim_request *request, struct sim_buffer *answer)
{
    bool momentary = false;
    int max = 0;
    int value = request->values[0].number;

    if (request->row_count > 0) {
        const struct sim_setting *setting = &display->model->settings[request->first_row];
        const struct sim_state *state = &display->states[request->first_row];

        momentary = setting->type == SIM_ACTION;
        if (request->is_write) {
            max = setting->is_selector ? choices_of(display, request->first_row) : state->max;
        } else if (request->status == SIM_DONE) {
            max = setting->reported_as_max ? state->value.number : state->max;
            value = setting->reported_as_max ? RUNNING_MINUTES
                                             : sim_display_reported(display, request->first_row);
        }
        value = translate(display, request->first_row, value, true);
    }
    sim_put_text(answer, "%02X%.4s%02X%04X%04X", request->status != SIM_DONE, message, momentary,
                 (uint16_t)max, (uint16_t)value);
}
