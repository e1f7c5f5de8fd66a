#include "link/value_store.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

struct cell {
    bool known;
    bool has_maximum;
    uint16_t maximum;
    int32_t number; /* for a text or a schedule, its place among the extras */
};

/* What does not fit into a cell. */
union extra {
    char *text; /* NULL for an empty one */
    struct schedule schedule;
};

struct value_store {
    const struct profile *profile;
    bool shows_standby;  /* asked several times in each step of a scheduler */
    union extra *extras; /* behind the cells */
    struct cell cells[];
};

static enum property_type type_of(const struct profile *profile, size_t property)
{
    return profile->properties[property].type;
}

static bool has_extra(const struct profile *profile, size_t property)
{
    return type_of(profile, property) == TYPE_TEXT || type_of(profile, property) == TYPE_SCHEDULE;
}

struct value_store *value_store_new(const struct profile *profile)
{
    size_t size = sizeof(struct value_store) + profile->property_count * sizeof(struct cell);
    int32_t places = 0;

    for (size_t i = 0; i < profile->property_count; i++) {
        size += has_extra(profile, i) ? sizeof(union extra) : 0;
    }
    struct value_store *store = memory_new(1, size);

    store->profile = profile;
    store->extras = (void *)&store->cells[profile->property_count];
    for (size_t i = 0; i < profile->property_count; i++) {
        store->cells[i].number = has_extra(profile, i) ? places++ : 0;
    }
    return store;
}

void value_store_free(struct value_store *store)
{
    for (size_t i = 0; store != NULL && i < store->profile->property_count; i++) {
        if (type_of(store->profile, i) == TYPE_TEXT) {
            free(store->extras[store->cells[i].number].text);
        }
    }
    free(store);
}

static const char *text_of(const union extra *extra)
{
    return extra->text != NULL ? extra->text : "";
}

static void fill_in(const struct value_store *store, size_t property, struct value *zeroed)
{
    const struct cell *cell = &store->cells[property];

    zeroed->known = cell->known;
    zeroed->has_maximum = cell->has_maximum;
    zeroed->maximum = cell->maximum;
    if (type_of(store->profile, property) == TYPE_TEXT) {
        text_copy(zeroed->text, sizeof(zeroed->text), text_of(&store->extras[cell->number]));
    } else if (type_of(store->profile, property) == TYPE_SCHEDULE) {
        zeroed->schedule = store->extras[cell->number].schedule;
    } else {
        zeroed->number = cell->number;
    }
}

struct value value_store_get(const struct value_store *store, size_t property)
{
    struct value value = {0};

    fill_in(store, property, &value);
    return value;
}

static void put_text(union extra *extra, const char *text)
{
    if (strcmp(text_of(extra), text) != 0) {
        free(extra->text);
        extra->text = memory_copy_text(text);
    }
}

void value_store_put(struct value_store *store, size_t property, const struct value *value)
{
    struct cell *cell = &store->cells[property];

    if (type_of(store->profile, property) == TYPE_TEXT) {
        put_text(&store->extras[cell->number], value->text);
    } else if (type_of(store->profile, property) == TYPE_SCHEDULE) {
        store->extras[cell->number].schedule = value->schedule;
    } else {
        cell->number = value->number;
    }
    cell->known = value->known;
    cell->has_maximum = value->has_maximum;
    cell->maximum = value->maximum;
    if (property == POWER_PROPERTY) {
        store->shows_standby = values_show_standby(store->profile, value);
    }
}

void value_store_expand(const struct value_store *store, struct value values[])
{
    memset(values, 0, store->profile->property_count * sizeof(*values));
    for (size_t i = 0; i < store->profile->property_count; i++) {
        fill_in(store, i, &values[i]);
    }
}

bool value_store_shows_standby(const struct value_store *store)
{
    return store->shows_standby;
}
