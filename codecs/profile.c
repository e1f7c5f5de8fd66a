#include "codecs/profile.h"

#include "codecs/words.h"

bool check_is_reported(const struct record *report, uint8_t id)
{
    (void)id;
    return report->size > 0;
}

const struct property *profile_property(const struct profile *profile, const char *name)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        if (words_equal(profile->properties[i].name, name)) {
            return &profile->properties[i];
        }
    }
    return NULL;
}

const char *profile_reference(const struct profile *profile)
{
    return profile->path != NULL ? profile->path : profile->name;
}

uint32_t profile_baud(const struct profile *profile)
{
    return profile->baud != 0 ? profile->baud : DEFAULT_BAUD;
}

uint8_t profile_min_id(const struct profile *profile)
{
    return profile->has_id_zero ? 0 : 1;
}

bool profile_has_id(const struct profile *profile, unsigned id)
{
    return id >= profile_min_id(profile) && (id <= profile->max_id || id == profile->spare_id);
}

const struct property *profile_power(const struct profile *profile)
{
    return &profile->properties[POWER_PROPERTY];
}

size_t property_index(const struct profile *profile, const struct property *property)
{
    return (size_t)(property - profile->properties);
}

enum access property_access(const struct property *property, bool broadcast)
{
    if (property->set == NULL) {
        return broadcast ? ACCESS_NONE : ACCESS_READ;
    }
    if (!broadcast) {
        return property->get != NULL ? ACCESS_READ_WRITE : ACCESS_WRITE;
    }
    const bool reads_first = property->set->record_size > 0 || property->set->wakes ||
                             property->field.maximum_at > 0 || property->needs != 0;
    return reads_first && !property->broadcasts ? ACCESS_NONE : ACCESS_WRITE;
}

int32_t property_scale(const struct property *property)
{
    return property->scale > 0 ? property->scale : 1;
}

int32_t property_grain(const struct property *property)
{
    return property->only_steps ? property->step : property_scale(property);
}

int32_t property_step(const struct property *property)
{
    return property->step > 0 ? property->step : property_scale(property);
}

const char *const property_type_names[] = {"number", "switch",   "enum", "text",
                                           "action", "schedule", NULL};

const char *property_type_name(enum property_type type)
{
    return property_type_names[type];
}

const char *access_name(enum access access)
{
    static const char *const names[] = {"", "r", "w", "rw"};

    return names[access];
}
