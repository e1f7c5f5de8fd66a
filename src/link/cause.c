#include "link/cause.h"

#include "base/memory.h"

#include <stdlib.h>

void cause_add(struct cause **list, size_t property, const struct request *request)
{
    struct cause *cause = cause_find(*list, property);

    if (cause == NULL) {
        cause = memory_new(1, sizeof(*cause));
        cause->next = *list;
        cause->property = property;
        *list = cause;
    }
    cause->origin = request->origin;
    cause->id = request->id;
}

struct cause *cause_find(struct cause *list, size_t property)
{
    while (list != NULL && list->property != property) {
        list = list->next;
    }
    return list;
}

void cause_drop(struct cause **list, bool all)
{
    while (*list != NULL) {
        struct cause *cause = *list;

        if (all || cause->has_value) {
            *list = cause->next;
            free(cause);
        } else {
            list = &cause->next;
        }
    }
}
