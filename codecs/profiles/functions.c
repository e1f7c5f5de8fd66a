#include "codecs/profiles/functions.h"

#include "codecs/values/field.h"
#include "codecs/values/pjlink_reports.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_unreported(const struct record *report, uint8_t id)
{
    return !check_is_reported(report, id);
}

/* iiyama. A parameter's report is its kind, its maximum and its value. */

enum {
    IIYAMA_AT_MAXIMUM = 1,
    IIYAMA_AT_VALUE = 3,
    IIYAMA_REPORT_SIZE = 5,
    IIYAMA_MAX_ID = 26,
    PROLITE_HOURS_SELECTOR = 0x02,
};

/* -1 for a report that is too short. */
static int iiyama_word(const struct record *report, size_t at)
{
    return report->size >= IIYAMA_REPORT_SIZE ? report->at[at] << 8 | report->at[at + 1] : -1;
}

static bool is_sensor_selector(const struct record *report, uint8_t id)
{
    (void)id;
    return iiyama_word(report, IIYAMA_AT_MAXIMUM) == 2;
}

static bool is_sensor_reading(const struct record *report, uint8_t id)
{
    (void)id;
    return iiyama_word(report, IIYAMA_AT_MAXIMUM) == 0xFF;
}

static bool is_no_sensor_reading(const struct record *report, uint8_t id)
{
    return !is_sensor_reading(report, id);
}

static bool is_monitor_id(const struct record *report, uint8_t id)
{
    return iiyama_word(report, IIYAMA_AT_MAXIMUM) >= IIYAMA_MAX_ID &&
           iiyama_word(report, IIYAMA_AT_VALUE) == id;
}

static bool is_hex_text(const struct record *report, uint8_t id)
{
    (void)id;
    return text_is_hex_pairs(report);
}

/* Two bytes, alone or behind the selector that asked for them. */
static bool read_prolite_hours(const struct record *report, int32_t *code)
{
    const size_t at = report->size == 3 && report->at[0] == PROLITE_HOURS_SELECTOR ? 1 : 0;

    if (report->size != at + 2) {
        return false;
    }
    *code = report->at[at] << 8 | report->at[at + 1];
    return true;
}

/* LG. */

enum {
    LG_KELVIN_MIN = 0x70,
    LG_KELVIN_MAX = 0xD2,
    LG_VERSION_DIGITS = 6,
    LG_TILES_MAX = 15,
};

/* From a report of tiling, rows and columns to the code that sets them. One tile is no wall. */
static bool read_lg_layout(const struct record *report, int32_t *code)
{
    if (report->size < 3) {
        return false;
    }
    const int rows = report->at[1];
    const int columns = report->at[2];
    const bool is_wall = report->at[0] != 0 && rows * columns > 1;

    *code = is_wall ? columns << 4 | rows : 0;
    return !is_wall || (rows <= LG_TILES_MAX && columns <= LG_TILES_MAX);
}

static bool is_lg_kelvin(const struct record *report, uint8_t id)
{
    (void)id;
    return report->size > 0 && report->at[0] >= LG_KELVIN_MIN && report->at[0] <= LG_KELVIN_MAX;
}

/* A late reply to sv has the same letter, but spells no text. */
static bool read_lg_model(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    return text_ascii.read(report, text) && strchr(text, '?') == NULL;
}

/* The menu shows 041350 as 04.13.50. */
static bool read_lg_firmware(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    const char *digits = (const char *)report->at;

    text_ascii.read(report, text);
    if (report->size == LG_VERSION_DIGITS && strspn(text, "0123456789") == LG_VERSION_DIGITS) {
        snprintf(text, VALUE_TEXT_SIZE, "%.2s.%.2s.%.2s", digits, digits + 2, digits + 4);
    }
    return true;
}

/* NEC. Its parameters are reported as iiyama's are. */

/* A counter that has run up against its end tells nothing. */
static bool read_nec_half_hours(const struct record *report, int32_t *code)
{
    *code = iiyama_word(report, IIYAMA_AT_VALUE);
    return *code >= 0 && *code < UINT16_MAX;
}

/* Two reports, one behind the other, with the high and the low word. */
static bool read_nec_minutes(const struct record *report, int32_t *code)
{
    const int high = iiyama_word(report, IIYAMA_AT_VALUE);

    if (report->size != 2 * IIYAMA_REPORT_SIZE || high < 0 || high > INT16_MAX) {
        return false;
    }
    *code = high << 16 | iiyama_word(report, IIYAMA_REPORT_SIZE + IIYAMA_AT_VALUE);
    return true;
}

/* What follows a zero byte is not part of the text. */
static bool read_to_zero(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    const uint8_t *end = memchr(report->at, 0, report->size);
    struct record part = *report;

    part.size = end != NULL ? (uint8_t)(end - report->at) : report->size;
    return text_ascii.read(&part, text);
}

/* Philips. */

static bool is_sicp_2_10(const struct record *report, uint8_t id)
{
    char text[VALUE_TEXT_SIZE];
    char *end = NULL;

    (void)id;
    text_ascii.read(report, text);
    const long major = strtol(text + (text[0] == 'V' || text[0] == 'v'), &end, 10);
    return *end == '.' && (major > 2 || (major == 2 && strtol(end + 1, NULL, 10) >= 10));
}

/* PJLink. Its readers are in values/pjlink_reports.c. */

static bool is_class_2(const struct record *report, uint8_t id)
{
    int32_t class = 0;

    (void)id;
    return pjlink_read_class(report, &class) && class >= 2;
}

/* Samsung. */

enum {
    SAMSUNG_SERIAL_SIZE = 15,
    SAMSUNG_SERIAL_REPORT_SIZE = 18, /* the last bytes are reserved */
    SAMSUNG_KELVIN_MIN = 0x1C,
    SAMSUNG_KELVIN_MAX = 0xA0,
};

/* Other codes are of an older scale, which the manual misprints. */
static bool read_samsung_kelvin(const struct record *report, int32_t *code)
{
    *code = report->size > 0 ? report->at[0] : 0;
    return *code >= SAMSUNG_KELVIN_MIN && *code <= SAMSUNG_KELVIN_MAX;
}

static bool read_samsung_serial(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    struct record serial = *report;

    serial.size = report->size == SAMSUNG_SERIAL_REPORT_SIZE ? SAMSUNG_SERIAL_SIZE : report->size;
    return text_ascii.read(&serial, text);
}

/* A display that is not tiled reports zeros, which are no values to write. */
static void mend_samsung_wall(struct record *record)
{
    record->at[0] |= (record->at[0] & 0xF0) == 0 ? 0x10 : 0;
    record->at[0] |= (record->at[0] & 0x0F) == 0 ? 0x01 : 0;
    record->at[1] |= record->at[1] == 0 ? 1 : 0;
}

/* A position beyond the last tile is refused, and the new size with it. */
static void mend_samsung_wall_size(struct record *record)
{
    mend_samsung_wall(record);
    const uint8_t tiles = (uint8_t)((record->at[0] >> 4) * (record->at[0] & 0x0F));

    record->at[1] = record->at[1] < tiles ? record->at[1] : tiles;
}

#define ONLY_READ(function)                            \
    FUNCTION_TEXT, .text = &(const struct text_format) \
    {                                                  \
        .read = (function)                             \
    }

const struct model_function model_functions[] = {
    {"counter", FUNCTION_READ, .read = field_read_counter},
    {"lg_layout", FUNCTION_READ, .read = read_lg_layout},
    {"nec_half_hours", FUNCTION_READ, .read = read_nec_half_hours},
    {"nec_minutes", FUNCTION_READ, .read = read_nec_minutes},
    {"pjlink_class", FUNCTION_READ, .read = pjlink_read_class},
    {"pjlink_hours", FUNCTION_READ, .read = pjlink_read_hours},
    {"pjlink_hours_2", FUNCTION_READ, .read = pjlink_read_hours_2},
    {"pjlink_hours_3", FUNCTION_READ, .read = pjlink_read_hours_3},
    {"pjlink_hours_4", FUNCTION_READ, .read = pjlink_read_hours_4},
    {"pjlink_input", FUNCTION_READ, .read = pjlink_read_input, .reads_codes = true},
    {"pjlink_lit", FUNCTION_READ, .read = pjlink_read_lit},
    {"pjlink_signal", FUNCTION_READ, .read = pjlink_read_signal},
    {"prolite_hours", FUNCTION_READ, .read = read_prolite_hours},
    {"samsung_kelvin", FUNCTION_READ, .read = read_samsung_kelvin},

    {"ascii_or_hex_pairs", FUNCTION_TEXT, .text = &text_ascii_or_hex_pairs},
    {"clock", FUNCTION_TEXT, .text = &text_clock},
    {"hex_pairs", FUNCTION_TEXT, .text = &text_hex_pairs},
    {"lg_firmware", ONLY_READ(read_lg_firmware)},
    {"lg_model", ONLY_READ(read_lg_model)},
    {"pjlink_resolution", FUNCTION_TEXT, .text = &pjlink_resolution},
    {"samsung_serial", ONLY_READ(read_samsung_serial)},
    {"tag", FUNCTION_TEXT, .text = &text_tag},
    {"up_to_zero", ONLY_READ(read_to_zero)},
    {"utf8", FUNCTION_TEXT, .text = &pjlink_text},
    {"version", FUNCTION_TEXT, .text = &text_version},

    {"samsung_wall", FUNCTION_MEND, .mend = mend_samsung_wall},
    {"samsung_wall_size", FUNCTION_MEND, .mend = mend_samsung_wall_size},

    {"hex_text", FUNCTION_TEST, .test = is_hex_text},
    {"iiyama_monitor_id", FUNCTION_TEST, .test = is_monitor_id},
    {"iiyama_no_sensor_reading", FUNCTION_TEST, .test = is_no_sensor_reading},
    {"iiyama_sensor_reading", FUNCTION_TEST, .test = is_sensor_reading},
    {"iiyama_sensor_selector", FUNCTION_TEST, .test = is_sensor_selector},
    {"lg_kelvin", FUNCTION_TEST, .test = is_lg_kelvin},
    {"pjlink_class_2", FUNCTION_TEST, .test = is_class_2},
    {"sicp_2_10", FUNCTION_TEST, .test = is_sicp_2_10},
    {"unreported", FUNCTION_TEST, .test = is_unreported},

    {"pjlink_inputs", FUNCTION_LIST, .list = pjlink_read_listed_input},
    {0},
};
