#include "link/request.h"

#include "base/nearest.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

static bool refuse(struct result *refusal, struct result result)
{
    *refusal = result;
    return false;
}

static bool refuse_name(const struct request *request, const struct display_settings *display,
                        const char *name, struct result *refusal)
{
    const char *profile = display->profile->name;
    char shown[RESULT_NAME_SIZE];

    text_copy(shown, sizeof(shown), name);
    text_sanitise(shown);

    struct nearest nearest = {.word = shown};
    for (size_t i = 0; i < display->profile->property_count; i++) {
        nearest_offer(&nearest, display->profile->properties[i].name);
    }
    if (property_is_known(name)) {
        *refusal = result_refuse(request, REASON_UNSUPPORTED, "%s has no %s.", profile, shown);
    } else if (nearest.best != NULL) {
        *refusal = result_refuse(request, REASON_UNKNOWN_PROPERTY, "There is no property \"%s\"%s",
                                 shown, nearest.hint);
    } else {
        *refusal = result_refuse(request, REASON_UNKNOWN_PROPERTY,
                                 "There is no property \"%s\"; `display2mqtt profiles %s` lists "
                                 "this display's.",
                                 shown, profile);
    }
    text_copy(refusal->property_name, sizeof(refusal->property_name), shown);
    return false;
}

static bool check_write(const struct request *request, const struct display_settings *display,
                        struct result *refusal)
{
    const struct property *property = request->property;

    if (property->set == NULL) {
        return refuse(refusal, result_refuse(request, REASON_READ_ONLY, "%s can only be read.",
                                             property->name));
    }
    if (property_access(property, display->broadcast) == ACCESS_NONE) {
        return refuse(refusal, result_refuse(request, REASON_UNSUPPORTED,
                                             "%s needs a read first, so it cannot be broadcast; "
                                             "set it on a group instead.",
                                             property->name));
    }
    if (property->destructive && !display->allow_destructive) {
        return refuse(refusal, result_refuse(request, REASON_NOT_ALLOWED,
                                             "%s is destructive, and needs allow_destructive = "
                                             "true in the config.",
                                             property->name));
    }
    return true;
}

static bool check_read(const struct request *request, const struct display_settings *display,
                       struct result *refusal)
{
    if (display->broadcast) {
        return refuse(refusal, result_refuse(request, REASON_WRITE_ONLY,
                                             "Nothing can be read by broadcast, so neither get, "
                                             "toggle, up nor down works."));
    }
    if (request->property != NULL && request->property->get == NULL) {
        return refuse(refusal, result_refuse(request, REASON_WRITE_ONLY,
                                             "%s cannot be read, so neither get, toggle, up nor "
                                             "down works.",
                                             request->property->name));
    }
    return true;
}

bool request_address(struct request *request, const struct display_settings *display,
                     const char *name, struct result *refusal)
{
    request->intent = (struct intent){.kind = INTENT_VALUE};
    request->property = NULL;
    if (request->kind != REQUEST_GET_ALL) {
        request->property = profile_property(display->profile, name);
        if (request->property == NULL) {
            return refuse_name(request, display, name, refusal);
        }
    }
    return (request->kind == REQUEST_SET ? check_write : check_read)(request, display, refusal);
}

static int64_t local_seconds(void)
{
    const time_t now = time(NULL);
    struct tm local;

    tzset(); /* the zone may have changed since the bridge started */
    localtime_r(&now, &local);
    return (int64_t)now + local.tm_gmtoff;
}

bool request_parse(struct request *request, const struct display_settings *display,
                   const char *text, struct result *refusal)
{
    const enum value_error error = value_parse(request->property, text, &request->intent);

    if (error != VALUE_OK) {
        return refuse(refusal, result_wrong_value(request, error, NULL));
    }
    if (request->intent.kind == INTENT_NOW) {
        request->intent.local_s = local_seconds();
    }
    return !intent_is_relative(&request->intent) || check_read(request, display, refusal);
}

bool request_sets_power(const struct request *request, const struct profile *profile, bool on)
{
    return request->kind == REQUEST_SET && request->property == profile_power(profile) &&
           request->intent.kind == INTENT_VALUE &&
           value_is_on(request->property, &request->intent.value) == on;
}

struct result result_of(const struct request *request, enum status status)
{
    struct result result = {
        .property = request->property,
        .value = request->intent.value,
        .status = status,
        .code = NO_CODE,
        .id = request->id,
    };

    if (request->property != NULL) {
        text_copy(result.property_name, sizeof(result.property_name), request->property->name);
    }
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

    value_help(request->property, current, help);
    return result_refuse(request, error == VALUE_BAD ? REASON_BAD_VALUE : REASON_OUT_OF_RANGE,
                         "%s takes %s.", request->property->name, help);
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
    static const char *const names[] = {
        [REASON_UNKNOWN_PROPERTY] = "unknown_property",
        [REASON_READ_ONLY] = "read_only",
        [REASON_WRITE_ONLY] = "write_only",
        [REASON_BAD_VALUE] = "bad_value",
        [REASON_OUT_OF_RANGE] = "out_of_range",
        [REASON_BAD_JSON] = "bad_json",
        [REASON_TOO_LARGE] = "too_large",
        [REASON_RETAINED] = "retained",
        [REASON_NOT_ALLOWED] = "not_allowed",
        [REASON_OVER_LIMIT] = "over_limit",
        [REASON_UNDER_LIMIT] = "under_limit",
        [REASON_PARSE_ERROR] = "parse_error",
        [REASON_UNSUPPORTED] = "unsupported",
        [REASON_CANCELLED] = "cancelled",
        [REASON_STANDBY] = "standby",
        [REASON_OFFLINE] = "offline",
        [REASON_NOT_APPLIED] = "not_applied",
        [REASON_QUEUE_FULL] = "queue_full",
        [REASON_EXPIRED] = "expired",
        [REASON_STOPPING] = "stopping",
    };

    return names[reason];
}
