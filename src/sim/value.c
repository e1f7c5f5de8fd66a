#include "sim/value.h"

#include "base/array.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define UNKNOWN_PREFIX "unknown_0x"

static const char *const day_names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
static const char *const repeat_names[] = {"once", "daily", "weekly", "daily"};
static const char *const enabled_names[] = {"disabled", "enabled"};

static bool parse_in_base(const char *text, int base, int min, int max, int *number)
{
    char *end = NULL;
    const long long parsed = strtoll(text, &end, base);

    if (end == text || *end != '\0' || parsed < min || parsed > max) {
        return false;
    }
    *number = (int)parsed;
    return true;
}

bool sim_parse_int(const char *text, int min, int max, int *number)
{
    return parse_in_base(text, 10, min, max, number);
}

bool sim_parse_clock(const char *text, struct tm *date)
{
    *date = (struct tm){0};
    const char *end = strptime(text, "%Y-%m-%dT%H:%M", date);

    if (end == NULL || *end != '\0' || date->tm_year < 100 || date->tm_year > 199) {
        return false;
    }
    const int day = date->tm_mday;
    timegm(date); /* carries 30 February over into March */
    return date->tm_mday == day;
}

static int scale_of(const struct sim_setting *setting)
{
    return setting->scale == 0 ? 1 : setting->scale;
}

static bool parse_number(const struct sim_setting *setting, const char *text, int *number)
{
    int shown = 0;

    if (!sim_parse_int(text, INT16_MIN, setting->max > UINT16_MAX ? setting->max : UINT16_MAX,
                       &shown)) {
        return false;
    }
    *number = (shown - setting->offset) / scale_of(setting);
    return (shown - setting->offset) % scale_of(setting) == 0;
}

static bool parse_option(const struct sim_setting *setting, const char *text, int *code)
{
    const struct sim_option *option = sim_option_by_name(setting, text);

    if (option != NULL) {
        *code = option->code;
        return true;
    }
    return strncmp(text, UNKNOWN_PREFIX, strlen(UNKNOWN_PREFIX)) == 0 &&
           parse_in_base(text + strlen(UNKNOWN_PREFIX), 16, 0, UINT16_MAX, code);
}

static bool parse_version(char *text, int *number)
{
    const char *major_text = strsep(&text, ".");
    int major = 0;
    int minor = 0;

    if (text == NULL || !sim_parse_int(major_text, 0, UINT8_MAX, &major) ||
        !sim_parse_int(text, 0, UINT8_MAX, &minor)) {
        return false;
    }
    *number = major << 8 | minor;
    return true;
}

static bool parse_word(const char *text, const char *const *words, size_t count, uint8_t *index)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(text, words[i]) == 0) {
            *index = (uint8_t)i;
            return true;
        }
    }
    return false;
}

static bool parse_time(const char *text, struct sim_time *time)
{
    struct tm parsed = {.tm_hour = SIM_NO_HOUR, .tm_min = SIM_NO_MINUTE};
    const char *end = strcmp(text, "-") == 0 ? "" : strptime(text, "%H:%M", &parsed);

    *time = (struct sim_time){(uint8_t)parsed.tm_hour, (uint8_t)parsed.tm_min};
    return end != NULL && *end == '\0';
}

static bool parse_days(char *text, uint8_t *days)
{
    if (strcmp(text, "-") == 0) {
        return true;
    }
    while (text != NULL) {
        uint8_t day = 0;

        if (!parse_word(strsep(&text, ","), day_names, ARRAY_SIZE(day_names), &day)) {
            return false;
        }
        *days |= (uint8_t)(1U << day);
    }
    return true;
}

static bool parse_schedule(const struct sim_setting *setting, char *text,
                           struct sim_schedule *schedule)
{
    char *words[6];
    int input = 0;
    int tag = 0;

    for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
        words[i] = strsep(&text, " ");
        if (words[i] == NULL) {
            return false;
        }
    }
    if (text != NULL &&
        (strncmp(text, "tag", 3) != 0 || !sim_parse_int(text + 3, 0, UINT8_MAX, &tag))) {
        return false;
    }
    if (!parse_option(setting, words[3], &input)) {
        return false;
    }
    schedule->input = (uint8_t)input;
    schedule->tag = (uint8_t)tag;
    return parse_word(words[0], enabled_names, ARRAY_SIZE(enabled_names), &schedule->enabled) &&
           parse_time(words[1], &schedule->on) && parse_time(words[2], &schedule->off) &&
           parse_days(words[4], &schedule->days) &&
           parse_word(words[5], repeat_names, ARRAY_SIZE(repeat_names), &schedule->repeat);
}

static bool parse_text(const struct sim_setting *setting, const char *text, struct sim_value *value)
{
    return snprintf(value->text, sizeof value->text, "%s", text) <=
           (setting->max != 0 ? setting->max : SIM_USUAL_TEXT);
}

bool sim_value_parse(const struct sim_setting *setting, const char *text, struct sim_value *value)
{
    char copy[SIM_SHOWN_SIZE];
    struct tm date;

    *value = (struct sim_value){0};
    if (snprintf(copy, sizeof copy, "%s", text) >= SIM_SHOWN_SIZE) {
        return false;
    }
    if ((setting->type == SIM_NUMBER || setting->type == SIM_CHOICE) && strcmp(text, "null") == 0) {
        value->number = SIM_NOT_AVAILABLE;
        return true;
    }
    switch (setting->type) {
    case SIM_NUMBER:
        return parse_number(setting, text, &value->number);
    case SIM_CHOICE:
        return parse_option(setting, text, &value->number);
    case SIM_TEXT:
        return parse_text(setting, text, value);
    case SIM_VERSION:
        return parse_version(copy, &value->number);
    case SIM_CLOCK:
        return sim_parse_clock(text, &date) && parse_text(setting, text, value);
    case SIM_SCHEDULE:
        return parse_schedule(setting, copy, &value->schedule);
    case SIM_ACTION:
        break;
    }
    return false;
}

static void show_option(const struct sim_setting *setting, int code, char *shown, size_t capacity)
{
    const struct sim_option *option = sim_option_by_code(setting, code);

    if (option != NULL) {
        snprintf(shown, capacity, "%s", option->name);
    } else {
        snprintf(shown, capacity, UNKNOWN_PREFIX "%02x", (unsigned)code);
    }
}

static void show_time(struct sim_time time, char *shown, size_t capacity)
{
    if (time.hour == SIM_NO_HOUR || time.minute == SIM_NO_MINUTE) {
        snprintf(shown, capacity, "-");
    } else {
        snprintf(shown, capacity, "%02d:%02d", time.hour, time.minute);
    }
}

static void show_days(uint8_t days, char *shown, size_t capacity)
{
    size_t size = 0;

    snprintf(shown, capacity, "-");
    for (size_t day = 0; day < ARRAY_SIZE(day_names); day++) {
        if ((days >> day & 1) != 0) {
            size += (size_t)snprintf(shown + size, capacity - size, "%s%s", size == 0 ? "" : ",",
                                     day_names[day]);
        }
    }
}

static void show_schedule(const struct sim_setting *setting, const struct sim_schedule *schedule,
                          char shown[SIM_SHOWN_SIZE])
{
    char on[8];
    char off[8];
    char input[24];
    char days[32];
    char tag[8] = "";

    show_time(schedule->on, on, sizeof on);
    show_time(schedule->off, off, sizeof off);
    show_option(setting, schedule->input, input, sizeof input);
    show_days(schedule->days, days, sizeof days);
    if (schedule->tag != 0) {
        snprintf(tag, sizeof tag, " tag%d", schedule->tag);
    }
    snprintf(shown, SIM_SHOWN_SIZE, "%s %s %s %s %s %s%s", enabled_names[schedule->enabled], on,
             off, input, days, repeat_names[schedule->repeat], tag);
}

static void show_trimmed(const char *text, char shown[SIM_SHOWN_SIZE])
{
    int size = (int)strlen(text);

    while (size > 0 && text[size - 1] == ' ') {
        size--;
    }
    snprintf(shown, SIM_SHOWN_SIZE, "%.*s", size, text);
}

void sim_value_show(const struct sim_setting *setting, const struct sim_value *value,
                    char shown[SIM_SHOWN_SIZE])
{
    if (value->number == SIM_NOT_AVAILABLE) {
        snprintf(shown, SIM_SHOWN_SIZE, "null");
        return;
    }
    switch (setting->type) {
    case SIM_NUMBER:
        snprintf(shown, SIM_SHOWN_SIZE, "%d", setting->offset + scale_of(setting) * value->number);
        break;
    case SIM_CHOICE:
    case SIM_ACTION:
        shown[0] = '\0';
        if (setting->options != NULL) {
            show_option(setting, value->number, shown, SIM_SHOWN_SIZE);
        }
        break;
    case SIM_TEXT:
    case SIM_CLOCK:
        show_trimmed(value->text, shown);
        break;
    case SIM_VERSION:
        snprintf(shown, SIM_SHOWN_SIZE, "%d.%02d", value->number >> 8, value->number & 0xFF);
        break;
    case SIM_SCHEDULE:
        show_schedule(setting, &value->schedule, shown);
        break;
    }
}

bool sim_value_equal(const struct sim_value *a, const struct sim_value *b)
{
    return a->number == b->number && strcmp(a->text, b->text) == 0 &&
           memcmp(&a->schedule, &b->schedule, sizeof a->schedule) == 0;
}
