#include "link/request.h"

#include "base/clock.h"
#include "base/nearest.h"
#include "base/text.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/words.h"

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
    if (catalogue_find(name) != NULL) {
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
    if (property == &raw_property && !display->allow_raw) {
        return refuse(
            refusal,
            result_refuse(
                request, REASON_NOT_ALLOWED,
                "raw needs allow_raw = true in the config, or --allow-raw for a direct set."));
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
        request->property = words_equal(name, raw_property.name)
                                ? &raw_property
                                : profile_property(display->profile, name);
        if (request->property == NULL) {
            return refuse_name(request, display, name, refusal);
        }
    }
    return (request->kind == REQUEST_SET ? check_write : check_read)(request, display, refusal);
}

bool request_parse(struct request *request, const struct display_settings *display,
                   const char *text, struct result *refusal)
{
    if (request->property == &raw_property) {
        return raw_parse(display->profile, text, &request->intent.value) ||
               refuse(refusal, result_wrong_value(request, VALUE_BAD, NULL));
    }
    const enum value_error error = value_parse(request->property, text, &request->intent);

    if (error != VALUE_OK) {
        return refuse(refusal, result_wrong_value(request, error, NULL));
    }
    if (request->intent.kind == INTENT_NOW) {
        const int64_t utc_s = clock_wall_ms() / 1000;

        clock_reload_zone();
        request->intent.local_s = utc_s + clock_zone_offset(utc_s);
    }
    return !intent_is_relative(&request->intent) || check_read(request, display, refusal);
}

bool request_sets_power(const struct request *request, const struct profile *profile, bool on)
{
    return request->kind == REQUEST_SET && request->property == profile_power(profile) &&
           request->intent.kind == INTENT_VALUE &&
           value_is_on(request->property, &request->intent.value) == on;
}
