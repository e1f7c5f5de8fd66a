#include "base/index.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct index_item {
    size_t number;
    char key[];
};

size_t index_add(struct index *index, const char *key, size_t number)
{
    if (!index_find(index, key, &number)) {
        const size_t key_size = strlen(key) + 1;
        struct index_item *item = memory_new(1, sizeof(*item) + key_size);

        item->number = number;
        table_add(&index->table, memcpy(item->key, key, key_size), item);
    }
    return number;
}

bool index_find(const struct index *index, const char *key, size_t *number)
{
    const struct index_item *item = table_find(&index->table, key);

    if (item != NULL && number != NULL) {
        *number = item->number;
    }
    return item != NULL;
}

size_t index_count(const struct index *index)
{
    return index->table.count;
}

void index_free(struct index *index)
{
    table_clear(&index->table, free);
}
