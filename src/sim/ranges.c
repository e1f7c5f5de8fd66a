/* A record may carry a field back as it was read, even if that value could not be chosen anew. */
#include "sim/ranges.h"

enum {
    ALL_DAYS = 0x7F
};

static bool is_listed(const struct sim_setting *setting, int code)
{
    const struct sim_option *option = sim_option_by_code(setting, code);

    return option != NULL && !option->reported_only;
}

static bool time_is_valid(struct sim_time time, struct sim_time old)
{
    return (time.hour < SIM_NO_HOUR && time.minute < SIM_NO_MINUTE) ||
           (time.hour == SIM_NO_HOUR && time.minute == SIM_NO_MINUTE) ||
           (time.hour == old.hour && time.minute == old.minute);
}

static bool schedule_is_valid(const struct sim_display *display, int row,
                              const struct sim_schedule *schedule)
{
    const struct sim_schedule *old = &display->states[row].value.schedule;

    return schedule->enabled <= 1 && schedule->days <= ALL_DAYS &&
           time_is_valid(schedule->on, old->on) && time_is_valid(schedule->off, old->off) &&
           (schedule->input == old->input ||
            is_listed(&display->model->settings[row], schedule->input)) &&
           (schedule->tag == old->tag || schedule->tag <= display->model->max_schedule_tag);
}

static enum sim_status check_value(const struct sim_display *display, int row,
                                   const struct sim_value *value)
{
    const struct sim_setting *setting = &display->model->settings[row];
    const enum sim_status unlisted =
        display->model->unlisted_is_parse_error ? SIM_NOT_PARSED : SIM_REFUSED;
    struct tm date;

    if (setting->type == SIM_SCHEDULE) {
        return schedule_is_valid(display, row, &value->schedule) ? SIM_DONE : unlisted;
    }
    if (setting->type == SIM_CLOCK) {
        return sim_parse_clock(value->text, &date) ? SIM_DONE : unlisted;
    }
    if (setting->options != NULL) {
        return is_listed(setting, value->number) ? SIM_DONE : unlisted;
    }
    if (value->number > display->states[row].max) {
        return SIM_TOO_HIGH;
    }
    if (value->number < setting->min) {
        const bool is_exception =
            value->number == 0 ? setting->zero_too : value->number == setting->lone_value;

        return is_exception ? SIM_DONE : SIM_TOO_LOW;
    }
    return setting->step == 0 || (value->number - setting->min) % setting->step == 0 ? SIM_DONE
                                                                                     : unlisted;
}

void sim_check_ranges(const struct sim_display *display, struct sim_request *request)
{
    for (int i = 0; i < request->row_count; i++) {
        const int row = request->first_row + i;
        const struct sim_value *value = &request->values[i];
        const bool carried_back =
            request->row_count > 1 && sim_value_equal(value, &display->states[row].value);
        const enum sim_status status = carried_back ? SIM_DONE : check_value(display, row, value);

        if (status != SIM_DONE) {
            sim_reject_undefined(request, status, "undefined value");
            return;
        }
    }
}
