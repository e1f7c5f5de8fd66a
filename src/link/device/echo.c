#include "link/device/echo.h"

#include "base/memory.h"

#include <stdlib.h>

static void put(struct echo **list, const struct property *property, int32_t written,
                int32_t reported)
{
    while (*list != NULL && ((*list)->property != property ||
                             (property->type == TYPE_ENUM && (*list)->written != written))) {
        list = &(*list)->next;
    }
    if (*list == NULL) {
        *list = memory_new(1, sizeof(**list));
    }
    **list = (struct echo){(*list)->next, property, written, reported};
}

void echo_note(struct echo **list, const struct property *property, const struct value *written,
               const struct value *reported)
{
    if ((property->type == TYPE_NUMBER || property->type == TYPE_ENUM) && reported->known &&
        written->number != reported->number) {
        put(list, property, written->number, reported->number);
    }
}

bool echo_matches(const struct echo *list, const struct property *property,
                  const struct value *written, const struct value *reported)
{
    while (list != NULL && (list->property != property || list->written != written->number)) {
        list = list->next;
    }
    return list != NULL && reported->known && list->reported == reported->number;
}

void echo_inherit(struct echo **list, const struct profile *profile, const struct echo *predecessor)
{
    for (; predecessor != NULL; predecessor = predecessor->next) {
        const struct property *property = profile_property(profile, predecessor->property->name);

        if (property != NULL && property->type == predecessor->property->type) {
            put(list, property, predecessor->written, predecessor->reported);
        }
    }
}

void echo_free(struct echo *list)
{
    for (struct echo *next = NULL; list != NULL; list = next) {
        next = list->next;
        free(list);
    }
}
