/*
 * What AG Neovo's manuals have in common. Codes and options stay in each model's own table: the
 * same code often means something else on the next model.
 */
#ifndef CODECS_PROFILES_AGNEOVO_H
#define CODECS_PROFILES_AGNEOVO_H

#include "codecs/profiles/rows.h"

/* The timeout is from the QM-G2 manual, 2.2. No manual gives a gap or a settle time. */
#define AGNEOVO(gap_ms) \
    .maker = "AG Neovo", .command_gap_ms = (gap_ms), .timeout_ms = 500, .power_settle_ms = 2000

#define AGNEOVO_A6 AGNEOVO(50), .codec = &codec_a6, .max_id = 255

/* Enable flag, on, off, input, then the days with the repeat flag in bit 0. */
#define AGNEOVO_SCHEDULE_LAYOUT                                                        \
    .enabled_mask = 0x01, .times_at = 1, .input_at = 5, .days_at = 6, .monday_bit = 1, \
    .repeat_at = 6, .repeat_mask = 0x01

/* The table defines schedule_layout, schedule_inputs and set_schedule. */
#define AGNEOVO_SCHEDULE(page_)                                                     \
    {                                                                               \
        .name = "schedule_" #page_, .type = TYPE_SCHEDULE, .get = GET(0x5B, page_), \
        .set = &set_schedule, .page = (page_), .schedule = &schedule_layout,        \
        .options = schedule_inputs                                                  \
    }

#endif
