#include "mqtt/discovery/entity.h"

#include <string.h>

static enum platform platform_of(const struct property *property)
{
    const bool writable = property_access(property, false) & ACCESS_WRITE;

    switch (property->type) {
    case TYPE_SWITCH:
        return writable ? PLATFORM_SWITCH : PLATFORM_BINARY_SENSOR;
    case TYPE_ENUM:
        return writable ? PLATFORM_SELECT : PLATFORM_SENSOR;
    case TYPE_NUMBER:
        return writable ? PLATFORM_NUMBER : PLATFORM_SENSOR;
    case TYPE_TEXT:
        return writable ? PLATFORM_TEXT : PLATFORM_SENSOR;
    default:
        return PLATFORM_BUTTON;
    }
}

static bool is_clock(const struct entity *entity)
{
    struct intent intent;

    return entity->platform == PLATFORM_TEXT &&
           value_parse(entity->property, "now", &intent) == VALUE_OK && intent.kind == INTENT_NOW;
}

static void visit_property(const struct property *property, entity_visitor *visit, void *context)
{
    if (property->type == TYPE_SCHEDULE) {
        return;
    }

    struct entity entity = {.property = property, .platform = platform_of(property)};

    if (property->type == TYPE_ACTION && property->options) {
        for (const struct option_code *option = property->options; option->name; option++) {
            entity.option = option->name;
            visit(context, &entity);
        }
        return;
    }
    visit(context, &entity);
    if (is_clock(&entity)) {
        visit(context, &(struct entity){property, PLATFORM_BUTTON, "now"});
    }
}

void entity_each(const struct profile *profile, entity_visitor *visit, void *context)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        visit_property(&profile->properties[i], visit, context);
    }
}

struct search {
    const struct entity *wanted;
    bool found;
};

static void compare(void *context, const struct entity *entity)
{
    struct search *search = context;
    const char *mine = entity->option ? entity->option : "";
    const char *wanted = search->wanted->option ? search->wanted->option : "";

    if (entity->platform == search->wanted->platform && strcmp(mine, wanted) == 0) {
        search->found = true;
    }
}

bool entity_is_in(const struct entity *entity, const struct profile *profile)
{
    const struct property *namesake = profile_property(profile, entity->property->name);
    struct search search = {.wanted = entity};

    if (namesake) {
        visit_property(namesake, compare, &search);
    }
    return search.found;
}

bool entity_is_offered(const struct entity *entity, const struct display_settings *display)
{
    return property_access(entity->property, display->broadcast) != ACCESS_NONE &&
           (display->allow_destructive || !entity->property->destructive);
}

const char *platform_name(enum platform platform)
{
    static const char *const names[] = {
        [PLATFORM_SWITCH] = "switch", [PLATFORM_BINARY_SENSOR] = "binary_sensor",
        [PLATFORM_SELECT] = "select", [PLATFORM_NUMBER] = "number",
        [PLATFORM_TEXT] = "text",     [PLATFORM_SENSOR] = "sensor",
        [PLATFORM_BUTTON] = "button",
    };

    return names[platform];
}
