#include "link/device/alias.h"

#include "base/memory.h"

#include <stdlib.h>

static void put(struct alias **list, const struct property *property, int32_t written,
                int32_t reported)
{
    while (*list != NULL && ((*list)->property != property ||
                             (property->type == TYPE_ENUM && (*list)->written != written))) {
        list = &(*list)->next;
    }
    if (*list == NULL) {
        *list = memory_new(1, sizeof(**list));
    }
    **list = (struct alias){(*list)->next, property, written, reported};
}

void alias_note(struct alias **list, const struct property *property, const struct value *written,
                const struct value *reported)
{
    if ((property->type == TYPE_NUMBER || property->type == TYPE_ENUM) && reported->known &&
        written->number != reported->number) {
        put(list, property, written->number, reported->number);
    }
}

bool alias_matches(const struct alias *list, const struct property *property,
                   const struct value *written, const struct value *reported)
{
    while (list != NULL && (list->property != property || list->written != written->number)) {
        list = list->next;
    }
    return list != NULL && reported->known && list->reported == reported->number;
}

void alias_inherit(struct alias **list, const struct profile *profile,
                   const struct alias *predecessor)
{
    for (; predecessor != NULL; predecessor = predecessor->next) {
        const struct property *property = profile_property(profile, predecessor->property->name);

        if (property != NULL && property->type == predecessor->property->type) {
            put(list, property, predecessor->written, predecessor->reported);
        }
    }
}

void alias_free(struct alias *list)
{
    for (struct alias *next = NULL; list != NULL; list = next) {
        next = list->next;
        free(list);
    }
}
