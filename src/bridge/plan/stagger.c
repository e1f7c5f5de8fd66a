#include "bridge/plan/stagger.h"

#include "base/clock.h"

static bool switches_on(const struct request *request, const struct profile *profile,
                        const struct display_state *state)
{
    const bool toggles = request->kind == REQUEST_SET &&
                         request->property == profile_power(profile) &&
                         request->intent.kind == INTENT_TOGGLE;

    return (toggles || request_sets_power(request, profile, true)) &&
           state->presence != PRESENCE_OFFLINE && state->phase != DISPLAY_ON &&
           state->phase != DISPLAY_STARTING;
}

void stagger_request(struct turn *last, struct turn *own, const struct display_config *display,
                     const struct display_state *state, struct request *request)
{
    const int64_t now_ms = request->arrived_ms;

    if (display->stagger_ms == 0 || !switches_on(request, display->settings->profile, state)) {
        return;
    }
    if (!own->exists || own->at_ms < now_ms) {
        *own = *last = (struct turn){
            true, last->exists ? later(now_ms, last->at_ms + display->stagger_ms) : now_ms};
    }
    request->not_before_ms = own->at_ms;
}
