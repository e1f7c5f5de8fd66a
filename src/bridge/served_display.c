#include "bridge/served_display.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct served_display *served_display_new(const struct display_settings *settings,
                                          struct outbox *outbox)
{
    struct served_display *served = memory_new(1, sizeof(*served));

    memcpy(served->name, settings->name, sizeof(served->name));
    served->profile = settings->profile;
    served->id = settings->id;
    served->broadcast = settings->broadcast;
    served->snapshot = snapshot_new(outbox, settings->profile, served);
    return served_display_ref(served);
}

struct served_display *served_display_ref(struct served_display *served)
{
    served->references++;
    return served;
}

void served_display_unref(struct served_display *served)
{
    if (--served->references == 0) {
        snapshot_free(served->snapshot);
        plan_free(&served->plan);
        free(served->publication.last_result);
        free(served->publication.last_write);
        free(served);
    }
}

void served_display_read(const struct served_display *served, struct display_view *view)
{
    view->state.values = view->values;
    view->changed_ms = snapshot_read(served->snapshot, &view->state);
}
