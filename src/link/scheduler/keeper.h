/* The settings that are put back when someone changes them at the display. */
#ifndef LINK_SCHEDULER_KEEPER_H
#define LINK_SCHEDULER_KEEPER_H

#include "link/request.h"
#include "link/scheduler/backoff.h"

struct kept {
    struct intent intent;
    int64_t retry_at_ms;
    struct backoff retries;
};

struct keeper {
    const struct display_settings *display;
    struct kept *kept; /* one for each of the display's kept settings */
};

struct keeper keeper_new(const struct display_settings *display);
void keeper_free(struct keeper *keeper);

/* Back to the configured values. */
void keeper_reset(struct keeper *keeper);

/* A command has set this value. */
void keeper_adopt(struct keeper *keeper, size_t property, const struct value *value);

/* A poll has found this value. True if *request is to put the kept one back. */
bool keeper_check(struct keeper *keeper, size_t property, const struct value *found, int64_t now_ms,
                  struct request *request);

#endif
