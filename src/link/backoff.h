/* Waits that double, and the stretch that keeps a fleet from falling into step. */
#ifndef LINK_BACKOFF_H
#define LINK_BACKOFF_H

#include <stdint.h>

struct backoff {
    int64_t first_ms;
    int64_t longest_ms;
    int64_t next_ms;
};

/* name sets the stretch. */
struct backoff backoff_new(int64_t first_ms, int64_t longest_ms, const char *name);

/* The waits of a kept setting, and of an edge of the opening hours. */
struct backoff backoff_for_setting(const char *name);

void backoff_reset(struct backoff *backoff);

/* Returns the wait, and doubles the next. */
int64_t backoff_take(struct backoff *backoff);

/* Longer by up to 5 %, always by the same share for one name. */
int64_t stretched_ms(int64_t ms, const char *name);

#endif
