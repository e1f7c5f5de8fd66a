/* Shorthand for the commands that iiyama-extended and nec lay out alike. */
#ifndef CODECS_PROFILES_HEX_MESSAGE_ROWS_H
#define CODECS_PROFILES_HEX_MESSAGE_ROWS_H

#include "codecs/profiles/rows.h"
#include "codecs/values/text_format.h"

/* A parameter's report is its kind, its maximum and its value. */
enum {
    AT_MAXIMUM = 1,
    AT_VALUE = 3,
    REPORT_SIZE = 5,
};

#define VALUE_FIELD .field.at = AT_VALUE, .field.wide = true
#define UP_TO_MAXIMUM(min_) NUMBER(min_, ASSUMED_MAXIMUM), .field.maximum_at = AT_MAXIMUM

/* A sensor on page 02, chosen at one opcode and read at the next. */
#define SELECTED(selector, sensor)                                               \
    .select = WRITE(.code = BYTES(0x02, selector), .tail = BYTES(0x00, sensor)), \
    .get = GET(0x02, (selector) + 1), VALUE_FIELD

#define GET_POWER \
    .code = BYTES(0x01, 0xD6), .reply = BYTES(0x02, 0xD6), .result_at = 2, .in_standby = true
#define POWER_CONTROL \
    .code = BYTES(0xC2, 0x03, 0xD6), .reply = BYTES(0xC2, 0x03, 0xD6), .result_at = 1

#define SELF_DIAGNOSIS \
    .type = TYPE_TEXT, .get = READ(.code = BYTES(0xB1), .reply = BYTES(0xA1), .coding = CODING_TEXT)

#define CLOCK                                                                              \
    .type = TYPE_TEXT, .get = READ(.code = BYTES(0xC2, 0x11), .reply = BYTES(0xC3, 0x11)), \
    .set = WRITE(.code = BYTES(0xC2, 0x12), .reply = BYTES(0xC3, 0x12), .result_at = 3,    \
                 .record_size = 7, .unechoed_at = 4 /* the weekday */),                    \
    .text = &text_clock

/* On, off, input, days, then the flags. */
#define PROGRAM_LAYOUT                                                                  \
    .input_at = 4, .days_at = 5, .enabled_at = 6, .enabled_mask = 0x04, .repeat_at = 6, \
    .repeat_mask = 0x03, .daily = 0x01, .weekly = 0x02

/* A schedule that is read with one code and written with the next. The table defines
 * schedule_layout and schedule_inputs. */
#define PROGRAM(number, code_, size)                                                               \
    {                                                                                              \
        .name = "schedule_" #number, .type = TYPE_SCHEDULE,                                        \
        .get =                                                                                     \
            READ(.code = BYTES(0xC2, code_, (number)-1), .reply = BYTES(0xC3, code_, (number)-1)), \
        .set = WRITE(.code = BYTES(0xC2, (code_) + 1, (number)-1),                                 \
                     .reply = BYTES(0xC3, (code_) + 1, (number)-1), .result_at = 3,                \
                     .record_size = (size)),                                                       \
        .schedule = &schedule_layout, .options = schedule_inputs                                   \
    }

#endif
