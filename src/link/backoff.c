#include "link/backoff.h"

#include "base/clock.h"
#include "base/text.h"

enum {
    SETTING_FIRST_MS = 5000,
    SETTING_LONGEST_MS = 300000,
};

int64_t stretched_ms(int64_t ms, const char *name)
{
    const int64_t thousandths = (int64_t)(text_hash(TEXT_HASH_START, name) % 51);

    return ms + ms * thousandths / 1000;
}

struct backoff backoff_new(int64_t first_ms, int64_t longest_ms, const char *name)
{
    const int64_t stretched = stretched_ms(first_ms, name);

    return (struct backoff){.first_ms = stretched, .longest_ms = longest_ms, .next_ms = stretched};
}

struct backoff backoff_for_setting(const char *name)
{
    return backoff_new(SETTING_FIRST_MS, SETTING_LONGEST_MS, name);
}

void backoff_reset(struct backoff *backoff)
{
    backoff->next_ms = backoff->first_ms;
}

int64_t backoff_take(struct backoff *backoff)
{
    const int64_t wait_ms = backoff->next_ms;

    backoff->next_ms = earlier(2 * wait_ms, backoff->longest_ms);
    return wait_ms;
}
