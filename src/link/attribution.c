#include "link/attribution.h"

#include "base/memory.h"
#include "link/finding.h"

#include <stdlib.h>

enum {
    TARGETS_MAX = 8, /* of one property, as a slider leaves them unread */
};

static bool awaits_target(const struct attribution *entry, const struct property *property)
{
    return entry->is_awaited && entry->property == property;
}

void attribution_add(struct attribution **list, const struct attribution *entry)
{
    struct attribution *added = memory_new(1, sizeof(*added));
    unsigned targets = 1;

    *added = *entry;
    added->is_awaited = entry->property != NULL;
    for (struct attribution *old = *list; old != NULL; old = old->next) {
        old->side_effects = property_set_without(&old->side_effects, &entry->side_effects);
        if (!awaits_target(old, entry->property)) {
            continue;
        }
        if (value_equal(entry->property, &old->target, &entry->target)) {
            added->arrived |= old->arrived;
            old->is_awaited = false;
        } else if (++targets > TARGETS_MAX) {
            old->is_awaited = false;
        }
    }
    added->next = *list;
    *list = added;
}

void attribution_inherit(struct attribution **list, const struct profile *profile,
                         const struct attribution *predecessor, const struct profile *before)
{
    while (*list != NULL) {
        list = &(*list)->next;
    }
    for (const struct attribution *old = predecessor; old != NULL; old = old->next) {
        const struct property *row =
            old->property != NULL ? profile_property(profile, old->property->name) : NULL;
        struct attribution *entry = memory_new(1, sizeof(*entry));

        *entry = *old;
        entry->next = NULL;
        entry->property = row != NULL && row->type == old->property->type ? row : NULL;
        entry->is_awaited &= entry->property != NULL;
        entry->side_effects = (struct property_set){0};
        for (size_t i = 0; (i = property_set_next(&old->side_effects, i)) < PROPERTY_MAX; i++) {
            const struct property *affected = profile_property(profile, before->properties[i].name);

            if (affected != NULL) {
                property_set_add(&entry->side_effects, property_index(profile, affected));
            }
        }
        *list = entry;
        list = &entry->next;
    }
}

static struct attribution *find_target(struct attribution *list, const struct property *property,
                                       const struct value *value, bool exactly)
{
    static const struct value unknown;

    for (; list != NULL; list = list->next) {
        const enum finding finding = awaits_target(list, property)
                                         ? finding_of(property, &list->target, &unknown, value)
                                         : FOUND_NOTHING;
        const bool resembles =
            finding == FOUND_CLOSE || (finding == FOUND_UNLISTED && list->arrived);

        if (finding == FOUND_TARGET || (resembles && !exactly)) {
            break;
        }
    }
    return list;
}

struct attribution *attribution_explaining(struct attribution *list, const struct profile *profile,
                                           size_t property, const struct value *value, bool exactly)
{
    const struct property *row = &profile->properties[property];
    struct attribution *found = find_target(list, row, value, true);

    if (found == NULL && !exactly) {
        found = find_target(list, row, value, false);
    }
    for (; found == NULL && list != NULL; list = list->next) {
        found = property_set_has(&list->side_effects, property) ? list : NULL;
    }
    return found;
}

void attribution_credit(struct attribution *list, const struct profile *profile, size_t property,
                        const struct value *value, int64_t given_up_ms)
{
    const struct property *row = &profile->properties[property];
    bool overtaken = false; /* this target has shown, or a newer one */

    for (struct attribution *entry = list; entry != NULL; entry = entry->next) {
        entry->is_awaited &= !entry->is_settled || entry->written_ms >= given_up_ms;
    }
    struct attribution *author = attribution_explaining(list, profile, property, value, false);

    if (author != NULL) {
        property_set_add(&author->credited, property);
    }
    for (; list != NULL; list = list->next) {
        property_set_remove(&list->side_effects, property);
        if (awaits_target(list, row)) {
            overtaken |= value_equal(row, &list->target, value);
            list->is_settled |= overtaken;
            list->is_awaited = list->written_ms >= given_up_ms;
        }
    }
}

const struct attribution *attribution_of(const struct attribution *list, size_t property)
{
    while (list != NULL && !property_set_has(&list->credited, property)) {
        list = list->next;
    }
    return list;
}

void attribution_settle(struct attribution *list, const struct property *property)
{
    for (; list != NULL; list = list->next) {
        if (list->property == property) {
            list->is_settled = true;
        }
    }
}

void attribution_close_side_effects(struct attribution *list, int64_t before_ms)
{
    for (; list != NULL; list = list->next) {
        if (list->written_ms < before_ms) {
            list->side_effects = (struct property_set){0};
        }
    }
}

void attribution_sweep(struct attribution **list)
{
    while (*list != NULL) {
        struct attribution *entry = *list;

        entry->credited = (struct property_set){0};
        if (!entry->is_awaited && property_set_is_empty(&entry->side_effects)) {
            *list = entry->next;
            free(entry);
        } else {
            list = &entry->next;
        }
    }
}

void attribution_free(struct attribution *list)
{
    for (struct attribution *next = NULL; list != NULL; list = next) {
        next = list->next;
        free(list);
    }
}
