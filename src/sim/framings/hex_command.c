/* Power, saving, the asset tag, the clock, schedules, and the reads of text. */
#include "sim/framings/hex_message.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    COMMAND_DIGITS = 4,
    ASSET_SIZE = 32,
    CLOCK_FIELDS = 7,
    SCHEDULE_FIELDS = 7, /* after the program number */
    POWER_FIELDS = 2,
};

/* Reads pairs of hex digits. */
static bool parse_fields(const char *data, struct sim_buffer *fields)
{
    for (; *data != '\0'; data += 2) {
        const int field = sim_hex_value((const uint8_t *)data, 2);

        if (field < 0) {
            return false;
        }
        sim_put_byte(fields, field);
    }
    return true;
}

/* What is not written keeps its old content. */
static bool parse_asset(const struct sim_display *display, const char *data,
                        struct sim_request *request)
{
    struct sim_buffer text = {0};
    char *area = request->values[0].text;

    if (!display->traits.hex_text) {
        sim_put(&text, data, strlen(data));
    } else if (!parse_fields(data, &text)) {
        return false;
    }
    if (text.size == 0 || text.size > ASSET_SIZE) {
        return false;
    }
    snprintf(area, ASSET_SIZE + 1, "%-*s", ASSET_SIZE,
             display->states[request->first_row].value.text);
    for (size_t i = 0; i < text.size; i++) {
        if (!isprint(text.bytes[i])) {
            return false;
        }
        area[i] = (char)text.bytes[i];
    }
    return true;
}

/* The weekday is skipped: the display works it out. */
static void parse_clock(const uint8_t *fields, struct sim_request *request)
{
    snprintf(request->values[0].text, sizeof request->values[0].text, "%d-%02d-%02dT%02d:%02d",
             2000 + fields[0], fields[1], fields[2], fields[4], fields[5]);
    request->values[1].number = fields[6];
}

static void parse_schedule(const uint8_t *fields, struct sim_schedule *schedule)
{
    *schedule = (struct sim_schedule){
        .on = {fields[0], fields[1]},
        .off = {fields[2], fields[3]},
        .input = fields[4],
        .days = fields[5],
        .repeat = fields[6] & 3,
        .enabled = fields[6] >> 2,
        .tag = fields[SCHEDULE_FIELDS], /* the first spare field, or 0 */
    };
}

static bool parse_data(const struct sim_display *display, const char *data,
                       struct sim_request *request)
{
    const enum sim_type type = display->model->settings[request->first_row].type;
    const size_t spares = (size_t)display->model->schedule_spares;
    struct sim_buffer fields = {0};

    if (type == SIM_TEXT) {
        return parse_asset(display, data, request);
    }
    if (!parse_fields(data, &fields)) {
        return false;
    }
    if (type == SIM_CLOCK && fields.size == CLOCK_FIELDS) {
        parse_clock(fields.bytes, request);
    } else if (type == SIM_SCHEDULE && fields.size == SCHEDULE_FIELDS + spares) {
        parse_schedule(fields.bytes, &request->values[0].schedule);
    } else if (type == SIM_CHOICE && fields.size == POWER_FIELDS) {
        request->values[0].number = fields.bytes[0] << 8 | fields.bytes[1];
    } else {
        return false;
    }
    return true;
}

static bool is_text(const char *message, const char *text)
{
    return text != NULL && strcmp(message, text) == 0;
}

void sim_hex_parse_command(const struct sim_display *display, const char *message,
                           struct sim_request *request)
{
    const char *data = NULL;

    /* A whole match wins: the forced power off begins like any other power command. */
    for (int row = 0; (size_t)row < display->model->setting_count; row++) {
        const struct sim_setting *setting = &display->model->settings[row];
        const char *command = setting->set_text;
        const int rows = setting->type == SIM_CLOCK ? 2 : 1;
        const bool is_action = setting->type == SIM_ACTION;

        if (is_text(message, is_action ? command : setting->get_text)) {
            sim_request_rows(request, is_action, row, rows);
            return;
        }
        if (!is_action && command != NULL && strncmp(message, command, strlen(command)) == 0) {
            sim_request_rows(request, true, row, rows);
            data = message + strlen(command);
        }
    }
    if (data == NULL) {
        sim_reject_undefined(request, SIM_NOT_PARSED, "undefined command");
    } else if (!parse_data(display, data, request)) {
        sim_reject_malformed(request, "wrong data");
    }
}

static void put_text(struct sim_buffer *answer, const struct sim_display *display,
                     const struct sim_setting *setting, const char *text)
{
    const bool is_asset = setting->set_text != NULL;
    const bool is_codes = strcmp(setting->name, "self_diagnosis") == 0;
    char padded[SIM_MAX_TEXT + 1];

    snprintf(padded, is_asset ? ASSET_SIZE + 1 : sizeof padded, "%-*s", is_asset ? ASSET_SIZE : 0,
             text);
    for (const char *c = padded; *c != '\0'; c++) {
        if (setting->hex_text || (display->traits.hex_text && !is_codes)) {
            sim_put_text(answer, "%02X", (uint8_t)*c);
        } else {
            sim_put_byte(answer, *c);
        }
    }
}

static void put_clock(struct sim_buffer *answer, const char *text, int summer_time)
{
    struct tm date;

    sim_parse_clock(text, &date);
    sim_put_text(answer, "%02X%02X%02X%02X%02X%02X%02X", date.tm_year - 100, date.tm_mon + 1,
                 date.tm_mday, date.tm_wday, date.tm_hour, date.tm_min, (uint8_t)summer_time);
}

static void put_report(struct sim_buffer *answer, const struct sim_display *display, int row)
{
    const struct sim_setting *setting = &display->model->settings[row];
    const struct sim_value *value = &display->states[row].value;
    const struct sim_schedule *schedule = &value->schedule;

    sim_put_text(answer, "%s", setting->report_text);
    if (setting->type == SIM_TEXT) {
        put_text(answer, display, setting, value->text);
    } else if (setting->type == SIM_CLOCK) {
        put_clock(answer, value->text, display->states[row + 1].value.number);
    } else if (setting->type == SIM_SCHEDULE) {
        sim_put_text(answer, "%02X%02X%02X%02X%02X%02X%02X", schedule->on.hour, schedule->on.minute,
                     schedule->off.hour, schedule->off.minute, schedule->input, schedule->days,
                     schedule->enabled << 2 | schedule->repeat);
        for (int i = 0; i < display->model->schedule_spares; i++) {
            sim_put_text(answer, "%02X", i == 0 ? schedule->tag : 0);
        }
    } else {
        sim_put_text(answer, "%04X", value->number);
    }
}

void sim_hex_answer_command(const struct sim_display *display, const char *message,
                            const struct sim_request *request, struct sim_buffer *answer)
{
    const enum sim_type type = display->model->settings[request->first_row].type;
    const bool failed = request->status != SIM_DONE;

    if (request->is_write && type == SIM_CLOCK && display->traits.x4071) {
        /* The weekday comes back as 00. */
        sim_put_text(answer, "C312%02X%.6s00%s", failed, message + COMMAND_DIGITS,
                     message + COMMAND_DIGITS + 8);
    } else if (request->is_write && (type == SIM_CLOCK || type == SIM_SCHEDULE)) {
        sim_put_text(answer, "C3%.2s%02X%s", message + 2, failed, message + COMMAND_DIGITS);
    } else if (request->is_write) {
        sim_put_text(answer, "%02X%s", failed, message);
    } else if (!failed) {
        put_report(answer, display, request->first_row);
    } else if (request->first_row == SIM_POWER) {
        sim_put_text(answer, "0201D60000040000"); /* the only read with a result code */
    }
}
