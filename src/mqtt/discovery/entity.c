#include "mqtt/discovery/entity.h"

#include "base/array.h"
#include "codecs/profiles/catalogue.h"

#include <ctype.h>
#include <stdio.h>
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

static bool is_acronym(const char *word, size_t size)
{
    static const char *const acronyms[] = {"av", "ok"};

    for (size_t i = 0; i < ARRAY_SIZE(acronyms); i++) {
        if (strlen(acronyms[i]) == size && strncmp(word, acronyms[i], size) == 0) {
            return true;
        }
    }
    return false;
}

/* From "Key av_mute" to "Key AV mute". */
static void make_readable(char *name)
{
    for (char *word = name; *word;) {
        const size_t size = strcspn(word, "_ ");
        const size_t capitals = is_acronym(word, size) ? size : 0;

        for (size_t i = 0; i < capitals; i++) {
            word[i] = (char)toupper((unsigned char)word[i]);
        }
        word += size;
        if (*word) {
            *word++ = ' ';
        }
    }
}

/* "Black level", "Key volume up", "Set clock to now". */
static void write_name(char name[ENTITY_NAME_SIZE], const struct entity *entity, const char *label)
{
    if (!entity->option) {
        snprintf(name, ENTITY_NAME_SIZE, "%s", label);
    } else if (entity->property->type == TYPE_ACTION) {
        snprintf(name, ENTITY_NAME_SIZE, "%s %s", label, entity->option);
    } else {
        snprintf(name, ENTITY_NAME_SIZE, "Set %s to %s", entity->property->name, entity->option);
    }
    make_readable(name);
}

/* Home Assistant drops an entity whose unit does not fit its class, so the unit decides. */
static const char *class_of_unit(const char *unit)
{
    if (strcmp(unit, "°C") == 0) {
        return "temperature";
    }
    if (strcmp(unit, "s") == 0 || strcmp(unit, "min") == 0 || strcmp(unit, "h") == 0) {
        return "duration";
    }
    return NULL;
}

struct entity_look entity_look(const struct entity *entity)
{
    const struct property *property = entity->property;
    const struct catalogue_entry *entry = catalogue_of(property);
    const bool is_sensor = entity->platform == PLATFORM_SENSOR;
    struct entity_look look = {
        /* Whoever has set allow_destructive expects to see these. */
        .enabled = entry->rank != RANK_SELDOM || property->destructive,
    };

    write_name(look.name, entity, entry->label);
    snprintf(look.icon, sizeof(look.icon), "mdi:%s", entry->icon);

    if (is_sensor || entity->platform == PLATFORM_BINARY_SENSOR) {
        look.category = "diagnostic";
    } else if (entry->rank != RANK_MAIN) {
        look.category = "config";
    }

    if (entity->platform == PLATFORM_BINARY_SENSOR) {
        look.device_class = entry->device_class;
    } else if (is_sensor && property->type == TYPE_ENUM) {
        look.device_class = "enum";
    } else if (property->unit) {
        look.device_class = class_of_unit(property->unit);
    }

    if (is_sensor && property->type == TYPE_NUMBER) {
        look.state_class = entry->counts_up ? "total_increasing" : "measurement";
    }
    return look;
}
