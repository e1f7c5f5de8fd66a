#include "mqtt/connection/outage.h"

#include "base/clock.h"
#include "base/text.h"

#include <string.h>

enum {
    TRIAL_LEAST_MS = 1000
};

static void begin(struct outage *outage, const char *event, const char *cause, const char *advice)
{
    log_error("%s the broker at %s:%u: %s%s; trying again", event, outage->broker->host,
              outage->broker->port, cause, advice);
    text_copy(outage->cause, sizeof(outage->cause), cause);
    outage->is_on = true;
}

void outage_note_failure(struct outage *outage, const char *cause, bool refused)
{
    outage->short_sessions = 0;
    outage->trial_ms = 0;
    if (!outage->is_on || (refused && strcmp(cause, outage->cause) != 0)) {
        begin(outage, "cannot connect to", cause, "");
    }
}

void outage_note_loss(struct outage *outage, const char *cause, int64_t lasted_ms)
{
    outage->short_sessions = lasted_ms < STEADY_MS ? outage->short_sessions + 1 : 0;
    outage->ends_ms = CLOCK_NEVER;
    const bool repeats = outage->short_sessions > 1;

    /* Two clients with one ID drop each other after back-offs that double. */
    outage->trial_ms = repeats ? earlier(TRIAL_LEAST_MS + 3 * lasted_ms, STEADY_MS) : 0;
    if (outage->is_on) {
        return;
    }
    if (repeats) {
        begin(outage, "cannot keep a session with", cause,
              "; another client may have the same client ID, or a subscription or message may "
              "break the broker's limits or access rules");
    } else {
        begin(outage, "lost", cause, "");
    }
}

void outage_note_session(struct outage *outage, const struct dialect *dialect, int64_t now_ms)
{
    outage->ends_ms = now_ms + outage->trial_ms;
    outage_advance(outage, dialect, now_ms);
}

void outage_advance(struct outage *outage, const struct dialect *dialect, int64_t now_ms)
{
    if (now_ms < outage->ends_ms) {
        return;
    }
    outage->ends_ms = CLOCK_NEVER;
    outage->is_on = false;
    log_info("connected to the broker at %s:%u with MQTT %s%s%s%s", outage->broker->host,
             outage->broker->port, dialect->version_5 ? "5" : "3.1.1",
             outage->broker->tls ? " over TLS" : "", dialect->qos_1 ? "" : ", at QoS 0",
             dialect->retain ? "" : ", without retained messages");
}
