#include "link/scheduler/results.h"

#include "base/text.h"

struct result result_unavailable(const struct request *request, enum reason reason)
{
    static const char *const messages[] = {
        [REASON_UNSUPPORTED] = "This display does not report it as its manual describes.",
        [REASON_STANDBY] = "The display is in standby; set power to ON first.",
        [REASON_OFFLINE] = "The display cannot be reached.",
        [REASON_NOT_APPLIED] = "The value was sent, but the display still reports another.",
        [REASON_EXPIRED] = "The display was not ready for it within command_ttl.",
        [REASON_STOPPING] = "The link was stopped before the command could be sent.",
    };

    return result_refuse(request, reason, "%s", messages[reason]);
}

struct result result_timeout(const struct request *request, bool written)
{
    struct result result = result_of(request, STATUS_TIMEOUT);
    const char *message = "The display did not answer.";

    if (request->kind == REQUEST_SET) {
        message = written ? "The display did not answer, so the outcome is not known."
                          : "The display did not answer the read that must come first, so nothing "
                            "was written.";
    }
    text_copy(result.message, sizeof(result.message), message);
    return result;
}

struct result result_from_display(const struct request *request, const struct profile *profile,
                                  const struct reply *refusal)
{
    static const struct {
        enum reason reason;
        const char *message;
    } meanings[] = {
        [REFUSAL_OVER_LIMIT] = {REASON_OVER_LIMIT, "The display finds the value too high."},
        [REFUSAL_UNDER_LIMIT] = {REASON_UNDER_LIMIT, "The display finds the value too low."},
        [REFUSAL_CANCELLED] = {REASON_CANCELLED,
                               "The display refuses this, perhaps only in its present state."},
        [REFUSAL_PARSE_ERROR] = {REASON_PARSE_ERROR, "The display did not understand the request."},
        [REFUSAL_UNSUPPORTED] =
            {REASON_UNSUPPORTED,
             "The display does not support this, at least in its present state."},
    };
    const enum reason reason = meanings[refusal->refusal].reason;
    struct result result = result_refuse(request, reason, "%s", meanings[refusal->refusal].message);

    if (profile->swaps_nack_and_nav &&
        (reason == REASON_CANCELLED || reason == REASON_PARSE_ERROR)) {
        result.status = result.status == STATUS_NAV ? STATUS_NACK : STATUS_NAV;
    }
    result.code = refusal->code;
    return result;
}
