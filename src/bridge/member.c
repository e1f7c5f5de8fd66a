#include "bridge/member.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct member *member_new(const struct display_settings *settings, struct outbox *outbox)
{
    struct member *member = memory_new(1, sizeof(*member));

    memcpy(member->name, settings->name, sizeof(member->name));
    member->profile = settings->profile;
    member->id = settings->id;
    member->broadcast = settings->broadcast;
    member->snapshot = snapshot_new(outbox, settings->profile, member);
    return member_hold(member);
}

struct member *member_hold(struct member *member)
{
    member->holders++;
    return member;
}

void member_release(struct member *member)
{
    if (--member->holders == 0) {
        snapshot_free(member->snapshot);
        free(member->publication.last_result);
        free(member);
    }
}

void member_look(const struct member *member, struct member_view *view)
{
    view->state.values = view->values;
    view->changed_ms = snapshot_read(member->snapshot, &view->state);
}
