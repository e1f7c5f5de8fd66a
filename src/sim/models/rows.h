/* The beginnings of table rows; further fields follow by name. */
#ifndef SIM_MODELS_ROWS_H
#define SIM_MODELS_ROWS_H

#include "base/array.h"
#include "sim/framing.h"
#include "sim/model.h"

#define NUMBER(name_, initial_, max_) \
    .name = (name_), .type = SIM_NUMBER, .initial = #initial_, .max = (max_)
#define CHOICE(name_, initial_) .name = (name_), .type = SIM_CHOICE, .initial = (initial_)
#define SWITCH(name_, initial_, on, off) \
    CHOICE(name_, initial_), .options = OPTIONS(IS("ON", on), IS("OFF", off))
#define TEXT(name_, initial_) .name = (name_), .type = SIM_TEXT, .initial = (initial_)
#define LOCK(name_, unlocked, locked) \
    CHOICE(name_, "unlocked"), .options = OPTIONS(IS("unlocked", unlocked), IS("locked", locked))
#define ACTION(name_) .name = (name_), .type = SIM_ACTION
#define SCHEDULE(number, initial_) \
    .name = "schedule_" #number, .type = SIM_SCHEDULE, .initial = (initial_)

/* clang-format off */
#define OPTIONS(...) ((const struct sim_option[]){__VA_ARGS__, {.name = NULL}})
#define IS(name_, code_) {.name = (name_), .code = (code_)}
#define REPORTED(name_, code_) {.name = (name_), .code = (code_), .reported_only = true}
#define PC(name_, code_, pc_code_) {.name = (name_), .code = (code_), .pc_code = (pc_code_)}

#define READ_AS(name_, code_, read_code_) {.name = (name_), .code = (code_), .read_code = (read_code_)}

/* The code of a word only tells it from the row's others. */
#define WORD(name_, code_, word_) {.name = (name_), .code = (code_), .word = (word_)}

#define TEXTS(get_, set_) .get_text = (get_), .set_text = (set_)
#define CODES(get_, set_) .get = (get_), .set = (set_)
#define BYTES(...) {.size = sizeof((uint8_t[]){__VA_ARGS__}), .bytes = {__VA_ARGS__}}
/* clang-format on */

/* The clock of iiyama and NEC. Summer time travels with it, and must be the next row. */
#define CLOCK                                                                              \
    .name = "clock", .type = SIM_CLOCK, .initial = "2026-03-01T08:00", .get_text = "C211", \
    .report_text = "C311", .set_text = "C212"

#define RARE .rare = true
#define PICTURE .menu = SIM_PICTURE_MENU
#define WHILE_ON .standby = SIM_BUSY_IN_STANDBY
#define IN_STANDBY .standby = SIM_WORKS_IN_STANDBY

/* A schedule of the models with records, where the page follows the get code. */
#define SCHEDULE_PAGE(page, initial_) \
    SCHEDULE(page, initial_), CODES(0x5B, 0x5A), .get_tail = BYTES(page)

#endif
