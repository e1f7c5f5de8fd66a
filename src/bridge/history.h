/*
 * Tells of the displays' changes, in the log and on their event topics, and logs the commands that
 * failed at a display. All of it waits here until the results have gone out.
 */
#ifndef BRIDGE_HISTORY_H
#define BRIDGE_HISTORY_H

#include "bridge/bridge_context.h"
#include "bridge/served_display.h"

enum {
    /* Beyond these, the oldest events that wait for the broker are dropped. */
    HISTORY_MAX = 10000,
    HISTORY_MAX_EACH = 4, /* more for each display, so that a large group's command fits */
};

struct history_queue {
    STAILQ_HEAD(, history_entry) entries;
    size_t count;
};

struct history {
    struct history_queue unlogged;
    struct history_queue unsent;
    size_t display_count; /* the bridge keeps it current */
    uint64_t dropped;
    bool dropping;
};

void history_init(struct history *history);

/* Logs what is left. */
void history_free(struct history *history);

/* For NEWS_CHANGED. Returns whether it made any event. */
bool history_note_change(struct history *history, const struct served_display *served);

/* For NEWS_RESULT. */
void history_note_result(struct history *history, const struct served_display *served,
                         const struct result *result);

/* Logs a few entries, whose events may then be sent. False if none was waiting. */
bool history_log(struct history *history);

/* Publishes the oldest event that has been logged. False if there is none. */
bool history_send(struct history *history, const struct bridge_context *context);

#endif
