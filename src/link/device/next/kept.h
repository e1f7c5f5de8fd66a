/* The settings that are put back when someone changes them at the display. */
#ifndef LINK_DEVICE_NEXT_KEPT_H
#define LINK_DEVICE_NEXT_KEPT_H

#include "link/backoff.h"
#include "link/device/alias.h"
#include "link/request.h"
#include "link/state.h"

struct kept_value {
    struct intent intent;
    int64_t retry_at_ms;
    int64_t no_signal_retry_at_ms;
    struct backoff retries;
};

struct kept {
    const struct display_settings *display;
    struct kept_value *values; /* one for each of the display's kept settings */
    enum hours_phase phase;
};

struct kept kept_new(const struct display_settings *display);
void kept_free(struct kept *kept);

/* After a reload: values that commands have set stay, unless their config has changed. */
void kept_inherit(struct kept *kept, const struct kept *predecessor);

void kept_follow_hours(struct kept *kept, enum hours_phase phase);

/* A command has set this value. */
void kept_adopt(struct kept *kept, size_t property, const struct value *value);

/* A poll has found this value. True if *request is to put the kept one back. A display that is
 * off for lack of a signal is switched on rarely, since it will go off again. */
bool kept_check(struct kept *kept, const struct alias *aliases, size_t property,
                const struct value *found, bool lacks_signal, int64_t now_ms,
                struct request *request);

#endif
