#include "link/result.h"

#include "base/text.h"
#include "link/request.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Those without a message get theirs where they arise. */
static const struct {
    const char *name;
    const char *message;
} reasons[] = {
    [REASON_UNKNOWN_PROPERTY] = {"unknown_property", NULL},
    [REASON_READ_ONLY] = {"read_only", NULL},
    [REASON_WRITE_ONLY] = {"write_only", NULL},
    [REASON_BAD_VALUE] = {"bad_value", NULL},
    [REASON_OUT_OF_RANGE] = {"out_of_range", NULL},
    [REASON_BAD_JSON] = {"bad_json", NULL},
    [REASON_TOO_LARGE] = {"too_large", NULL},
    [REASON_RETAINED] = {"retained", NULL},
    [REASON_NOT_ALLOWED] = {"not_allowed", NULL},
    [REASON_OVER_LIMIT] = {"over_limit", NULL},
    [REASON_UNDER_LIMIT] = {"under_limit", NULL},
    [REASON_PARSE_ERROR] = {"parse_error", NULL},
    [REASON_UNSUPPORTED] = {"unsupported",
                            "This display lacks it, at least as its manual describes it."},
    [REASON_CANCELLED] = {"cancelled", NULL},
    [REASON_REFUSED] = {"refused", NULL},
    [REASON_STANDBY] = {"standby", "The display is in standby; set power to ON first."},
    [REASON_OFFLINE] = {"offline", "The display cannot be reached."},
    [REASON_NOT_APPLIED] = {"not_applied", NULL},
    [REASON_QUEUE_FULL] = {"queue_full", NULL},
    [REASON_EXPIRED] = {"expired", "The display was not ready for it within command_ttl."},
    [REASON_STOPPING] = {"stopping", "The link was stopped before the command could be sent."},
    [REASON_UNAUTHORIZED] = {"unauthorized", "The display's password is wrong or missing."},
};

void result_init(struct result *result, const struct request *request, enum status status)
{
    memset(result, 0, sizeof(*result));
    result->property = request->property;
    result->value = request->intent.value;
    result->status = status;
    result->code = NO_CODE;
    result->id = request->id;
    result->origin = request->origin;
    result->is_of_get = request->kind != REQUEST_SET;
    text_copy(result->group, sizeof(result->group), request->group);
    if (request->property != NULL) {
        text_copy(result->property_name, sizeof(result->property_name), request->property->name);
    }
}

struct result result_of(const struct request *request, enum status status)
{
    struct result result;

    result_init(&result, request, status);
    return result;
}

struct result result_refuse(const struct request *request, enum reason reason, const char *format,
                            ...)
{
    struct result result =
        result_of(request, reason < REASON_UNSUPPORTED ? STATUS_NACK : STATUS_NAV);
    va_list arguments;

    result.reason = reason;
    va_start(arguments, format);
    vsnprintf(result.message, sizeof(result.message), format, arguments);
    va_end(arguments);
    text_sanitise(result.message);
    return result;
}

struct result result_wrong_value(const struct request *request, enum value_error error,
                                 const struct value *current)
{
    char help[VALUE_HELP_SIZE];

    if (request->property == &raw_property) {
        return result_refuse(request, REASON_BAD_VALUE,
                             "raw takes one message that fits a frame, without ID, length or "
                             "checksum, in the form that the model's page gives.");
    }
    value_help(request->property, current, help);
    return result_refuse(request, error == VALUE_BAD ? REASON_BAD_VALUE : REASON_OUT_OF_RANGE,
                         "%s takes %s.", request->property->name, help);
}

struct result result_unavailable(const struct request *request, enum reason reason)
{
    return result_refuse(request, reason, "%s", reasons[reason].message);
}

struct result result_not_applied(const struct request *request, const struct value *found)
{
    char text[VALUE_TEXT_SIZE] = "another schedule";

    if (request->property->type != TYPE_SCHEDULE) {
        value_format(request->property, found, text);
    }
    return result_refuse(request, REASON_NOT_APPLIED, "The value was sent, but the display has %s.",
                         text[0] != '\0' ? text : "an empty text");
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
                                  enum refusal refusal, int16_t code)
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
        [REFUSAL_UNEXPLAINED] = {REASON_REFUSED, "The display refuses this and gives no cause; it "
                                                 "may lack it, at least in its present state."},
        [REFUSAL_BUSY] = {REASON_REFUSED,
                          "The display is busy, or cannot do this in its present state."},
        [REFUSAL_BAD_VALUE] = {REASON_BAD_VALUE, "The display does not take this value."},
        [REFUSAL_FAULT] = {REASON_REFUSED, "The display reports a fault that stops it working."},
    };
    const bool is_unknown = profile->nacks_unknown && refusal == REFUSAL_PARSE_ERROR;
    const enum refusal kind = is_unknown ? REFUSAL_UNSUPPORTED : refusal;
    const enum reason reason = meanings[kind].reason;
    struct result result = result_refuse(request, reason, "%s", meanings[kind].message);

    if (profile->swaps_nack_and_nav &&
        (reason == REASON_CANCELLED || reason == REASON_PARSE_ERROR)) {
        result.status = result.status == STATUS_NAV ? STATUS_NACK : STATUS_NAV;
    }
    result.code = code;
    return result;
}

bool result_is_ok(const struct result *result)
{
    return result->status == STATUS_ACK || result->status == STATUS_SENT ||
           result->status == STATUS_SUPERSEDED;
}

const char *status_name(enum status status)
{
    static const char *const names[] = {
        [STATUS_ACK] = "ACK",   [STATUS_NACK] = "NACK",       [STATUS_NAV] = "NAV",
        [STATUS_SENT] = "SENT", [STATUS_TIMEOUT] = "TIMEOUT", [STATUS_SUPERSEDED] = "SUPERSEDED",
    };

    return names[status];
}

const char *reason_name(enum reason reason)
{
    return reasons[reason].name;
}
