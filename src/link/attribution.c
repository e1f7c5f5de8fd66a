#include "link/attribution.h"

#include "base/memory.h"

#include <stdlib.h>

void attribution_add(struct attribution **list, size_t property, const struct request *request)
{
    struct attribution *attribution = attribution_find(*list, property);

    if (attribution == NULL) {
        attribution = memory_new(1, sizeof(*attribution));
        attribution->next = *list;
        attribution->property = property;
        *list = attribution;
    }
    attribution->origin = request->origin;
    attribution->id = request->id;
}

struct attribution *attribution_find(struct attribution *list, size_t property)
{
    while (list != NULL && list->property != property) {
        list = list->next;
    }
    return list;
}

void attribution_drop(struct attribution **list, bool all)
{
    while (*list != NULL) {
        struct attribution *attribution = *list;

        if (all || attribution->has_value) {
            *list = attribution->next;
            free(attribution);
        } else {
            list = &attribution->next;
        }
    }
}
