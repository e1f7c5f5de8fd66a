/* When to open and close the link itself. */
#ifndef LINK_SCHEDULER_LINE_H
#define LINK_SCHEDULER_LINE_H

#include "config/settings.h"
#include "link/scheduler/backoff.h"

enum line_state {
    LINE_CLOSED, /* opened when there is something to send */
    LINE_DOWN,   /* opening has failed, and is tried again only at open_at_ms */
    LINE_OPEN,
};

struct line {
    enum line_state state;
    int64_t open_at_ms; /* when to open it, even with nothing to send */
    int64_t failed_ms;
    struct backoff retries;
    bool must_close;
};

struct line line_new(const struct link_settings *link, int64_t start_ms);

void line_opened(struct line *line);
void line_open_failed(struct line *line, bool awaited, int64_t now_ms);
void line_lost(struct line *line, int64_t now_ms);
void line_closed(struct line *line);

/* A command has come: a link that is down gets one attempt ahead of time. */
void line_hurry(struct line *line);

#endif
