#include "link/value_store.h"

#include "base/memory.h"

/* A number or a code. For a text or a schedule, number is its place among the whole values. */
struct cell {
    bool known;
    bool has_maximum;
    uint16_t maximum;
    int32_t number;
};

struct value_store {
    const struct profile *profile;
    struct value *whole; /* behind the cells */
    struct cell cells[];
};

static bool is_whole(const struct profile *profile, size_t property)
{
    const enum property_type type = profile->properties[property].type;

    return type == TYPE_TEXT || type == TYPE_SCHEDULE;
}

struct value_store *value_store_new(const struct profile *profile)
{
    size_t size = sizeof(struct value_store) + profile->property_count * sizeof(struct cell);
    int32_t places = 0;

    for (size_t i = 0; i < profile->property_count; i++) {
        size += is_whole(profile, i) ? sizeof(struct value) : 0;
    }
    struct value_store *store = memory_new(1, size);

    store->profile = profile;
    store->whole = (void *)&store->cells[profile->property_count];
    for (size_t i = 0; i < profile->property_count; i++) {
        store->cells[i].number = is_whole(profile, i) ? places++ : 0;
    }
    return store;
}

struct value value_store_get(const struct value_store *store, size_t property)
{
    const struct cell *cell = &store->cells[property];

    if (is_whole(store->profile, property)) {
        return store->whole[cell->number];
    }
    return (struct value){cell->known, cell->has_maximum, cell->maximum, .number = cell->number};
}

void value_store_put(struct value_store *store, size_t property, const struct value *value)
{
    struct cell *cell = &store->cells[property];

    if (is_whole(store->profile, property)) {
        store->whole[cell->number] = *value;
    } else {
        *cell = (struct cell){value->known, value->has_maximum, value->maximum, value->number};
    }
}

void value_store_expand(const struct value_store *store, struct value values[])
{
    for (size_t i = 0; i < store->profile->property_count; i++) {
        values[i] = value_store_get(store, i);
    }
}

bool value_store_shows_standby(const struct value_store *store)
{
    const struct value power = value_store_get(store, POWER_PROPERTY);

    return values_show_standby(store->profile, &power);
}
