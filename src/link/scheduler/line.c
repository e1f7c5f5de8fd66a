#include "link/scheduler/line.h"

#include "base/clock.h"

enum {
    FIRST_RETRY_MS = 1000,
    LONGEST_SERIAL_RETRY_MS = 4000,
    LONGEST_TCP_RETRY_MS = 30000,
    HURRIED_RETRY_MS = 100,
};

struct line line_new(const struct link_settings *link, int64_t start_ms)
{
    const int64_t longest_ms =
        link->kind == LINK_SERIAL ? LONGEST_SERIAL_RETRY_MS : LONGEST_TCP_RETRY_MS;

    return (struct line){
        .open_at_ms = start_ms,
        .retries = backoff_new(FIRST_RETRY_MS, longest_ms, link->address),
    };
}

void line_opened(struct line *line)
{
    if (line->state == LINE_DOWN) {
        backoff_reset(&line->retries);
    }
    line->state = LINE_OPEN;
    line->open_at_ms = CLOCK_NEVER;
    line->must_close = false;
}

void line_open_failed(struct line *line, bool awaited, int64_t now_ms)
{
    if (line->state != LINE_DOWN || awaited) {
        backoff_reset(&line->retries);
    }
    line->state = LINE_DOWN;
    line->failed_ms = now_ms;
    line->open_at_ms = now_ms + backoff_take(&line->retries);
}

/* Many displays close idle connections, so only a failure to open again makes the link down. */
void line_lost(struct line *line, int64_t now_ms)
{
    line->state = LINE_CLOSED;
    line->open_at_ms = now_ms + backoff_take(&line->retries);
}

void line_closed(struct line *line)
{
    line->state = LINE_CLOSED;
}

void line_hurry(struct line *line)
{
    if (line->state == LINE_DOWN) {
        line->open_at_ms = earlier(line->open_at_ms, line->failed_ms + HURRIED_RETRY_MS);
    }
}
