#include "link/state.h"

const char *display_phase_name(enum display_phase phase)
{
    static const char *const names[] = {
        [DISPLAY_UNKNOWN] = "unknown",   [DISPLAY_ON] = "on",
        [DISPLAY_STANDBY] = "standby",   [DISPLAY_STARTING] = "starting",
        [DISPLAY_STOPPING] = "stopping", [DISPLAY_OFFLINE] = "offline",
    };

    return names[phase];
}
