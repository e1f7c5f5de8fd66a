/* Deadlines use the monotonic clock; wall time is for stamps and opening hours. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#define CLOCK_NEVER INT64_MAX

enum {
    CLOCK_TEXT_SIZE = 32
};

int64_t clock_now_ms(void);
int64_t clock_now_us(void);

/* Milliseconds since 1970, UTC. */
int64_t clock_wall_ms(void);

/* How many seconds local time is ahead of UTC at a moment, by the zone as it was last loaded. */
int32_t clock_zone_offset(int64_t utc_s);
void clock_reload_zone(void);

/* The timeout for poll() that ends at the deadline: 0 if it has passed, -1 for CLOCK_NEVER. */
int clock_poll_timeout(int64_t deadline_ms);

/* Writes 2026-03-01T08:00:00Z, or with milliseconds 2026-03-01T08:00:00.120Z. */
void clock_format(int64_t wall_ms, bool with_ms, char text[CLOCK_TEXT_SIZE]);

static inline int64_t earlier(int64_t a_ms, int64_t b_ms)
{
    return a_ms < b_ms ? a_ms : b_ms;
}

static inline int64_t later(int64_t a_ms, int64_t b_ms)
{
    return a_ms > b_ms ? a_ms : b_ms;
}

#endif
