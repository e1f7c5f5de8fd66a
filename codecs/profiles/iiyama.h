/* What both of iiyama's command sets share: the timing of its serial control specification, 3.1. */
#ifndef CODECS_PROFILES_IIYAMA_H
#define CODECS_PROFILES_IIYAMA_H

#include "codecs/profiles/rows.h"

/* Each wait is a little over the manual's. It asks for a timeout of 30 s throughout, which would
 * let one dead display stall a chain, so timeouts follow its longest reply times instead. */
#define IIYAMA                                                                       \
    .maker = "iiyama", .sources = SOURCE_MANUAL | SOURCE_CLIENTS, .tcp_port = 60822, \
    .command_gap_ms = 610, .timeout_ms = 1500, .settles_after_any_on = true,         \
    .power_settle_ms = 14100

#define INPUT_TIMING .timeout_ms = 5000, .settle_ms = 5010
#define SAVE_TIMING .settle_ms = 1810
#define AUTO_SETUP_TIMING .settle_ms = 6010
#define FORCED_OFF_TIMING .settle_ms = 15100, .in_standby = true
#define RESET_TIMING .timeout_ms = 35000, .settle_ms = 30100

/* The span of the table in 6.2. */
#define IIYAMA_TEMPERATURE CELSIUS(-55, 125), .field.is_signed = true

#endif
