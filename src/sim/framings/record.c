#include "sim/framings/record.h"

#include <string.h>

enum {
    SCHEDULE_SIZE = 8 /* with its tag */
};

static bool equals(struct sim_data data, const struct sim_bytes *fixed)
{
    return data.size == fixed->size && memcmp(data.bytes, fixed->bytes, data.size) == 0;
}

static size_t schedule_size(const struct sim_display *display)
{
    return display->traits.untagged_schedules ? SCHEDULE_SIZE - 1 : SCHEDULE_SIZE;
}

static void parse_schedule(const struct sim_model *model, struct sim_data record,
                           struct sim_schedule *schedule)
{
    const uint8_t *data = record.bytes;
    const bool bit_0 = (data[6] & 1) != 0;

    *schedule = (struct sim_schedule){
        .enabled = data[0] & 0x0F,
        .on = {data[1], data[2]},
        .off = {data[3], data[4]},
        .input = data[5],
        .days = data[6] >> 1,
        .repeat = bit_0 == model->day_bit_0_is_weekly ? SIM_WEEKLY : SIM_ONCE,
        .tag = record.size == SCHEDULE_SIZE ? data[7] : 0,
    };
}

static void parse_fields(const struct sim_display *display, int row, struct sim_data data,
                         struct sim_request *request)
{
    const struct sim_model *model = display->model;
    const struct sim_setting *setting = &model->settings[row];
    const bool bare_action = setting->type == SIM_ACTION && setting->options == NULL;
    const int present = sim_record_present(display, row);
    const int rows = present > 0 ? present : sim_record_size(display, row);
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
    if (!equals((struct sim_data){data.bytes + fields, data.size - fields}, &setting->set_tail)) {
        /* An example in the VA manual has a wrong filler too, so a setting is taken regardless. */
        sim_reject_undefined(request, bare_action ? SIM_REFUSED : SIM_DONE, "wrong fixed bytes");
    }
}

void sim_record_parse(const struct sim_display *display, int command, struct sim_data data,
                      struct sim_request *request)
{
    const struct sim_model *model = display->model;
    bool known = false;

    for (int row = 0; command != SIM_STATUS_COMMAND && (size_t)row < model->setting_count; row++) {
        const struct sim_setting *setting = &model->settings[row];

        known = known || setting->get == command || setting->set == command;
        if (setting->get == command && equals(data, &setting->get_tail)) {
            const int present = sim_record_present(display, row);

            sim_request_rows(request, false, row, present > 0 ? present : 1);
            return;
        }
        if (setting->set == command && setting->type != SIM_SCHEDULE) {
            parse_fields(display, row, data, request);
            return;
        }
        if (setting->set == command && data.size == schedule_size(display) &&
            data.bytes[0] >> 4 == setting->get_tail.bytes[0]) {
            sim_request_rows(request, true, row, 1);
            parse_schedule(model, data, &request->values[0].schedule);
            return;
        }
    }
    sim_reject_undefined(request,
                         known && model->unlisted_is_parse_error ? SIM_NOT_PARSED : SIM_REFUSED,
                         known ? "undefined data" : "undefined command");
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

void sim_record_report(struct sim_buffer *data, const struct sim_display *display,
                       const struct sim_request *request)
{
    const struct sim_setting *setting = &display->model->settings[request->first_row];
    const struct sim_state *states = &display->states[request->first_row];

    if (setting->type == SIM_TEXT) {
        sim_put_text(data, "%s", states->value.text);
    } else if (setting->type == SIM_SCHEDULE) {
        put_schedule(data, display->model, &states->value.schedule);
        sim_cut(data, schedule_size(display));
    } else {
        for (int i = 0; i < request->row_count; i++) {
            if (setting[i].wide) {
                sim_put_byte(data, states[i].value.number >> 8);
            }
            sim_put_byte(data, states[i].value.number);
        }
    }
    sim_put(data, setting->report_tail.bytes, setting->report_tail.size);
}
