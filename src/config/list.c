#include "config/list.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct list list_of(const struct entry *entry)
{
    char *copy = entry != NULL ? memory_copy_optional(entry->value) : NULL;

    return (struct list){.rest = copy, .copy = copy};
}

bool list_next(struct list *list)
{
    while (list->rest != NULL) {
        list->item = ini_trim(strsep(&list->rest, ","));
        if (list->item[0] != '\0') {
            return true;
        }
    }
    free(list->copy);
    return false;
}

struct list_pair list_split(char *item)
{
    char *name = ini_trim(strsep(&item, ":="));

    return (struct list_pair){name, item != NULL ? ini_trim(item) : NULL};
}
