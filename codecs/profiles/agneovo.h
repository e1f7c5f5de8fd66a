/*
 * What AG Neovo's manuals have in common. Codes and options stay in each model's own table: the
 * same code often means something else on the next model.
 */
#ifndef CODECS_PROFILES_AGNEOVO_H
#define CODECS_PROFILES_AGNEOVO_H

#include "codecs/profiles/rows.h"

/* The timeout is from the QM-G2 manual, 2.2. No manual gives a gap or a settle time. */
#define AGNEOVO(gap_ms)                                                                           \
    .maker = "AG Neovo", .sources = SOURCE_MANUAL, .command_gap_ms = (gap_ms), .timeout_ms = 500, \
    .power_settle_ms = 2000

#define AGNEOVO_A6 AGNEOVO(50), .codec = &codec_a6, .max_id = 255

#endif
