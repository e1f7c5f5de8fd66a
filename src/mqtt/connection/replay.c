#include "mqtt/connection/replay.h"

#include "base/clock.h"

enum {
    PROMPT_SILENCE_MS = 50,
    LATE_SILENCE_MS = 250,
    LONGEST_SILENCE_MS = 2000,
};

void replay_note_message(struct replay *replay, bool all_answered, int64_t now_ms)
{
    replay->received_ms = now_ms;
    if (all_answered) {
        replay->is_late = true;
        replay->lateness_ms = later(replay->lateness_ms, now_ms - replay->answered_ms);
    }
}

static int64_t silence_ms(const struct replay *replay)
{
    if (replay->is_impossible) {
        return 0;
    }
    if (replay->received_ms == 0) {
        return LONGEST_SILENCE_MS;
    }
    return replay->is_late ? earlier(LATE_SILENCE_MS + 2 * replay->lateness_ms, LONGEST_SILENCE_MS)
                           : PROMPT_SILENCE_MS;
}

int64_t replay_end_ms(const struct replay *replay)
{
    return later(replay->answered_ms, replay->received_ms) + silence_ms(replay);
}
